import { and, eq, inArray, isNull, or, type SQL } from 'drizzle-orm';
import { t, type AccessBindingRow, type AccountRow } from '@/db';
import { UUID_SHAPE } from '@/lib/contract/account-names';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { isStorable } from '@/lib/contract/fields';
import { administers } from '@/lib/contract/grants';
import { hasPassed } from '@/lib/contract/time';
import { forbidden, notFound } from '@/lib/platform/errors';
import { findRow } from '@/lib/platform/rows';
import { now } from '@/lib/platform/runtime';
import { rowByRow, rowExists } from '@/lib/platform/scan';
import { overseenProjects, oversees, type Context } from './context';
import { namesSubject, sharedWith } from './subjects';

/** What a caller may do to one account. `name` is to know that it exists, and no more. */
export type Ability = 'name' | 'read' | 'review' | 'edit' | 'share' | 'impersonate';

const ABILITIES: Record<AccessBindingRow['roleId'], Ability[]> = {
  viewer: ['name', 'read'],
  'iam.serviceAccounts.user': ['name', 'read'],
  [TOKEN_CREATOR]: ['name', 'read', 'impersonate'],
  sponsor: ['name', 'read', 'review'],
  editor: ['name', 'read', 'review', 'edit'],
  admin: ['name', 'read', 'review', 'edit', 'share'],
};

export function abilitiesOfRole(roleId: keyof typeof ABILITIES): Ability[] {
  return ABILITIES[roleId];
}

/** Whether an account may authenticate at all. A deleted account is also disabled. */
export function isUsable(
  { status, expiresAt }: Pick<AccountRow, 'status' | 'expiresAt'>,
  isReached = (time: number | null): boolean => hasPassed(time, now()),
): boolean {
  return status === 'active' && !isReached(expiresAt);
}

export type AccountRef = Pick<AccountRow, 'uid' | 'scopeId'>;

async function hasRolesInCallersProjects(context: Context, account: AccountRef): Promise<boolean> {
  const { db, org } = context;
  if (account.scopeId !== org.id) return false;
  const scopes = await db
    .selectDistinct({ id: t.roleBindings.scopeId })
    .from(t.roleBindings)
    .where(namesSubject(t.roleBindings, org.id, 'serviceAccount', account.uid));
  return scopes.some(({ id }) => oversees(context, id));
}

export async function abilitiesOn(context: Context, account: AccountRef): Promise<Set<Ability>> {
  const shared = await context.db
    .select({ roleId: t.accessBindings.roleId })
    .from(t.accessBindings)
    .where(and(eq(t.accessBindings.accountUid, account.uid), sharedWith(context.actor)));
  const roleIds = shared.map(({ roleId }) => roleId);
  if (administers(context.grants, account.scopeId)) roleIds.push('admin');
  else if (oversees(context, account.scopeId)) roleIds.push('viewer');
  const abilities = new Set(roleIds.flatMap(abilitiesOfRole));
  if (abilities.size === 0 && (await hasRolesInCallersProjects(context, account))) abilities.add('name');
  return abilities;
}

/** An account's `id`, `uid` or client id: no value has the shape of two of these. */
function identifies(reference: string): SQL {
  if (UUID_SHAPE.test(reference.toLowerCase())) return eq(t.accounts.uid, reference.toLowerCase());
  return eq(reference.includes('@') ? t.accounts.clientId : t.accounts.id, reference);
}

/** With no regard to the caller's rights. */
export async function findAccount({ db, org }: Context, reference: string): Promise<AccountRow | undefined> {
  if (!isStorable(reference)) return undefined;
  return findRow(db, 'accounts', { orgId: org.id, deletedAt: null }, identifies(reference));
}

/** An impersonation looks for its own binding, since its token must name that. */
type Need = Exclude<Ability, 'impersonate'>;

const REFUSALS: Record<Exclude<Need, 'name'>, string> = {
  read: 'This account belongs to the organization. You may only take away its roles in your projects.',
  review: "Only an account's sponsor, or someone who manages it, can review it.",
  edit: 'You may see this account but not manage it.',
  share: 'You may not change who has access to this account.',
};

function requireAbility(abilities: Set<Ability>, need: Need): void {
  if (abilities.size === 0) throw notFound('Service account');
  if (need !== 'name' && !abilities.has(need)) throw forbidden(REFUSALS[need]);
}

/** Rule 1: the only way from a caller's reference to an account. */
export async function openAccount(context: Context, reference: string, need: Need): Promise<AccountRow> {
  const account = await findAccount(context, reference);
  if (!account) throw notFound('Service account');
  requireAbility(await abilitiesOn(context, account), need);
  return account;
}

function isSharedWithCaller({ db, actor }: Context): SQL {
  const { id, accountUid } = t.accessBindings;
  const letsIn = and(eq(accountUid, t.accounts.uid), rowByRow(sharedWith(actor)));
  return rowExists(db.select({ id }).from(t.accessBindings).where(letsIn));
}

/** The uids in the first `limit` access bindings that let the caller in. */
export function sharedAccounts({ db, actor }: Context, limit: number): Promise<{ id: string }[]> {
  return db
    .select({ id: t.accessBindings.accountUid })
    .from(t.accessBindings)
    .where(sharedWith(actor))
    .limit(limit);
}

/** Rule 1 for lists: the condition on `accounts` that leaves what the caller may read. */
export function readableAccounts(context: Context): SQL | undefined {
  const projects = overseenProjects(context);
  return rowByRow(
    and(
      eq(t.accounts.orgId, context.org.id),
      isNull(t.accounts.deletedAt),
      projects === 'all' ? undefined : or(inArray(t.accounts.scopeId, projects), isSharedWithCaller(context)),
    ),
  );
}
