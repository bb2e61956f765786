import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { restrictedPage } from '@/components/shell/restricted-page';
import { listWebhooks } from '@/lib/oversight/webhooks/read';
import { WebhookList } from './webhook-list';

export const metadata: Metadata = { title: 'Webhooks' };

export default function WebhooksPage(): Promise<ReactNode> {
  return restrictedPage('Webhooks', 'readsEverything', async (actor) => (
    <WebhookList initial={await listWebhooks(actor)} />
  ));
}
