import { and, eq, inArray } from 'drizzle-orm';
import { t, type AccessBindingRow, type MemberRow } from '@/db';
import { ADMIN_ROLE, OWNER_ROLE } from '@/lib/contract/grants';
import type { Context } from '@/lib/core/context';
import { membersOfGroups } from '@/lib/tenant/members/records';

/** A member, a group or an account, as a binding names it. */
export type Subject = Pick<AccessBindingRow, 'subjectType' | 'subjectId' | 'issuer'>;

export const memberAsSubject = ({ id }: Pick<MemberRow, 'id'>): Subject => ({
  subjectType: 'member',
  subjectId: id,
  issuer: '',
});

/** Up to `limit` of the bindings that make someone an administrator of a scope, each with the scope where it is bound. */
export function administratorsOf(
  { db, org }: Context,
  scopeId: string,
  limit: number,
  types: ('member' | 'group' | 'serviceAccount')[],
): Promise<(Subject & { scopeId: string })[]> {
  const { orgId, role, subjectType, subjectId, issuer, scopeId: boundIn } = t.roleBindings;
  const isAdministrator = and(inArray(role, [OWNER_ROLE, ADMIN_ROLE]), inArray(boundIn, [org.id, scopeId]));
  return db
    .select({ subjectType, subjectId, issuer, scopeId: boundIn })
    .from(t.roleBindings)
    .where(and(eq(orgId, org.id), isAdministrator, inArray(subjectType, types)))
    .limit(limit);
}

/** The members that the groups among these had at their last sign-ins. */
export async function membersThrough(context: Context, subjects: Subject[]): Promise<Subject[]> {
  const groups = subjects.filter(({ subjectType }) => subjectType === 'group');
  return (await membersOfGroups(context, groups)).map(memberAsSubject);
}
