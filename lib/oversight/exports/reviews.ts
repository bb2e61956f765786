import type { z } from 'zod';
import { exportReviewsSchema } from '@/lib/contract/accountability';
import type { Operation } from '@/lib/contract/operations';
import { timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { listOperations } from '@/lib/core/audit/history';
import { getChain } from '@/lib/core/audit/verify';
import { parseInput } from '@/lib/platform/input';
import { eachPage } from '@/lib/platform/paging';
import { csv } from './csv';
import { download, EXPORT_PAGE_SIZE, type Download } from './download';

const confirmed = (field: string) => (review: Operation) =>
  [review.after?.[field] ?? []].flat().map(String).join(', ');

/** Who confirmed what, and when. Every row has the audit chain's head, which covers all of them. */
export async function exportReviews(
  actor: Actor,
  query: z.input<typeof exportReviewsSchema> = {},
): Promise<Download> {
  const { head, length } = await getChain(actor);
  const period = parseInput(exportReviewsSchema, query);
  const [from, to] = [period.from, period.to].map((time) => timestamp(time ?? null) ?? undefined);
  const pages = eachPage('operations', async (pageToken) => {
    const filters = { action: 'account.review', outcome: 'done', from, to } as const;
    const page = await listOperations(actor, { ...filters, pageSize: EXPORT_PAGE_SIZE, pageToken });
    return { ...page, operations: page.operations.filter(({ sequence }) => sequence <= length) };
  });
  const format = csv<Operation>({
    reviewedAt: ({ createdAt }) => createdAt,
    reviewer: (review) => review.actor.name,
    reviewerId: (review) => review.actor.id,
    account: ({ target }) => target.name,
    accountUid: ({ target }) => target.id,
    scopeId: ({ scopeId }) => scopeId,
    ...Object.fromEntries(
      ['status', 'sponsor', 'roles', 'credentials', 'accessBindings'].map((name) => [name, confirmed(name)]),
    ),
    note: ({ reason }) => reason,
    sequence: ({ sequence }) => sequence,
    mac: ({ mac }) => mac,
    chainHead: () => head,
  });
  return download(actor, 'access-reviews', format, pages);
}
