import { and, desc, eq, gt, inArray, like, or, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type AccountRow } from '@/db';
import { restoreAccountSchema, type Account, type DeletedAccount } from '@/lib/contract/accounts';
import { RESTORABLE_DAYS } from '@/lib/contract/constants';
import { isStorable, pageQuerySchema, type PageQuery } from '@/lib/contract/fields';
import { administers } from '@/lib/contract/grants';
import type { Page } from '@/lib/contract/routes/route';
import { DAY, timestamp } from '@/lib/contract/time';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import { overseenProjects, read, type Context } from '@/lib/core/context';
import { requireTakeover } from '@/lib/core/escalation';
import { conflict, forbidden } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { fetchPage } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import { rowByRow, rowExists } from '@/lib/platform/scan';
import { requireScopeAllowed } from './create';
import { derivedColumns, requireFreeId, saveAccount } from './fields';
import { aboutAccount, presentAccount, presentAccounts, snapshotOf } from './present';

const RESTORABLE = RESTORABLE_DAYS * DAY;

/** Rule 1. A deleted account is shared with nobody. */
function restorable(context: Context): SQL | undefined {
  const { org, now } = context;
  const { orgId, deletedAt, scopeId } = t.accounts;
  const projects = overseenProjects(context);
  return and(
    eq(orgId, org.id),
    gt(deletedAt, now - RESTORABLE),
    projects === 'all' ? undefined : rowByRow(inArray(scopeId, projects)),
  );
}

async function presentDeleted(context: Context, rows: AccountRow[]): Promise<DeletedAccount[]> {
  return (await presentAccounts(context, rows)).map((account, index) => {
    const deletedAt = rows[index]?.deletedAt ?? 0;
    return { ...account, deletedAt: timestamp(deletedAt), purgeAt: timestamp(deletedAt + RESTORABLE) };
  });
}

const MAX_SEARCHED = 1000;

/** Among the latest deletions alone, since no index serves the condition. */
async function deletedWhere(
  context: Context,
  condition: SQL | undefined,
  limit: number,
): Promise<DeletedAccount[]> {
  const { db } = context;
  const { uid, deletedAt } = t.accounts;
  const latest = db
    .select({ uid })
    .from(t.accounts)
    .where(restorable(context))
    .orderBy(desc(deletedAt))
    .limit(MAX_SEARCHED);
  const rows = await db
    .select()
    .from(t.accounts)
    .where(and(inArray(uid, latest), rowByRow(condition)))
    .orderBy(desc(deletedAt))
    .limit(limit);
  return presentDeleted(context, rows);
}

/** The most lately deleted first. */
export async function listDeletedAccounts(
  actor: Actor,
  query: PageQuery = {},
): Promise<Page<'serviceAccounts', DeletedAccount>> {
  const context = await read(actor);
  const { rows, ...next } = await fetchPage(parseInput(pageQuerySchema, query), {
    identity: ['deleted-accounts', actor.orgId],
    columns: [t.accounts.deletedAt, t.accounts.uid],
    descending: true,
    query: context.db.select().from(t.accounts),
    where: restorable(context),
  });
  return { serviceAccounts: await presentDeleted(context, rows), ...next };
}

/** The latest that had this id, uid or client id. */
export async function findDeletedAccount(
  actor: Actor,
  reference: string,
): Promise<DeletedAccount | undefined> {
  if (!isStorable(reference)) return undefined;
  const { id, uid, clientId } = t.accounts;
  const [found] = await deletedWhere(
    await read(actor),
    or(...[id, uid, clientId].map((column) => eq(column, reference))),
    1,
  );
  return found;
}

/** Those that were given a secret with this mask. Their credentials are gone, but the audit log remembers. */
export function deletedHoldersOf(context: Context, mask: string): Promise<DeletedAccount[]> {
  const { orgId, targetId, action, after, sequence } = t.operations;
  const isItsIssue = rowByRow(and(like(action, 'credential.%'), like(after, `%"${mask}"%`)));
  const issues = context.db
    .select({ sequence })
    .from(t.operations)
    .where(and(eq(orgId, context.org.id), eq(targetId, t.accounts.uid), isItsIssue));
  return deletedWhere(context, rowExists(issues), 10);
}

/** It comes back disabled, with its roles and its client id, and with no credential or access binding. */
export function restoreAccount(
  actor: Actor,
  uid: string,
  input: z.input<typeof restoreAccountSchema> = {},
): Promise<Account> {
  return change(actor, async (context) => {
    const account = await findRow(
      context.db,
      'accounts',
      { uid: uid.toLowerCase() },
      rowByRow(restorable(context)),
    );
    if (!account) {
      await openAccount(context, uid, 'read');
      throw conflict('NOT_DELETED', 'This account is not deleted. A deleted one is named by its uid.');
    }
    if (!administers(context.grants, account.scopeId))
      throw forbidden('Restoring an account needs iam.admin in its scope.');
    const { id = account.id } = parseInput(restoreAccountSchema, input);
    const attempt = aboutAccount('account.restore', { ...account, id });
    await requireTakeover(context, account, attempt);
    requireScopeAllowed(context, account.scopeId);
    await requireFreeId(context, id);
    const saved = await saveAccount(context, account, {
      id,
      ...derivedColumns({ ...account, id }),
      deletedAt: null,
    });
    const result = await presentAccount(context, saved);
    return { result, operation: { ...attempt, after: snapshotOf(result) } };
  });
}
