import { and, inArray, ne } from 'drizzle-orm';
import { t, type AccountRow } from '@/db';
import type { Account, ProjectRoles } from '@/lib/contract/accounts';
import type { Credential } from '@/lib/contract/credentials';
import { isStorable } from '@/lib/contract/fields';
import { timestamp } from '@/lib/contract/time';
import { openAccount, readableAccounts } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { oversees, read, type Context } from '@/lib/core/context';
import { roleBindingsOf } from '@/lib/core/rights';
import { namesSubject } from '@/lib/core/subjects';
import { notFound } from '@/lib/platform/errors';
import { findRow } from '@/lib/platform/rows';
import { scanNumberedPage, type NumberedPage, type PageNumber, type Scan } from '@/lib/platform/scan';
import { openProject } from '@/lib/tenant/projects';
import { unrevokedSecrets } from './credentials/unrevoked-secrets';
import { facet } from './facets';
import { accountScan, hasFacet, readableAccountScan } from './scan';

/**
 * Where accounts are looked at from. The organization has them all. A project has its own, and as guests the
 * organization accounts that have roles in it.
 */
export type Scope = Pick<Account, 'scope' | 'scopeId'>;

export interface AccountInScope {
  clientId: string;
  displayName: string;
  /** Those that are bound in this scope. */
  roles: string[];
  /** Left out for a caller who may see only the name (rule 1). */
  details?: { description: string; createdAt: string; secrets: Credential[] };
}

/** Refuses another organization's id, and an id that no project can have. */
export function requirePossibleScope({ org }: Context, { scope, scopeId }: Scope): void {
  if (scope === 'organization' && scopeId !== org.id) throw notFound('Organization');
  if (scope === 'project' && (scopeId === org.id || !isStorable(scopeId))) throw notFound('Project');
}

export async function requireVisibleScope(context: Context, place: Scope): Promise<void> {
  requirePossibleScope(context, place);
  if (place.scope === 'project') await openProject(context, place.scopeId);
}

/** Rule 1: the accounts of a scope that the caller may read, and for a project's administrator its guests too. */
async function visibleIn(context: Context, { scope, scopeId }: Scope): Promise<Scan<AccountRow>> {
  if (scope === 'organization') return readableAccountScan(context, { sort: 'createdAt', filter: undefined });
  const present = facet.presentIn(scopeId);
  const scan = oversees(context, scopeId) ? accountScan : readableAccountScan;
  return scan(context, { sort: 'createdAt', filter: hasFacet(context, present), facets: [present] });
}

/** An account that is not in the scope is not found there, whatever else the caller may see of it. */
export async function openAccountIn(context: Context, place: Scope, reference: string): Promise<AccountRow> {
  requirePossibleScope(context, place);
  const { uid } = await openAccount(context, reference, place.scope === 'project' ? 'name' : 'read');
  const { filter } = await visibleIn(context, place);
  const account = await findRow(context.db, 'accounts', { uid }, filter);
  if (!account) throw notFound('Service account');
  return account;
}

/** Reads what the rows need from other tables, in three queries however many they are. */
async function presenterFor(
  context: Context,
  { scopeId }: Scope,
  rows: AccountRow[],
): Promise<(row: AccountRow) => AccountInScope> {
  const uids = rows.map(({ uid }) => uid);
  const bindingsOf = await roleBindingsOf(context, 'serviceAccount', uids, [scopeId]);
  const readable = await context.db
    .select({ uid: t.accounts.uid })
    .from(t.accounts)
    .where(and(inArray(t.accounts.uid, uids), readableAccounts(context)));
  const readableUids = new Set(readable.map(({ uid }) => uid));
  const secretsOf = await unrevokedSecrets(context, [...readableUids]);

  return (row) => ({
    clientId: row.clientId,
    displayName: row.displayName,
    roles: bindingsOf(row.uid).map(({ role }) => role),
    ...(readableUids.has(row.uid) && {
      details: { description: row.description, createdAt: timestamp(row.createdAt), secrets: secretsOf(row) },
    }),
  });
}

export async function getAccountIn(actor: Actor, place: Scope, reference: string): Promise<AccountInScope> {
  const context = await read(actor);
  const account = await openAccountIn(context, place, reference);
  return (await presenterFor(context, place, [account]))(account);
}

/** Oldest first, so that a new account moves no other to a later page. */
export async function listAccountsIn(
  actor: Actor,
  place: Scope,
  page: PageNumber,
): Promise<NumberedPage<AccountInScope>> {
  const context = await read(actor);
  requirePossibleScope(context, place);
  const { results, totalCount } = await scanNumberedPage(page, await visibleIn(context, place));
  // Whoever has been shared one of a project's accounts already knows that the project exists.
  if (totalCount === 0) await requireVisibleScope(context, place);
  return { results: results.map(await presenterFor(context, place, results)), totalCount };
}

/** The projects in which an account has roles, a project account's own included. */
export async function listProjectsOf(
  actor: Actor,
  reference: string,
  page: PageNumber,
): Promise<NumberedPage<Pick<ProjectRoles, 'projectId' | 'roles'>>> {
  const context = await read(actor);
  const { db, org } = context;
  const { uid } = await openAccount(context, reference, 'read');
  const bound = t.roleBindings;
  const inProjects = and(namesSubject(bound, org.id, 'serviceAccount', uid), ne(bound.scopeId, org.id));
  const { results, totalCount } = await scanNumberedPage(page, {
    db,
    ranges: [{ where: inProjects, columns: [bound.scopeId] }],
    select: () => db.selectDistinct({ id: bound.scopeId }).from(bound),
  });
  const projectIds = results.map(({ id }) => id);
  const bindingsOf = await roleBindingsOf(context, 'serviceAccount', [uid], projectIds);
  return {
    results: projectIds.map((id) => ({ projectId: id, roles: bindingsOf(uid, id).map(({ role }) => role) })),
    totalCount,
  };
}
