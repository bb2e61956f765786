'use client';

import type { ReactNode } from 'react';
import { RenameCredential } from '@/components/credentials/rename-credential';
import { RevokeCredential } from '@/components/credentials/revoke-credential';
import { RotateCredential } from '@/components/credentials/rotate-credential';
import { useApi } from '@/components/data/use-api';
import { Alert } from '@/components/ui/alert';
import { Dialog } from '@/components/ui/dialog';
import { useAccount, type DialogOwner } from './account-context';
import { UnlessRefused } from './issue-refusals';

/** A link or a finding gives only the id, and the credential may be on any page of the list. */
function WithCredential({
  about,
  onClose,
  dialog: Action,
}: DialogOwner & { dialog: typeof RevokeCredential }): ReactNode {
  const { uid: id, activeCredentialCount } = useAccount().account;
  const { data, error } = useApi('GET /service-accounts/{id}/credentials/{credentialId}', {
    id,
    credentialId: about ?? '-',
  });
  const isLast = data?.status === 'active' && activeCredentialCount === 1;
  if (data) return <Action accountUid={id} credential={data} isLast={isLast} onClose={onClose} />;
  return (
    error && (
      <Dialog size="sm" onClose={onClose} title="The credential could not be opened">
        <Alert tone="danger">{error.message}</Alert>
      </Dialog>
    )
  );
}

export function RotateById(owner: DialogOwner): ReactNode {
  return (
    <UnlessRefused what="rotation" onClose={owner.onClose}>
      <WithCredential {...owner} dialog={RotateCredential} />
    </UnlessRefused>
  );
}

export function RenameById(owner: DialogOwner): ReactNode {
  return <WithCredential {...owner} dialog={RenameCredential} />;
}

export function RevokeById(owner: DialogOwner): ReactNode {
  return <WithCredential {...owner} dialog={RevokeCredential} />;
}
