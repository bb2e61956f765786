import { and, eq, inArray, like, lte, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { isAmong, t, type Row } from '@/db';
import { kindOf } from '@/lib/contract/actions';
import { pageQuerySchema, type PageQuery } from '@/lib/contract/fields';
import { listOperationsSchema, type Operation } from '@/lib/contract/operations';
import type { Page } from '@/lib/contract/routes/route';
import { notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { bytesIn, pageOf, rowsThatFit, type Key, type PageRequest } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import { rowByRow, rowExists, scanPage, type Shortlist } from '@/lib/platform/scan';
import { abilitiesOn, findAccount, openAccount } from '../account-access';
import type { Actor } from '../actor';
import { overseenProjects, read, readsEverything, type Context } from '../context';
import { presentOperation } from './present';

interface Criteria {
  /** Names the rest, for the page token. */
  name: unknown;
  /** Each fixes a column that has an index in the order of the chain. */
  indexed: SQL[];
  /** The scopes that every entry is in, if they are known. */
  scopeIds?: string[];
  condition: SQL | undefined;
  from?: number;
  to?: number;
}

/** An entry can be large, so a page is found first, and read once it is known how much of it fits. */
type Listed = Pick<Row<'operations'>, 'sequence' | 'createdAt'> & { bytes: number };

/** Comes before the key of every entry of that time. */
const keyAt = (time?: number): Key | undefined =>
  time === undefined ? undefined : [time, Number.MIN_SAFE_INTEGER];

/** Newest first. */
async function pageOfOperations(
  { db, org }: Context,
  page: PageRequest,
  { name, scopeIds, condition, from, to, ...criteria }: Criteria,
): Promise<Page<'operations', Operation>> {
  const { operations } = t;
  const inOrg = eq(operations.orgId, org.id);
  // The two orders differ only where replicas' clocks do, but a time range needs the index on time.
  const byTime = (from ?? to) !== undefined;
  const columns = byTime ? [operations.createdAt, operations.sequence] : [operations.sequence];
  const inScopes = scopeIds ? [inArray(operations.scopeId, scopeIds)] : [];
  const indexed = [...criteria.indexed, ...inScopes];
  // An index gives several scopes' entries scope by scope, and not in the order of the chain.
  const inOrder = byTime ? [] : scopeIds?.length === 1 ? indexed : criteria.indexed;
  const [first = { where: inOrg, columns }, ...others] = inOrder.map((fixed) => ({
    where: and(inOrg, fixed),
    columns,
  }));
  const shortlistOf =
    (fixed: SQL): Shortlist =>
    (limit) =>
      db.select({ id: operations.sequence }).from(operations).where(and(inOrg, fixed)).limit(limit);

  const listing = { identity: ['operations', org.id, name], columns };
  const { sequence, createdAt, before, after } = operations;
  const found = await scanPage<Listed>(page, {
    ...listing,
    db,
    descending: true,
    bounds: { after: keyAt(to), until: keyAt(from) },
    id: { column: operations.sequence, within: inOrg },
    select: () => db.select({ sequence, createdAt, bytes: bytesIn(before, after) }).from(operations),
    filter: and(...indexed, condition),
    ranges: [first, ...others],
    shortlists: indexed.filter((fixed) => !inOrder.includes(fixed)).map(shortlistOf),
  });
  const pageSize = rowsThatFit(found.rows, page.pageSize);
  const { rows, ...next } = { ...found, ...pageOf(found.rows, { pageSize }, listing) };
  const sequences = rows.map((row) => row.sequence);
  const whole = await db
    .select()
    .from(operations)
    .where(and(inOrg, isAmong(sequence, sequences)));
  const bySequence = new Map(whole.map((row) => [row.sequence, presentOperation(row)]));
  return { operations: rows.flatMap((row) => bySequence.get(row.sequence) ?? []), ...next };
}

export async function listAccountOperations(
  actor: Actor,
  reference: string,
  query: PageQuery = {},
  pageSchema = pageQuerySchema,
): Promise<Page<'operations', Operation>> {
  const context = await read(actor);
  const { uid } = await openAccount(context, reference, 'read');
  return pageOfOperations(context, parseInput(pageSchema, query), {
    name: uid,
    indexed: [eq(t.operations.targetId, uid)],
    condition: eq(t.operations.targetType, 'serviceAccount'),
  });
}

/** The part of an account's history that is about one of its credentials. `id` is one that exists. */
export async function listCredentialOperations(
  actor: Actor,
  reference: string,
  id: string,
  page: PageRequest,
): Promise<Page<'operations', Operation>> {
  const context = await read(actor);
  const { uid } = await openAccount(context, reference, 'read');
  const { targetId, action, after } = t.operations;
  return pageOfOperations(context, page, {
    name: [uid, id],
    indexed: [eq(targetId, uid)],
    condition: and(like(action, 'credential.%'), like(after, `%"id":"${id}"%`)),
  });
}

/** An owner or an auditor of the organization sees every entry, and an administrator those about the accounts in their scopes. */
function visible(context: Context): SQL | undefined {
  if (readsEverything(context)) return undefined;
  const { db, org } = context;
  const { targetType, scopeId, createdAt } = t.operations;
  const isAboutAccount = eq(targetType, 'serviceAccount');
  const projects = overseenProjects(context);
  if (projects === 'all') return isAboutAccount;
  // A project inherits no history from a deleted one of the same id.
  const isSinceFounding = and(
    eq(t.projects.orgId, org.id),
    eq(t.projects.id, scopeId),
    lte(t.projects.createdAt, createdAt),
  );
  return and(
    isAboutAccount,
    inArray(scopeId, projects),
    rowExists(db.select({ id: t.projects.id }).from(t.projects).where(isSinceFounding)),
  );
}

/** The audit log. */
export async function listOperations(
  actor: Actor,
  query: z.input<typeof listOperationsSchema> = {},
): Promise<Page<'operations', Operation>> {
  const { pageSize, pageToken, ...filter } = parseInput(listOperationsSchema, query);
  const page = { pageSize, pageToken };
  const context = await read(actor);
  const indexed = (['action', 'outcome', 'actorId', 'targetId', 'scopeId'] as const).flatMap((column) => {
    const value = filter[column];
    return value ? [eq(t.operations[column], value)] : [];
  });
  const projects = overseenProjects(context);
  return pageOfOperations(context, page, {
    name: filter,
    indexed,
    scopeIds: projects === 'all' ? undefined : projects,
    condition: visible(context),
    from: filter.from,
    to: filter.to,
  });
}

/** For whoever sees it in the audit log or in the account's history, and for the maker of one that may end their access. */
export async function getAccountOperation(actor: Actor, id: string): Promise<Operation> {
  const context = await read(actor);
  const isOurs = and(eq(t.operations.orgId, actor.orgId), eq(t.operations.targetType, 'serviceAccount'));
  const find = (condition?: SQL) =>
    findRow(context.db, 'operations', { id }, rowByRow(and(isOurs, condition)));
  const row = await find();
  if (!row) throw notFound('Operation');
  const account = await findAccount(context, row.targetId);
  const isOwn = row.actorId === actor.principal.id && !actor.narrowing && !actor.impersonator;
  const mayRead =
    (isOwn && kindOf(row.action).mayEndAccess === true) ||
    (account !== undefined && (await abilitiesOn(context, account)).has('read')) ||
    (await find(visible(context))) !== undefined;
  if (!mayRead) throw notFound('Operation');
  return presentOperation(row);
}
