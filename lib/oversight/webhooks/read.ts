import { eq } from 'drizzle-orm';
import { t, type Row, type WebhookRow } from '@/db';
import { pageQuerySchema, type PageQuery } from '@/lib/contract/fields';
import type { Page } from '@/lib/contract/routes/route';
import { timestamp } from '@/lib/contract/time';
import type { Delivery, Webhook } from '@/lib/contract/webhooks';
import type { Actor } from '@/lib/core/actor';
import { readEverything, type Context } from '@/lib/core/context';
import { notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { bytesIn, fetchPage } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import { now } from '@/lib/platform/runtime';
import { settingsOf } from './audit';
import { SLACK_INTERVAL } from './pace';

export function presentWebhook({ id, notBefore, createdAt, ...row }: WebhookRow): Webhook {
  return {
    id,
    ...settingsOf(row),
    disabledReason: row.disabledReason,
    pausedUntil: notBefore !== null && notBefore > now() + SLACK_INTERVAL ? timestamp(notBefore) : null,
    createdAt: timestamp(createdAt),
    selfLink: `/v1/iam/webhooks/${id}`,
  };
}

export function presentDelivery({ orgId, webhookId, ...row }: Row<'deliveries'>): Delivery {
  return {
    ...row,
    createdAt: timestamp(row.createdAt),
    lastAttemptAt: timestamp(row.lastAttemptAt),
    nextAttemptAt: timestamp(row.nextAttemptAt),
  };
}

export function webhooksOf({ db, org }: Context): Promise<WebhookRow[]> {
  const { orgId, createdAt, id } = t.webhooks;
  return db.select().from(t.webhooks).where(eq(orgId, org.id)).orderBy(createdAt, id);
}

export function findWebhook({ db, org }: Context, id: string): Promise<WebhookRow | undefined> {
  return findRow(db, 'webhooks', { orgId: org.id, id });
}

export async function listWebhooks(actor: Actor): Promise<{ webhooks: Webhook[] }> {
  return { webhooks: (await webhooksOf(await readEverything(actor))).map(presentWebhook) };
}

export async function getWebhook(actor: Actor, id: string): Promise<Webhook> {
  const webhook = await findWebhook(await readEverything(actor), id);
  if (!webhook) throw notFound('Webhook');
  return presentWebhook(webhook);
}

/** Newest first. */
export async function listDeliveries(
  actor: Actor,
  id: string,
  query: PageQuery = {},
): Promise<Page<'deliveries', Delivery>> {
  const context = await readEverything(actor);
  if (!(await findWebhook(context, id))) throw notFound('Webhook');
  const { rows, ...next } = await fetchPage(parseInput(pageQuerySchema, query), {
    identity: ['deliveries', id],
    columns: [t.deliveries.createdAt, t.deliveries.id],
    descending: true,
    query: context.db.select().from(t.deliveries),
    sizes: context.db.select({ bytes: bytesIn(t.deliveries.body) }).from(t.deliveries),
    where: eq(t.deliveries.webhookId, id),
  });
  return { deliveries: rows.map(presentDelivery), ...next };
}
