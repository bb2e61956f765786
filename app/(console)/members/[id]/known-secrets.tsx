'use client';

import { useState, type ReactNode } from 'react';
import { credentialName } from '@/components/credentials/credential-facts';
import { LocatedTable } from '@/components/credentials/located-table';
import { RevokeCredential } from '@/components/credentials/revoke-credential';
import { RotateCredential } from '@/components/credentials/rotate-credential';
import { PagedRows } from '@/components/data/paged-rows';
import { QueryView } from '@/components/data/query-view';
import { useApi } from '@/components/data/use-api';
import { usePagedList } from '@/components/data/use-paged-list';
import { OwnersOnly, useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { NameLink } from '@/components/ui/row-link';
import { ACTIONS, Table, Td, Tr } from '@/components/ui/table';
import type { LocatedCredential } from '@/lib/contract/credentials';
import type { KnownSecrets } from '@/lib/contract/members';
import { canRotate } from '@/lib/contract/rotatable';
import type { Webhook } from '@/lib/contract/webhooks';
import { RotateWebhookSecret } from '../../webhooks/secret-dialogs';

const MAX_NAMED = 6;

const nameOf = (credential: LocatedCredential): string =>
  `${credentialName(credential)} of ${credential.serviceAccountName}`;

/** For the dialog that removes the member. */
export function SecretsLeftBehind({ memberId }: { memberId: string }): ReactNode {
  const query = useApi('GET /members/{id}/secrets', { id: memberId });
  function show({ credentials, webhooks, nextPageToken }: KnownSecrets): ReactNode {
    const names = [...credentials.map(nameOf), ...webhooks.map(({ name }) => `the webhook ${name}`)];
    if (names.length === 0) return <Alert tone="success">They have seen no secret that still works.</Alert>;
    return (
      <Alert tone="warning" title="Secrets that they saw keep working">
        <ul className="my-1 list-disc pl-4">
          {names.slice(0, MAX_NAMED).map((name, index) => (
            <li key={index}>{name}</li>
          ))}
          {names.length > MAX_NAMED && <li>and {nextPageToken ? 'many' : names.length - MAX_NAMED} more</li>}
        </ul>
        You can rotate or revoke each on the next page.
      </Alert>
    );
  }
  return <QueryView query={query}>{show}</QueryView>;
}

function WebhookTable({
  webhooks,
  onRotate,
}: {
  webhooks: Webhook[];
  onRotate: (webhook: Webhook) => void;
}): ReactNode {
  return (
    <Table label="Webhook secrets" columns={['Webhook', ACTIONS]}>
      {webhooks.map((webhook) => (
        <Tr key={webhook.id}>
          <Td className="wrap-anywhere">
            <NameLink href={`/webhooks/${webhook.id}`}>{webhook.name}</NameLink>
            <span className="block text-xs text-muted">
              Signing secret · <code>{webhook.origin}</code>
            </span>
          </Td>
          <Td className="pl-0 text-right">
            <OwnersOnly>
              <Button
                size="sm"
                aria-label={`Rotate the secret of ${webhook.name}`}
                onClick={() => onRotate(webhook)}
              >
                Rotate
              </Button>
            </OwnersOnly>
          </Td>
        </Tr>
      ))}
    </Table>
  );
}

/** Its dialogs live above the rows: a row leaves the list while its successor is still on the screen. */
export function KnownSecretsSection({ memberId }: { memberId: string }): ReactNode {
  const { allowClientSecrets } = useCaller().policy;
  const list = usePagedList('GET /members/{id}/secrets', { id: memberId }, { tokenName: 'secretsToken' });
  const [rotating, setRotating] = useState<LocatedCredential>();
  const [revoking, setRevoking] = useState<LocatedCredential>();
  const [webhook, setWebhook] = useState<Webhook>();

  const actions = (credential: LocatedCredential): ReactNode => (
    <OwnersOnly>
      {allowClientSecrets && canRotate(credential) && (
        <Button size="sm" aria-label={`Rotate ${nameOf(credential)}`} onClick={() => setRotating(credential)}>
          Rotate
        </Button>
      )}
      <Button
        size="sm"
        variant="danger-outline"
        aria-label={`Revoke ${nameOf(credential)}`}
        onClick={() => setRevoking(credential)}
      >
        Revoke
      </Button>
    </OwnersOnly>
  );

  function show({ credentials, webhooks }: KnownSecrets): ReactNode {
    return (
      <div className="divide-y">
        {credentials.length > 0 && (
          <LocatedTable label="Credentials" credentials={credentials} actions={actions} />
        )}
        {webhooks.length > 0 && <WebhookTable webhooks={webhooks} onRotate={setWebhook} />}
      </div>
    );
  }

  return (
    <Section
      flush
      title="Secrets they have seen"
      description="The credentials that they issued, while those or their tokens may work, and the webhook secrets that they were shown."
    >
      <PagedRows list={list} empty={<EmptyLine>They have seen no secret that still works.</EmptyLine>}>
        {show}
      </PagedRows>
      {rotating && (
        <RotateCredential
          accountUid={rotating.serviceAccountUid}
          credential={rotating}
          onClose={() => setRotating(undefined)}
        />
      )}
      {revoking && (
        <RevokeCredential
          accountUid={revoking.serviceAccountUid}
          credential={revoking}
          onClose={() => setRevoking(undefined)}
        />
      )}
      {webhook && <RotateWebhookSecret webhook={webhook} onClose={() => setWebhook(undefined)} />}
    </Section>
  );
}
