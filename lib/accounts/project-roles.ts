import { and, inArray, ne, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type AccountRow } from '@/db';
import { setProjectRolesSchema, type Precondition, type ProjectRoles } from '@/lib/contract/accounts';
import { isStorable, pageQuerySchema, type PageQuery } from '@/lib/contract/fields';
import { administers } from '@/lib/contract/grants';
import type { Page } from '@/lib/contract/routes/route';
import { abilitiesOn, openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import { Refusal } from '@/lib/core/audit/refusal';
import { overseenProjects, read, type Context } from '@/lib/core/context';
import { roleBindingsOf } from '@/lib/core/rights';
import { namesSubject } from '@/lib/core/subjects';
import { conflict, forbidden, notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { fetchPage } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import { findProject, openProject, scopeNames } from '@/lib/tenant/projects';
import { accountAsSubject, rolesAt, setRolesAt } from '@/lib/tenant/roles/bindings';
import { requireUnchanged, saveAccount } from './fields';
import { aboutAccount, etagOf } from './present';

/** Whoever sees only the account's name sees its roles only in their own projects (rule 1). */
async function visibleBindings(context: Context, account: AccountRow): Promise<SQL | undefined> {
  const projects = (await abilitiesOn(context, account)).has('read') ? 'all' : overseenProjects(context);
  return and(
    namesSubject(t.roleBindings, account.orgId, 'serviceAccount', account.uid),
    ne(t.roleBindings.scopeId, account.scopeId),
    projects === 'all' ? undefined : inArray(t.roleBindings.scopeId, projects),
  );
}

export async function listProjectRoles(
  actor: Actor,
  reference: string,
  query: PageQuery = {},
): Promise<Page<'projectRoles', ProjectRoles>> {
  const context = await read(actor);
  const account = await openAccount(context, reference, 'name');
  const visible = await visibleBindings(context, account);
  const { scopeId } = t.roleBindings;
  const { rows, ...next } = await fetchPage(parseInput(pageQuerySchema, query), {
    identity: ['project-roles', account.uid],
    columns: [scopeId],
    query: context.db.selectDistinct({ scopeId }).from(t.roleBindings),
    where: visible,
  });
  const ids = rows.map((row) => row.scopeId);
  const bindingsOf = await roleBindingsOf(context, 'serviceAccount', [account.uid], ids);
  const nameOf = await scopeNames(context, ids);
  const rolesIn = (id: string): string[] => bindingsOf(account.uid, id).map(({ role }) => role);
  return {
    projectRoles: ids.map((id) => ({ projectId: id, projectName: nameOf(id), roles: rolesIn(id) })),
    ...next,
  };
}

/** With the account's `etag` as of the same read, for an edit to start from. */
export async function getProjectRoles(
  actor: Actor,
  reference: string,
  projectId: string,
): Promise<ProjectRoles & { etag: string }> {
  const context = await read(actor);
  const account = await openAccount(context, reference, 'name');
  const visible = await visibleBindings(context, account);
  const hasRoles = await findRow(context.db, 'roleBindings', { scopeId: projectId }, visible);
  // A project where it holds nothing is shown only to a caller who may see that project.
  if (!hasRoles) await openProject(context, projectId);
  const roles = hasRoles ? await rolesAt(context, accountAsSubject(account, projectId)) : [];
  const nameOf = await scopeNames(context, [projectId]);
  return { projectId, projectName: nameOf(projectId), roles, etag: etagOf(account) };
}

export function setProjectRoles(
  actor: Actor,
  reference: string,
  projectId: string,
  input: z.input<typeof setProjectRolesSchema>,
  precondition: Precondition = {},
): Promise<ProjectRoles> {
  return change(actor, async (context) => {
    const account = await openAccount(context, reference, 'name');
    const canEdit = (await abilitiesOn(context, account)).has('edit');
    if (!canEdit && !administers(context.grants, projectId)) {
      throw forbidden(
        'Changing these roles needs the right to manage the account, or iam.admin in the project.',
      );
    }
    const { roles } = parseInput(setProjectRolesSchema, input);
    if (account.scopeId !== actor.orgId) {
      throw conflict('PROJECT_ACCOUNT', 'A project account has roles only in its own project.');
    }
    const scoped = accountAsSubject(account, projectId);
    const before = isStorable(projectId) ? await rolesAt(context, scoped) : [];
    // The account's roles there already show the project to whoever may read it.
    const project = await (before.length > 0 ? findProject : openProject)(context, projectId);
    if (!project) throw notFound('Project');
    requireUnchanged(account, precondition);

    const attempt = {
      ...aboutAccount('account.project-roles.set', account),
      scopeId: projectId,
      before: { projectId, roles: before },
      after: { projectId, roles: roles.toSorted() },
    };
    if (!canEdit && roles.some((role) => !before.includes(role))) {
      const message = "You may take this account's roles in your project away, but not add to them.";
      throw new Refusal('PERMISSION_DENIED', message, attempt, 'roles');
    }
    await setRolesAt(context, scoped, roles, attempt);
    await saveAccount(context, account);
    return { result: { ...attempt.after, projectName: project.displayName }, operation: attempt };
  });
}

export async function removeProjectRoles(
  actor: Actor,
  reference: string,
  projectId: string,
  precondition: Precondition = {},
): Promise<void> {
  await setProjectRoles(actor, reference, projectId, { roles: [] }, precondition);
}
