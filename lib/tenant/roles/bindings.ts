import { and, count, eq, inArray, type SQL } from 'drizzle-orm';
import { t, type Row } from '@/db';
import { isAdminSomewhere, OWNER_ROLE } from '@/lib/contract/grants';
import type { ChangeContext } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import type { Context } from '@/lib/core/context';
import { requireGrantable } from '@/lib/core/escalation';
import type { Tenant } from '@/lib/core/rights';
import { namesSubject } from '@/lib/core/subjects';
import { conflict, fieldError, invalid } from '@/lib/platform/errors';
import { directOwners } from '../members/records';

const MAX_ROLES_OF_SUBJECT = 10_000;
const MAX_ROLES_OF_GROUPS = 30_000;

/** One subject in one scope. */
export type ScopedSubject = Pick<Row<'roleBindings'>, 'subjectType' | 'subjectId' | 'scopeId'> & {
  issuer?: string;
};

export function accountAsSubject(account: { uid: string }, scopeId: string): ScopedSubject {
  return { subjectType: 'serviceAccount', subjectId: account.uid, scopeId };
}

export function bindsSubject(
  orgId: string,
  { subjectType, subjectId, scopeId, issuer = '' }: ScopedSubject,
): SQL | undefined {
  return and(
    namesSubject(t.roleBindings, orgId, subjectType, subjectId),
    eq(t.roleBindings.scopeId, scopeId),
    eq(t.roleBindings.issuer, issuer),
  );
}

export async function rolesAt({ db, org }: Tenant, scoped: ScopedSubject): Promise<string[]> {
  const rows = await db
    .select({ role: t.roleBindings.role })
    .from(t.roleBindings)
    .where(bindsSubject(org.id, scoped));
  return rows.map(({ role }) => role).sort();
}

export async function requireDefined({ db, org }: Context, roles: string[]): Promise<void> {
  const defined = await db
    .select({ slug: t.roles.slug })
    .from(t.roles)
    .where(and(eq(t.roles.orgId, org.id), inArray(t.roles.slug, roles)));
  const unknown = roles.filter((role) => !defined.some(({ slug }) => slug === role));
  if (unknown.length > 0) throw invalid('roles', `No such role: ${unknown.join(', ')}.`);
}

/** Every request reads all of its caller's roles, and one person may be in every group. */
async function requireRoom(
  { db, org }: Context,
  { subjectType, subjectId }: ScopedSubject,
  more: number,
): Promise<void> {
  const bound = t.roleBindings;
  const [holder, max, isTheirs] =
    subjectType === 'group'
      ? ['All groups together', MAX_ROLES_OF_GROUPS, undefined]
      : ['A member or an account', MAX_ROLES_OF_SUBJECT, eq(bound.subjectId, subjectId)];
  const [held] = await db
    .select({ total: count() })
    .from(bound)
    .where(and(eq(bound.orgId, org.id), eq(bound.subjectType, subjectType), isTheirs));
  if ((held?.total ?? 0) + more <= max) return;
  const message = `${holder} can have at most ${max.toLocaleString('en')} roles across all scopes. Grant a role at the organization in place of many projects.`;
  throw fieldError('CONFLICT', 'ROLE_BINDING_LIMIT', 'roles', message);
}

/** Rule 9. A group's or an account's binding does not count: either can vanish with no change here. */
async function requireAnotherOwner(context: Context, memberId: string): Promise<void> {
  if ((await directOwners(context, 2)).some(({ id }) => id !== memberId)) return;
  const message =
    'This is the last member who is bound directly as owner. Make another member an owner first.';
  throw conflict('LAST_OWNER', message);
}

/** The one writer of a subject's roles in a scope, and so the one place of rules 2 and 9. Only what is added is judged. */
export async function setRolesAt(
  context: ChangeContext,
  scoped: ScopedSubject,
  roles: string[],
  attempt: Attempt,
  // A subject that was made just now holds nothing.
  { isNew = false } = {},
): Promise<void> {
  const { db, org } = context;
  const before = isNew ? [] : await rolesAt(context, scoped);
  const added = roles.filter((role) => !before.includes(role));
  const removed = before.filter((role) => !roles.includes(role));
  if (added.length > 0) {
    // Only an administrator may learn which roles exist.
    if (!isAdminSomewhere(context.grants)) requireGrantable(context, added, scoped.scopeId, attempt);
    await requireDefined(context, added);
    if (scoped.scopeId !== org.id && added.includes(OWNER_ROLE))
      throw invalid('roles', `${OWNER_ROLE} can be bound only at the organization.`);
    requireGrantable(context, added, scoped.scopeId, attempt);
    if (!isNew && added.length > removed.length)
      await requireRoom(context, scoped, added.length - removed.length);
    await db
      .insert(t.roleBindings)
      .values(added.map((role) => ({ issuer: '', ...scoped, orgId: org.id, role, grantedAt: context.now })));
    if (scoped.subjectType === 'serviceAccount' && !isNew)
      await db.update(t.accounts).set({ hasGainedRole: true }).where(eq(t.accounts.uid, scoped.subjectId));
  }
  if (removed.length > 0) {
    if (scoped.subjectType === 'member' && removed.includes(OWNER_ROLE)) {
      await requireAnotherOwner(context, scoped.subjectId);
    }
    await db
      .delete(t.roleBindings)
      .where(and(bindsSubject(org.id, scoped), inArray(t.roleBindings.role, removed)));
  }
}
