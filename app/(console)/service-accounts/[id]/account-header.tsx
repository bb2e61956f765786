'use client';

import { Pause, Play, Ticket, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { AccountStatus } from '@/components/accounts/account-status';
import { ManagedBadge } from '@/components/config/managed';
import { CopyableText } from '@/components/ui/copy-button';
import { PageHeader } from '@/components/ui/page-header';
import { useAccount } from './account-context';
import { DialogButton } from './dialog-button';

export function AccountHeader({ gone }: { gone: boolean }): ReactNode {
  const { account, takeoverRefusal } = useAccount();
  const active = account.status === 'active';
  return (
    <PageHeader
      back={{ href: '/service-accounts', label: 'Service accounts' }}
      title={account.displayName}
      badge={
        !gone && (
          <>
            <AccountStatus account={account} />
            <ManagedBadge file={account.managedBy} />
          </>
        )
      }
      description={<CopyableText value={account.clientId} label="Copy client ID" />}
      actions={
        <>
          <DialogButton
            icon={Ticket}
            opens="token"
            needs="canImpersonate"
            refusal={active ? null : 'The account is disabled.'}
          >
            Get a token
          </DialogButton>
          <DialogButton
            opens={active ? 'disable' : 'enable'}
            refusal={active ? null : takeoverRefusal}
            icon={active ? Pause : Play}
          >
            {active ? 'Disable' : 'Enable'}
          </DialogButton>
          <DialogButton icon={Trash2} opens="delete" variant="danger-outline">
            Delete
          </DialogButton>
        </>
      }
    />
  );
}
