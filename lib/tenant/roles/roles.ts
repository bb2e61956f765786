import { and, eq, inArray, sql, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type Row } from '@/db';
import type { Action } from '@/lib/contract/actions';
import { ADMIN_ROLE, AUDITOR_ROLE, OWNER_ROLE } from '@/lib/contract/grants';
import { createRoleSchema, listRolesSchema, updateRoleSchema, type Role } from '@/lib/contract/roles';
import type { Page } from '@/lib/contract/routes/route';
import { timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import { overseesAny, read, type Context } from '@/lib/core/context';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { conflict, fieldError, notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { bytesIn, fetchPage } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import { matchesSearch, searchTextOf } from '@/lib/platform/search';
import { apiListsRole, apisWhere, requireUnused, usersOfBindings } from './usage';

type Definition = Pick<Role, 'slug' | 'description' | 'permissions'>;

const AUDITOR: Definition = {
  slug: AUDITOR_ROLE,
  description: 'Reads all that an administrator of its scope can, and changes nothing.',
  permissions: [],
};

export const BUILT_IN_ROLES: Definition[] = [
  {
    slug: OWNER_ROLE,
    description: 'Counts as every role, and manages the organization itself.',
    permissions: [],
  },
  { slug: ADMIN_ROLE, description: 'Manages the service accounts in its scope.', permissions: [] },
  AUDITOR,
];

export function roleRow(
  orgId: string,
  { slug, description, permissions }: Definition,
  createdAt: number,
  managedBy: string | null = null,
): Row<'roles'> {
  const searchText = searchTextOf(slug, description);
  return { orgId, slug, description, permissions, searchText, managedBy, createdAt };
}

function present(
  { org }: Context,
  { slug, description, permissions, managedBy, createdAt }: Row<'roles'>,
): Role {
  const builtIn =
    BUILT_IN_ROLES.some((role) => role.slug === slug) && (slug !== AUDITOR_ROLE || org.hasAuditorRole);
  return {
    slug,
    description,
    permissions,
    builtIn,
    managedBy,
    createdAt: timestamp(createdAt),
    selfLink: `/v1/iam/roles/${slug}`,
  };
}

export const aboutRole = (action: Action, slug: string): Attempt => ({
  action,
  target: { type: 'role', id: slug, name: slug },
});

/** An administrator sees every role, and anyone else those that they hold. */
function visible(context: Context): SQL | undefined {
  const { org, grants } = context;
  const held = [...new Set(grants.map(({ role }) => role))];
  return and(eq(t.roles.orgId, org.id), overseesAny(context) ? undefined : inArray(t.roles.slug, held));
}

async function openRole(context: Context, slug: string): Promise<Row<'roles'>> {
  const role = await findRow(context.db, 'roles', { slug }, visible(context));
  if (!role) throw notFound('Role');
  return role;
}

async function openForChange(context: Context, slug: string, action: Action): Promise<Row<'roles'>> {
  const role = await openRole(context, slug);
  requireOwnerInPerson(context, aboutRole(action, slug));
  if (present(context, role).builtIn)
    throw conflict('BUILT_IN_ROLE', `${slug} is built in, and stays as it is.`);
  return role;
}

export async function listRoles(
  actor: Actor,
  query: z.input<typeof listRolesSchema> = {},
): Promise<Page<'roles', Role>> {
  const { q, ...page } = parseInput(listRolesSchema, query);
  const context = await read(actor);
  const { rows, ...next } = await fetchPage(page, {
    identity: ['roles', actor.orgId, q],
    columns: [t.roles.slug],
    query: context.db.select().from(t.roles),
    sizes: context.db.select({ bytes: bytesIn(t.roles.permissions, t.roles.description) }).from(t.roles),
    where: and(visible(context), matchesSearch(t.roles.searchText, q)),
  });
  return { roles: rows.map((row) => present(context, row)), ...next };
}

export async function getRole(actor: Actor, slug: string): Promise<Role> {
  const context = await read(actor);
  return present(context, await openRole(context, slug));
}

export async function createRole(actor: Actor, input: z.input<typeof createRoleSchema>): Promise<Role> {
  const definition = parseInput(createRoleSchema, input);
  const attempt = { ...aboutRole('role.create', definition.slug), after: definition };
  return change(actor, async (context) => {
    const { db, org } = context;
    requireOwnerInPerson(context, attempt);
    // In any case: `Org.Owner` beside `org.owner` would fool people, and services that fold case.
    const isNamesake = sql`lower(${t.roles.slug}) = ${definition.slug.toLowerCase()}`;
    const taken = await findRow(db, 'roles', { orgId: org.id }, isNamesake);
    if (taken)
      throw fieldError('CONFLICT', 'ALREADY_EXISTS', 'slug', `The role ${taken.slug} already exists.`);
    const row = roleRow(org.id, definition, context.now);
    await db.insert(t.roles).values(row);
    return { result: present(context, row), operation: attempt };
  });
}

export function updateRole(
  actor: Actor,
  slug: string,
  input: z.input<typeof updateRoleSchema>,
): Promise<Role> {
  return change(actor, async (context) => {
    const before = await openForChange(context, slug, 'role.update');
    const { description = before.description, permissions = before.permissions } = parseInput(
      updateRoleSchema,
      input,
    );
    const row = roleRow(before.orgId, { slug, description, permissions }, before.createdAt, before.managedBy);
    await context.db
      .update(t.roles)
      .set(row)
      .where(and(eq(t.roles.orgId, row.orgId), eq(t.roles.slug, slug)));
    const result = present(context, row);
    return {
      result,
      operation: { ...aboutRole('role.update', slug), before: present(context, before), after: result },
    };
  });
}

export function deleteRole(actor: Actor, slug: string): Promise<void> {
  return change(actor, async (context) => {
    const { db, org } = context;
    const role = await openForChange(context, slug, 'role.delete');
    const isBound = eq(t.roleBindings.role, slug);
    requireUnused(`The role ${slug}`, await usersOfBindings(context, isBound));
    requireUnused(`The role ${slug}`, await apisWhere(context, apiListsRole(slug)));
    // What is left belongs to deleted accounts, which must not come back holding a later role of this name.
    await db.delete(t.roleBindings).where(and(eq(t.roleBindings.orgId, org.id), isBound));
    await db.delete(t.roles).where(and(eq(t.roles.orgId, org.id), eq(t.roles.slug, slug)));
    const before = present(context, role);
    // Its namesake is gone, so the built-in role can take the name.
    if (slug.toLowerCase() === AUDITOR_ROLE) {
      await db.insert(t.roles).values(roleRow(org.id, AUDITOR, context.now));
      await db.update(t.organizations).set({ hasAuditorRole: true }).where(eq(t.organizations.id, org.id));
    }
    return { result: undefined, operation: { ...aboutRole('role.delete', slug), before } };
  });
}
