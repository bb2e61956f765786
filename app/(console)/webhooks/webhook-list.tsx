'use client';

import { Plus, WebhookIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { QueryView } from '@/components/data/query-view';
import { useApi } from '@/components/data/use-api';
import { OwnersOnly } from '@/components/shell/caller';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { RowLink } from '@/components/ui/row-link';
import { Table, Td, Tr } from '@/components/ui/table';
import type { Reply } from '@/lib/contract/routes';
import { CreateWebhook } from './secret-dialogs';
import { FORMATS, topicNames, WebhookStatus } from './webhook-facts';

export function WebhookList({ initial }: { initial: Reply<'GET /webhooks'> }): ReactNode {
  const query = useApi('GET /webhooks', {}, { initial });
  const [creating, setCreating] = useState(false);

  function show({ webhooks }: typeof initial): ReactNode {
    if (webhooks.length === 0) {
      return (
        <EmptyState
          icon={WebhookIcon}
          title="No webhooks yet"
          action={
            <OwnersOnly>
              <Button onClick={() => setCreating(true)}>Create the first webhook</Button>
            </OwnersOnly>
          }
        >
          Hear of an expiring secret in your chat, or send every change to your own systems.
        </EmptyState>
      );
    }
    return (
      <Table
        label="Webhooks"
        columns={['Name', 'Status', ['Format', 'max-sm:hidden'], ['Events', 'max-md:hidden']]}
      >
        {webhooks.map((webhook) => (
          <Tr key={webhook.id} className="relative">
            <Td className="wrap-anywhere">
              <RowLink href={`/webhooks/${webhook.id}`}>{webhook.name}</RowLink>
              <code className="text-xs text-muted">{webhook.origin}</code>
            </Td>
            <Td>
              <WebhookStatus {...webhook} />
            </Td>
            <Td className="max-sm:hidden">{FORMATS[webhook.format].label}</Td>
            <Td className="max-md:hidden">{topicNames(webhook)}</Td>
          </Tr>
        ))}
      </Table>
    );
  }

  return (
    <>
      <PageHeader
        title="Webhooks"
        description="Tell a chat or another system about changes and new findings."
        actions={
          <OwnersOnly>
            <Button icon={Plus} variant="primary" onClick={() => setCreating(true)}>
              New webhook
            </Button>
          </OwnersOnly>
        }
      />
      <Card>
        <QueryView query={query}>{show}</QueryView>
      </Card>
      {creating && <CreateWebhook onClose={() => setCreating(false)} />}
    </>
  );
}
