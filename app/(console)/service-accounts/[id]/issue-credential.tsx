'use client';

import type { ReactNode } from 'react';
import { CredentialDialog } from '@/components/credentials/credential-dialog';
import { secretOutcome } from '@/components/credentials/secret-view';
import { useAccount, type DialogOwner } from './account-context';
import { issueCredentialAction } from './actions';
import { CREDENTIAL_FIELDS, CredentialFields, useCredentialDraft } from './credential-fields';
import { UnlessRefused } from './issue-refusals';

export function IssueCredential({ onClose }: DialogOwner): ReactNode {
  const { account } = useAccount();
  const [draft, setDraft] = useCredentialDraft('secret');
  return (
    <UnlessRefused what="secret" onClose={onClose}>
      <CredentialDialog
        title="Issue a secret"
        description={`Whoever has it can act as ${account.displayName}. It is shown once. To use a public key or federation instead, cancel.`}
        submitLabel="Issue secret"
        request={() =>
          issueCredentialAction(account.uid, {
            type: 'secret',
            name: draft.name,
            expiresAt: draft.expiresAt ?? undefined,
          })
        }
        outcome={secretOutcome}
        fields={CREDENTIAL_FIELDS}
        onClose={onClose}
      >
        {(action) => <CredentialFields draft={draft} onChange={setDraft} action={action} />}
      </CredentialDialog>
    </UnlessRefused>
  );
}
