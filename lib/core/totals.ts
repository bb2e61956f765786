import { and, eq, inArray, notInArray, sql, type SQL } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import { t } from '@/db';
import { overseenProjects, type Context } from './context';
import { sharedWith } from './subjects';

/** In a table of totals by scope, the row for every scope together. No scope has this id. */
export const EVERY_SCOPE = '*';

/** Rule 1 for totals: the rows of a table by scope that cover the accounts which the caller administers or audits. */
export function inAdministeredScopes(
  context: Context,
  table: { orgId: PgColumn; scopeId: PgColumn },
): SQL | undefined {
  const projects = overseenProjects(context);
  return and(
    eq(table.orgId, context.org.id),
    inArray(table.scopeId, projects === 'all' ? [EVERY_SCOPE] : projects),
  );
}

/** The rest of what the caller may read: the rows about accounts that are shared from outside those scopes. */
export function isSharedFromElsewhere(context: Context, accountUid: PgColumn): SQL {
  const { db, actor } = context;
  const projects = overseenProjects(context);
  if (projects === 'all') return sql`1 = 0`;
  const shared = db
    .select({ uid: t.accounts.uid })
    .from(t.accessBindings)
    .innerJoin(t.accounts, eq(t.accounts.uid, t.accessBindings.accountUid))
    .where(and(sharedWith(actor), notInArray(t.accounts.scopeId, projects)));
  return inArray(accountUid, shared);
}
