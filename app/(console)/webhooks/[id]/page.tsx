import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import type { PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { getWebhook } from '@/lib/oversight/webhooks/read';
import { WebhookView } from './webhook-view';

export const metadata: Metadata = { title: 'Webhook' };

export default async function WebhookPage({ params }: PageProps<'id'>): Promise<ReactNode> {
  const { id } = await params;
  return restrictedPage('Webhook', 'readsEverything', async (actor) => (
    <WebhookView initial={await getWebhook(actor, id)} />
  ));
}
