'use client';

import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { revokeCredentialAction } from '@/components/credentials/actions';
import { LocatedTable } from '@/components/credentials/located-table';
import { OfflineTokens } from '@/components/credentials/offline-tokens';
import { ConfirmAction } from '@/components/data/confirm-action';
import { useAction } from '@/components/data/use-action';
import { useCaller } from '@/components/shell/caller';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import type { LocatedCredential, SecretMatches } from '@/lib/contract/credentials';
import { DeletedNotice } from '../deleted-accounts/deleted-notice';
import { LeakReach } from './leak-reach';

const MAX_EXPLORED = 3;

function NextStep({
  credential,
  isExact,
  onRevoked,
}: {
  credential: LocatedCredential;
  isExact: boolean;
  onRevoked: () => void;
}): ReactNode {
  const { id, serviceAccountUid: uid, serviceAccountName: name, status, leakedAt } = credential;
  const revoke = useAction(revokeCredentialAction, {
    success: 'Secret revoked as leaked',
    toastErrors: true,
    onSuccess: onRevoked,
  });
  if (leakedAt) {
    return (
      <ButtonLink size="sm" prefetch={false} href={`/service-accounts/${uid}?tab=credentials&open=issue`}>
        Issue a replacement
      </ButtonLink>
    );
  }
  const label = status === 'revoked' ? 'Mark as leaked' : 'Revoke as leaked';
  if (!isExact) {
    return (
      <ConfirmAction
        button={{ size: 'sm', children: label, 'aria-label': `${label}: ${name}` }}
        title={`Is this secret of “${name}” the one that leaked?`}
        description="Only four characters match, which can be chance. Every client that uses this secret stops working, and you cannot undo that. To be sure, paste the whole secret."
        confirmLabel={label}
        action={() => revokeCredentialAction(uid, id, { leaked: true })}
        success="Secret revoked as leaked"
        onSuccess={onRevoked}
      />
    );
  }
  return (
    <Button
      size="sm"
      variant="danger"
      aria-label={`${label}: ${name}`}
      pending={revoke.pending}
      onClick={() => revoke.run(uid, id, { leaked: true })}
    >
      {label}
    </Button>
  );
}

export function Matches({
  isExact,
  credentials,
  deletedAccounts,
  onRevoked,
}: SecretMatches & { onRevoked: () => void }): ReactNode {
  const { isAdmin, overseenProjects } = useCaller();
  const accounts = new Map(credentials.map((each) => [each.serviceAccountUid, each.serviceAccountName]));
  const deleted = deletedAccounts.map((account) => (
    <DeletedNotice
      key={account.uid}
      account={account}
      title={`A secret of the deleted account “${account.displayName}” ended this way`}
    />
  ));
  if (credentials.length === 0 && deleted.length > 0) return deleted;
  if (credentials.length === 0) {
    return (
      <Card>
        <EmptyState icon={SearchX} title="No secret matches">
          {overseenProjects === 'all'
            ? 'It gives no access to this organization. Its account may have been purged, or it may belong to another organization.'
            : 'It belongs to no account that you can see. An owner can search the whole organization.'}
        </EmptyState>
      </Card>
    );
  }
  return (
    <>
      <Section
        flush
        title={isExact ? 'Exact match' : 'Secrets that end this way'}
        description={`${isExact ? '' : 'Four characters can match by chance, so check the account. '}Revoking takes effect at once, and cannot be undone.`}
      >
        <LocatedTable
          label="Matches"
          credentials={credentials}
          actions={(credential) =>
            isAdmin && <NextStep credential={credential} isExact={isExact} onRevoked={onRevoked} />
          }
        />
      </Section>
      {deleted}
      {[...accounts].slice(0, MAX_EXPLORED).map(([uid, name]) => (
        <LeakReach key={uid} uid={uid} name={name} />
      ))}
      <OfflineTokens />
    </>
  );
}
