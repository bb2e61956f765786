import { and, count, eq, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type Row } from '@/db';
import type { Action } from '@/lib/contract/actions';
import { audienceKey, createApiSchema, MAX_APIS, updateApiSchema, type Api } from '@/lib/contract/apis';
import type { Actor } from '@/lib/core/actor';
import { change, type ChangeContext } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { issuerOf } from '@/lib/core/urls';
import { fieldError, invalid, KeywardError } from '@/lib/platform/errors';
import { parseInput, withoutUndefined } from '@/lib/platform/input';
import { searchTextOf } from '@/lib/platform/search';
import { findProject } from '../projects';
import { requireDefined } from '../roles/bindings';
import { accountsWhere, requireUnused } from '../roles/usage';
import { matchKeysToUse } from '../signing-keys/succession';
import { findApi, openApi, presentApi } from './read';

type ApiRow = Row<'apis'>;

const DEFAULTS = {
  description: '',
  projectId: null,
  tokenSeconds: null,
  tokenAlgorithm: null,
  tokenType: 'at+jwt',
  scopeClaim: 'roles',
  includePermissions: true,
  claims: {},
  managedBy: null,
} satisfies Partial<ApiRow>;

export const aboutApi = (action: Action, { id, displayName }: Pick<Api, 'id' | 'displayName'>): Attempt => ({
  action,
  target: { type: 'api', id, name: displayName },
});

function snapshotOf(row: ApiRow): Record<string, unknown> {
  const { checkUrl, selfLink, ...fields } = presentApi(row);
  return fields;
}

const isApi = ({ orgId, id }: ApiRow): SQL | undefined => and(eq(t.apis.orgId, orgId), eq(t.apis.id, id));
const isUseOf = (api: ApiRow, isRegistered: boolean): SQL | undefined =>
  and(
    eq(t.audienceUses.orgId, api.orgId),
    eq(t.audienceUses.isRegistered, isRegistered),
    eq(t.audienceUses.audienceKey, api.audienceKey),
  );

/** The row with the fields that were given, once what they refer to is known to exist. */
async function edited(context: ChangeContext, base: ApiRow, given: Partial<ApiRow>): Promise<ApiRow> {
  const row = { ...base, ...withoutUndefined(given) };
  await requireDefined(context, row.roles);
  if (row.projectId !== null && !(await findProject(context, row.projectId)))
    throw invalid('projectId', `No such project: ${row.projectId}.`);
  const searchText = searchTextOf(row.id, row.displayName, row.audience, row.description);
  return { ...row, roles: row.roles.toSorted(), searchText };
}

async function requireNew(context: ChangeContext, { id, audienceKey: key }: ApiRow): Promise<void> {
  const { db, org } = context;
  if (key === audienceKey(issuerOf(org.id)))
    throw invalid('audience', "Is the organization's issuer, which is the audience of Keyward's own API.");
  if (await findApi(context, id))
    throw fieldError('CONFLICT', 'ALREADY_EXISTS', 'id', `The API ${id} already exists.`);
  const isOurs = eq(t.apis.orgId, org.id);
  const [same] = await db
    .select()
    .from(t.apis)
    .where(and(isOurs, eq(t.apis.audienceKey, key)));
  if (same) {
    const message = `The API ${same.id} already has the audience ${same.audience}.`;
    throw fieldError('CONFLICT', 'ALREADY_EXISTS', 'audience', message);
  }
  const [apis] = await db.select({ total: count() }).from(t.apis).where(isOurs);
  if ((apis?.total ?? 0) >= MAX_APIS)
    throw new KeywardError('CONFLICT', 'API_LIMIT', `An organization has at most ${MAX_APIS} APIs.`);
}

export async function createApi(actor: Actor, input: z.input<typeof createApiSchema>): Promise<Api> {
  const given = parseInput(createApiSchema, input);
  const { id, audience, roles, displayName = id } = given;
  return change(actor, async (context) => {
    const { db, org, now } = context;
    const attempt = aboutApi('api.create', { id, displayName });
    requireOwnerInPerson(context, { ...attempt, after: given });
    const names = { id, displayName, audience, audienceKey: audienceKey(audience), searchText: '' };
    const row = await edited(context, { ...DEFAULTS, ...names, roles, orgId: org.id, createdAt: now }, given);
    await requireNew(context, row);
    await db.insert(t.apis).values(row);
    await db.update(t.audienceUses).set({ isRegistered: true }).where(isUseOf(row, false));
    await matchKeysToUse(context);
    return { result: presentApi(row), operation: { ...attempt, after: snapshotOf(row) } };
  });
}

export function updateApi(actor: Actor, id: string, input: z.input<typeof updateApiSchema>): Promise<Api> {
  return change(actor, async (context) => {
    const before = await openApi(context, id);
    requireOwnerInPerson(context, aboutApi('api.update', before));
    const row = await edited(context, before, parseInput(updateApiSchema, input));
    await context.db.update(t.apis).set(row).where(isApi(row));
    await matchKeysToUse(context);
    const operation = { ...aboutApi('api.update', row), before: snapshotOf(before), after: snapshotOf(row) };
    return { result: presentApi(row), operation };
  });
}

/** Its audience is unregistered again: any account can get a token for it, unless policy requires registration. */
export function deleteApi(actor: Actor, id: string): Promise<void> {
  return change(actor, async (context) => {
    const { db, org } = context;
    const api = await openApi(context, id);
    const attempt = { ...aboutApi('api.delete', api), before: snapshotOf(api) };
    requireOwnerInPerson(context, attempt);
    const isDefault = eq(t.accounts.defaultApi, id);
    requireUnused(`The API ${id} is a default API. It`, await accountsWhere(context, isDefault));
    // What is left is deleted accounts, which must not come back with a later API of this id.
    await db
      .update(t.accounts)
      .set({ defaultApi: null })
      .where(and(eq(t.accounts.orgId, org.id), isDefault));
    await db.delete(t.audienceUses).where(isUseOf(api, true));
    await db.delete(t.apis).where(isApi(api));
    await matchKeysToUse(context);
    return { result: undefined, operation: attempt };
  });
}
