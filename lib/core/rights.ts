import { and, eq } from 'drizzle-orm';
import { isAmong, t, type AccountRow, type CredentialRow, type Reader, type Row } from '@/db';
import { holds, OWNER_ROLE, type Grant } from '@/lib/contract/grants';
import { groupBy } from '@/lib/platform/grouping';
import { fetchAll } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import type { Actor } from './actor';
import { namesCaller, namesSubject, type Bindable } from './subjects';

/** Someone, with the roles that they have at this moment. */
export interface Rights {
  who: Bindable;
  grants: Grant[];
}

export interface Tenant {
  db: Reader;
  org: { id: string };
}

export function grantOf(orgId: string, { role, scopeId }: { role: string; scopeId: string }): Grant {
  return { role, projectId: scopeId === orgId ? null : scopeId };
}

export async function boundGrants(db: Reader, who: Bindable): Promise<Grant[]> {
  if (who.principal.type === 'system') return [{ role: OWNER_ROLE, projectId: null }];
  const { role, scopeId } = t.roleBindings;
  const rows = await db
    .selectDistinct({ role, scopeId })
    .from(t.roleBindings)
    .where(namesCaller(t.roleBindings, who));
  return rows.map((row) => grantOf(who.orgId, row));
}

/** Rule 4: what the actor holds at this moment. */
export async function actorGrants(db: Reader, actor: Actor): Promise<Grant[]> {
  const grants = await boundGrants(db, actor);
  if (!actor.narrowing) return grants;
  const { roles, projectId } = actor.narrowing;
  return roles
    .filter((role) => holds(grants, role, projectId ?? actor.orgId))
    .map((role) => ({ role, projectId }));
}

/** What the maker of a row holds now, a member's groups being those of their last sign-in. Null when they are gone. */
export async function rightsOfAbsent(
  { db, org }: Tenant,
  { createdByType: type, createdById: id }: Pick<CredentialRow, 'createdByType' | 'createdById'>,
): Promise<Rights | null> {
  const who: Bindable = { orgId: org.id, principal: { type, id } };
  if (type === 'member') {
    const member = await findRow(db, 'members', { id, removedAt: null });
    if (!member) return null;
    who.groups = { issuer: member.issuer ?? '', names: member.lastGroups, overage: false };
  }
  if (type === 'serviceAccount' && !(await findRow(db, 'accounts', { uid: id, deletedAt: null })))
    return null;
  return { who, grants: await boundGrants(db, who) };
}

/** Reads the role bindings of many subjects, in these scopes or in all. The look-up gives them by scope and role. */
export async function roleBindingsOf(
  { db, org }: Tenant,
  type: Row<'roleBindings'>['subjectType'],
  subjectIds: string[],
  scopeIds?: string[],
): Promise<(subjectId: string, scopeId?: string) => Row<'roleBindings'>[]> {
  const { orgId, subjectType, subjectId, scopeId, role, issuer } = t.roleBindings;
  const rows = await fetchAll({
    query: db.select().from(t.roleBindings),
    where: and(
      eq(orgId, org.id),
      eq(subjectType, type),
      isAmong(subjectId, subjectIds),
      scopeIds && isAmong(scopeId, scopeIds),
    ),
    columns: [subjectId, scopeId, role, issuer],
  });
  const rowsOf = groupBy(rows, (row) => row.subjectId);
  return (id, scope) => rowsOf(id).filter((row) => scope === undefined || row.scopeId === scope);
}

/** The roles that are bound to an account in one scope. */
export function rolesWithPermissions(
  db: Reader,
  { orgId, uid }: Pick<AccountRow, 'orgId' | 'uid'>,
  scopeId: string,
): Promise<Pick<Row<'roles'>, 'slug' | 'permissions'>[]> {
  const bound = t.roleBindings;
  return db
    .select({ slug: t.roles.slug, permissions: t.roles.permissions })
    .from(bound)
    .innerJoin(t.roles, and(eq(t.roles.orgId, bound.orgId), eq(t.roles.slug, bound.role)))
    .where(and(namesSubject(bound, orgId, 'serviceAccount', uid), eq(bound.scopeId, scopeId)));
}
