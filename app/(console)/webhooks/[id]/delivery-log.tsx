'use client';

import { Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { PagedRows } from '@/components/data/paged-rows';
import { useAction } from '@/components/data/use-action';
import { usePagedList } from '@/components/data/use-paged-list';
import { OwnersOnly } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { StatusBadge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { CodeBlock } from '@/components/ui/code-block';
import {
  CopyableDescription,
  Description,
  DescriptionList,
  TimeDescription,
} from '@/components/ui/description-list';
import { Dialog } from '@/components/ui/dialog';
import { EmptyLine } from '@/components/ui/empty-state';
import { RelativeTime } from '@/components/ui/relative-time';
import { ACTIONS, Table, Td, Tr } from '@/components/ui/table';
import type { Reply } from '@/lib/contract/routes';
import type { Delivery } from '@/lib/contract/webhooks';
import { testWebhookAction } from '../actions';

const STATUSES = {
  pending: { label: 'Pending', tone: 'warning' },
  delivered: { label: 'Delivered', tone: 'success' },
  failed: { label: 'Failed', tone: 'danger' },
} as const;

function Result({ delivery: { lastResult, status, nextAttemptAt } }: { delivery: Delivery }): ReactNode {
  return (
    <>
      {lastResult ?? <span className="text-muted">Not tried yet</span>}
      {status === 'pending' && lastResult && (
        <span className="block text-xs text-muted">
          Next attempt <RelativeTime value={nextAttemptAt} />
        </span>
      )}
    </>
  );
}

function DeliveryDialog({ delivery, onClose }: { delivery: Delivery; onClose: () => void }): ReactNode {
  return (
    <Dialog size="lg" onClose={onClose} title={`Delivery of ${delivery.type}`}>
      <DescriptionList className="gap-2">
        <CopyableDescription term="webhook-id" value={delivery.id} label="Copy webhook-id" />
        <Description term="Attempts">{delivery.attempts}</Description>
        <TimeDescription term="Last attempt" value={delivery.lastAttemptAt} fallback="None yet" />
        <Description term="Result">
          <Result delivery={delivery} />
        </Description>
      </DescriptionList>
      <CodeBlock label="body" code={JSON.stringify(JSON.parse(delivery.body), null, 2)} />
    </Dialog>
  );
}

function DeliveryRow({ delivery, onView }: { delivery: Delivery; onView: () => void }): ReactNode {
  return (
    <Tr>
      <Td className="wrap-anywhere">
        <code>{delivery.type}</code>
        <span className="block text-xs text-muted">
          <RelativeTime value={delivery.createdAt} />
        </span>
      </Td>
      <Td>
        <StatusBadge {...STATUSES[delivery.status]} />
      </Td>
      <Td className="wrap-anywhere max-md:hidden">
        <Result delivery={delivery} />
      </Td>
      <Td className="tabular-nums max-md:hidden">{delivery.attempts}</Td>
      <Td className="pl-0 text-right">
        <Button size="sm" aria-label={`Details of ${delivery.type}`} onClick={onView}>
          Details
        </Button>
      </Td>
    </Tr>
  );
}

export function DeliveryLog({ webhookId }: { webhookId: string }): ReactNode {
  const [tested, setTested] = useState<Delivery>();
  const [viewing, setViewing] = useState<Delivery>();
  const test = useAction(testWebhookAction, { onSuccess: setTested, toastErrors: true });
  const list = usePagedList(
    'GET /webhooks/{id}/deliveries',
    { id: webhookId, pageSize: 25 },
    {
      live: ({ deliveries }) => deliveries.some(({ status }) => status === 'pending'),
    },
  );
  const arrived = tested?.status === 'delivered';

  function show({ deliveries }: Reply<'GET /webhooks/{id}/deliveries'>): ReactNode {
    return (
      <Table
        label="Deliveries"
        columns={['Event', 'Status', ['Result', 'max-md:hidden'], ['Attempts', 'max-md:hidden'], ACTIONS]}
      >
        {deliveries.map((delivery) => (
          <DeliveryRow key={delivery.id} delivery={delivery} onView={() => setViewing(delivery)} />
        ))}
      </Table>
    );
  }

  return (
    <Section
      flush
      title="Deliveries"
      description="Newest first. One that fails is tried again, with longer and longer pauses."
      actions={
        <OwnersOnly>
          <Button icon={Send} size="sm" pending={test.pending} onClick={() => test.run(webhookId)}>
            Send test event
          </Button>
        </OwnersOnly>
      }
    >
      {tested && !test.pending && (
        <Alert
          tone={arrived ? 'success' : 'danger'}
          title={arrived ? 'The test event arrived' : 'The test event failed'}
          className="m-4"
        >
          {tested.lastResult}
        </Alert>
      )}
      <PagedRows list={list} empty={<EmptyLine>Nothing has been sent yet.</EmptyLine>}>
        {show}
      </PagedRows>
      {viewing && <DeliveryDialog delivery={viewing} onClose={() => setViewing(undefined)} />}
    </Section>
  );
}
