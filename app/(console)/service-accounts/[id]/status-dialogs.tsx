'use client';

import { useState, type ReactNode } from 'react';
import { OfflineTokens } from '@/components/credentials/offline-tokens';
import { ActionError } from '@/components/data/action-error';
import { Alert } from '@/components/ui/alert';
import { ConfirmDialog } from '@/components/ui/confirm-dialog';
import type { Account } from '@/lib/contract/accounts';
import { useAccount, type DialogOwner } from './account-context';
import { NewerVersion } from './newer-version';
import { useAccountUpdate } from './use-account-update';

const WORDS = {
  disabled: {
    verb: 'Disable',
    done: 'Account disabled',
    effect:
      'It gets no new token, and the tokens that it has become inactive. It keeps its roles and credentials.',
  },
  active: {
    verb: 'Enable',
    done: 'Account enabled',
    effect:
      'Its active credentials work again, so first revoke any that may have leaked. Tokens from before it was disabled stay inactive.',
  },
};

interface StatusDialogProps extends DialogOwner {
  onSaved?: () => void;
}

function StatusDialog({
  status,
  onClose,
  onSaved = onClose,
}: StatusDialogProps & Pick<Account, 'status'>): ReactNode {
  const { account, takeoverRefusal } = useAccount();
  const { verb, done, effect } = WORDS[status];
  const [base, setBase] = useState(account);
  const update = useAccountUpdate(done, onSaved);
  return (
    <ConfirmDialog
      onClose={onClose}
      danger={status === 'disabled'}
      title={`${verb} “${account.displayName}”?`}
      description={effect}
      confirmLabel={`${verb} account`}
      pending={update.pending}
      onConfirm={() => update.save(base, { status })}
    >
      {status === 'disabled' && takeoverRefusal && (
        <Alert tone="warning" title="You will not be able to enable it again">
          {takeoverRefusal}
        </Alert>
      )}
      {status === 'disabled' && <OfflineTokens />}
      <NewerVersion base={base} action={update} onAccept={setBase} />
      <ActionError action={update} />
    </ConfirmDialog>
  );
}

export function DisableAccount(props: StatusDialogProps): ReactNode {
  return <StatusDialog {...props} status="disabled" />;
}

export function EnableAccount(props: StatusDialogProps): ReactNode {
  return <StatusDialog {...props} status="active" />;
}
