import { and, eq } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type Row } from '@/db';
import { listApisSchema, type Api } from '@/lib/contract/apis';
import { isStorable } from '@/lib/contract/fields';
import type { Page } from '@/lib/contract/routes/route';
import { timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { overseesAny, read, type Context } from '@/lib/core/context';
import { issuerOf } from '@/lib/core/urls';
import { notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { bytesIn, fetchPage } from '@/lib/platform/paging';
import { matchesSearch } from '@/lib/platform/search';
import { apiListsRole } from '@/lib/tenant/roles/usage';

export function presentApi({ orgId, audienceKey, searchText, createdAt, ...fields }: Row<'apis'>): Api {
  return {
    ...fields,
    checkUrl: `${issuerOf(orgId)}/apis/${fields.id}/check`,
    createdAt: timestamp(createdAt),
    selfLink: `/v1/iam/apis/${fields.id}`,
  };
}

/** With no regard to the caller's rights. */
export async function findApi({ db, org }: Context, id: string): Promise<Row<'apis'> | undefined> {
  if (!isStorable(id)) return undefined;
  const [api] = await db
    .select()
    .from(t.apis)
    .where(and(eq(t.apis.orgId, org.id), eq(t.apis.id, id)));
  return api;
}

/** Every administrator sees every API, as they see every role. Nobody else sees one. */
export async function openApi(context: Context, id: string): Promise<Row<'apis'>> {
  const api = overseesAny(context) && (await findApi(context, id));
  if (!api) throw notFound('API');
  return api;
}

export async function getApi(actor: Actor, id: string): Promise<Api> {
  return presentApi(await openApi(await read(actor), id));
}

export async function listApis(
  actor: Actor,
  query: z.input<typeof listApisSchema> = {},
): Promise<Page<'apis', Api>> {
  const { q, role, ...page } = parseInput(listApisSchema, query);
  const context = await read(actor);
  const { db } = context;
  if (!overseesAny(context)) return { apis: [] };
  const { rows, ...next } = await fetchPage(page, {
    identity: ['apis', actor.orgId, q, role],
    columns: [t.apis.id],
    query: db.select().from(t.apis),
    sizes: db.select({ bytes: bytesIn(t.apis.roles, t.apis.claims, t.apis.description) }).from(t.apis),
    where: and(
      eq(t.apis.orgId, actor.orgId),
      matchesSearch(t.apis.searchText, q),
      role ? apiListsRole(role) : undefined,
    ),
  });
  return { apis: rows.map(presentApi), ...next };
}
