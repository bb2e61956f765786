'use client';

import { KeyRound, Plus, SearchX } from 'lucide-react';
import { useQueryStates } from 'nuqs';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { STATUSES } from '@/components/credentials/credential-facts';
import { PagedRows } from '@/components/data/paged-rows';
import { usePagedList } from '@/components/data/use-paged-list';
import { Alert } from '@/components/ui/alert';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Options, Select } from '@/components/ui/input';
import { MAX_ACTIVE_CREDENTIALS } from '@/lib/contract/constants';
import type { Credential } from '@/lib/contract/credentials';
import type { Reply } from '@/lib/contract/routes';
import { useAccount } from './account-context';
import { CredentialTable } from './credential-table';
import { DialogButton } from './dialog-button';
import { useIssueRefusals } from './issue-refusals';
import { pageParsers } from './page-params';
import { RotationProgress } from './rotation-progress';
import { ViewCredential } from './view-credential';

const ADD_BUTTONS: Record<Credential['type'], ComponentProps<typeof DialogButton>> = {
  federation: { opens: 'federation', children: 'Add federation rule' },
  publicKey: { opens: 'publicKey', children: 'Add public key' },
  secret: { opens: 'issue', variant: 'primary', icon: Plus, children: 'Issue secret' },
};

export function CredentialsTab({
  initial,
}: {
  initial?: Reply<'GET /service-accounts/{id}/credentials'>;
}): ReactNode {
  const { account, canEdit } = useAccount();
  const refusals = useIssueRefusals();
  const [{ status }, setParams] = useQueryStates(pageParsers);
  const list = usePagedList(
    'GET /service-accounts/{id}/credentials',
    { id: account.uid, status },
    { initial },
  );
  const [viewing, setViewing] = useState<Credential>();
  const filter = (value: string): void =>
    void setParams({ status: pageParsers.status.parse(value), pageToken: null });

  const empty = status ? (
    <EmptyState
      icon={SearchX}
      heading="h3"
      title={`No ${status} credentials`}
      action={<Button onClick={() => filter('')}>Show all</Button>}
    />
  ) : (
    <EmptyState
      icon={KeyRound}
      heading="h3"
      title="No credentials yet"
      action={
        <DialogButton opens="issue" refusal={refusals.secret}>
          Issue the first secret
        </DialogButton>
      }
    >
      With a secret, a public key or a federation rule, a program can get this account’s tokens.
    </EmptyState>
  );

  return (
    <div className="grid grid-cols-1 gap-4">
      {canEdit && refusals.secret && (
        <Alert title={`You cannot ${refusals.anyType ? 'add a credential' : 'issue a secret'}`}>
          {refusals.secret}
        </Alert>
      )}
      {list.query.data?.credentials
        .filter((credential) => credential.status === 'active' && credential.successorId)
        .map(({ id }) => (
          <RotationProgress key={id} credentialId={id} />
        ))}
      <Section
        flush
        title="Credentials"
        description={`${account.activeCredentialCount} active, of at most ${MAX_ACTIVE_CREDENTIALS}. Add a new one before you revoke the old.`}
        actions={
          <>
            <Select aria-label="Status" value={status ?? ''} onChange={filter}>
              <option value="">Any status</option>
              <Options labels={STATUSES} />
            </Select>
            {Object.entries(ADD_BUTTONS).map(([type, button]) => (
              <DialogButton
                key={type}
                {...button}
                refusal={type === 'secret' ? refusals.secret : refusals.anyType}
              />
            ))}
          </>
        }
      >
        <PagedRows list={list} empty={empty}>
          {({ credentials }) => <CredentialTable credentials={credentials} onView={setViewing} />}
        </PagedRows>
      </Section>
      {viewing && <ViewCredential credential={viewing} onClose={() => setViewing(undefined)} />}
    </div>
  );
}
