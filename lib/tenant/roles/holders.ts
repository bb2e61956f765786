import { and, eq, inArray, isNull } from 'drizzle-orm';
import type { z } from 'zod';
import { inBatches, t, type Row } from '@/db';
import { listRoleBindingsSchema, setRoleBindingSchema, type RoleBinding } from '@/lib/contract/roles';
import type { Page } from '@/lib/contract/routes/route';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import { overseenProjects, read, type Context } from '@/lib/core/context';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { roleBindingsOf } from '@/lib/core/rights';
import { invalid, KeywardError } from '@/lib/platform/errors';
import { distinct } from '@/lib/platform/grouping';
import { parseInput } from '@/lib/platform/input';
import { fetchPage } from '@/lib/platform/paging';
import { findMember, unverifiedMembers } from '../members/records';
import { findProject, scopeNames } from '../projects';
import { currentIssuer, requireGroupIssuer } from '../sso/connection';
import { rolesAt, setRolesAt, type ScopedSubject } from './bindings';
import { subjectNames } from './subject-names';

async function presenterFor(
  context: Context,
  subjects: ScopedSubject[],
): Promise<(scoped: ScopedSubject) => RoleBinding> {
  const bindings = new Map<ScopedSubject, Row<'roleBindings'>[]>();
  for (const batch of inBatches(subjects, 25)) {
    for (const type of new Set(batch.map(({ subjectType }) => subjectType))) {
      const ofType = batch.filter(({ subjectType }) => subjectType === type);
      const ids = ofType.map(({ subjectId }) => subjectId);
      const scopeIds = ofType.map(({ scopeId }) => scopeId);
      const bindingsOf = await roleBindingsOf(context, type, ids, scopeIds);
      for (const scoped of ofType) bindings.set(scoped, bindingsOf(scoped.subjectId, scoped.scopeId));
    }
  }
  const nameOf = await subjectNames(context, subjects);
  const unverified = await unverifiedMembers(context, subjects);
  const scopeNameOf = await scopeNames(
    context,
    subjects.map(({ scopeId }) => scopeId),
  );
  const provider = await currentIssuer(context);
  const rowsOf = (scoped: ScopedSubject): Row<'roleBindings'>[] =>
    (bindings.get(scoped) ?? []).filter(({ issuer }) => issuer === (scoped.issuer ?? ''));
  return (scoped) => ({
    subject: {
      type: scoped.subjectType,
      id: scoped.subjectId,
      name: nameOf(scoped),
      ...(scoped.subjectType === 'member' &&
        unverified.includes(scoped.subjectId) && { emailVerified: false }),
      ...(scoped.issuer && scoped.issuer !== provider && { issuer: scoped.issuer }),
    },
    scopeId: scoped.scopeId,
    scopeName: scopeNameOf(scoped.scopeId),
    roles: rowsOf(scoped).map(({ role }) => role),
    managedBy: rowsOf(scoped).find(({ managedBy }) => managedBy)?.managedBy ?? undefined,
  });
}

/** Who holds roles, and where: in the scopes that the caller administers. */
export async function listRoleBindings(
  actor: Actor,
  query: z.input<typeof listRoleBindingsSchema> = {},
): Promise<Page<'roleBindings', RoleBinding>> {
  const { pageSize, pageToken, ...filters } = parseInput(listRoleBindingsSchema, query);
  const page = { pageSize, pageToken };
  const context = await read(actor);
  const { orgId, subjectType, subjectId, scopeId, issuer, role } = t.roleBindings;
  const projects = overseenProjects(context);
  const { rows, ...next } = await fetchPage(page, {
    identity: ['role-bindings', actor.orgId, filters],
    columns: [subjectType, subjectId, scopeId, issuer],
    query: context.db
      .selectDistinct({ subjectType, subjectId, scopeId, issuer })
      .from(t.roleBindings)
      .leftJoin(t.accounts, and(eq(subjectType, 'serviceAccount'), eq(t.accounts.uid, subjectId))),
    where: and(
      eq(orgId, actor.orgId),
      isNull(t.accounts.deletedAt),
      projects === 'all' ? undefined : inArray(scopeId, projects),
      filters.role ? eq(role, filters.role) : undefined,
      filters.scopeId ? eq(scopeId, filters.scopeId) : undefined,
      filters.subjectType && eq(subjectType, filters.subjectType),
      filters.subjectId ? eq(subjectId, filters.subjectId) : undefined,
    ),
  });
  return { roleBindings: rows.map(await presenterFor(context, rows)), ...next };
}

export async function requireScope(context: Context, scopeId: string): Promise<void> {
  if (scopeId === context.org.id || (await findProject(context, scopeId))) return;
  throw invalid('scopeId', `No such project: ${scopeId}.`);
}

/** Sets what a member or a group holds in one scope. An account's roles are set on the account. */
export async function setRoleBinding(
  actor: Actor,
  input: z.input<typeof setRoleBindingSchema>,
): Promise<RoleBinding> {
  const { subject, scopeId, roles, expectedRoles } = parseInput(setRoleBindingSchema, input);
  const { type } = subject;
  return change(actor, async (context) => {
    const member = type === 'member' ? await findMember(context, subject.id) : undefined;
    const { id, name } = member ?? { id: subject.id, name: subject.id };
    const asked: Attempt = {
      action: `${type}.roles.set`,
      target: { type, id, name },
      scopeId,
      after: { roles: distinct(roles) },
    };
    requireOwnerInPerson(context, asked);
    if (type === 'member' && !member) throw invalid('subject.id', 'No such member.');
    await requireScope(context, scopeId);

    const issuer = member ? '' : (subject.issuer ?? (await currentIssuer(context)) ?? '');
    const scoped: ScopedSubject = { subjectType: type, subjectId: id, scopeId, issuer };
    const before = await rolesAt(context, scoped);
    if (!member && roles.some((role) => !before.includes(role)))
      await requireGroupIssuer(context, issuer, 'subject');
    if (expectedRoles && distinct(expectedRoles).join() !== before.join()) {
      const message = `The roles of ${name} there are now: ${before.join(', ') || 'none'}. Nothing was saved.`;
      throw new KeywardError('STALE', 'STALE', message);
    }
    const attempt = { ...asked, before: { roles: before } };
    await setRolesAt(context, scoped, roles, attempt);
    return { result: (await presenterFor(context, [scoped]))(scoped), operation: attempt };
  });
}
