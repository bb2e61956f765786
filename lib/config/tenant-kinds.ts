import { and, eq } from 'drizzle-orm';
import { t } from '@/db';
import { deleteProject } from '@/lib/accounts/delete-project';
import type { Api } from '@/lib/contract/apis';
import { OBJECT_SCHEMAS, type Declared } from '@/lib/contract/config';
import type { Project } from '@/lib/contract/projects';
import type { Role, RoleBinding } from '@/lib/contract/roles';
import type { Page } from '@/lib/contract/routes/route';
import type { Actor } from '@/lib/core/actor';
import { aboutOrganization, type Attempt } from '@/lib/core/audit/refusal';
import { read, type Context } from '@/lib/core/context';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { notFound } from '@/lib/platform/errors';
import { eachPage, type PageRequest } from '@/lib/platform/paging';
import { aboutApi, createApi, deleteApi, updateApi } from '@/lib/tenant/apis/manage';
import { listApis } from '@/lib/tenant/apis/read';
import { updatePolicy } from '@/lib/tenant/policy';
import { aboutProject, createProject, isProject, listProjects, updateProject } from '@/lib/tenant/projects';
import { bindsSubject } from '@/lib/tenant/roles/bindings';
import { listRoleBindings, setRoleBinding } from '@/lib/tenant/roles/holders';
import { aboutRole, createRole, deleteRole, listRoles, updateRole } from '@/lib/tenant/roles/roles';
import { currentIssuer } from '@/lib/tenant/sso/connection';
import type { Kind } from './kind';

/* The kinds of object that only an owner may change. */

function asOwner(context: Context, attempt: Attempt): Attempt {
  requireOwnerInPerson(context, attempt);
  return attempt;
}

async function* pagesOf<Name extends string, Listed, Item>(
  name: Name,
  list: (page: PageRequest) => Promise<Page<Name, Listed>>,
  shape: (listed: Listed) => Item | [],
): AsyncGenerator<Item[]> {
  for await (const page of eachPage(name, (pageToken) => list({ pageSize: 200, pageToken })))
    yield page.flatMap(shape);
}

const policyKind: Kind<Declared<'policy'>> = {
  name: 'policy',
  section: 'policy',
  schema: OBJECT_SCHEMAS.policy,
  key: '',
  idOf: () => 'policy',
  async *list(actor) {
    const { policy, org } = await read(actor);
    yield [{ ...policy, managedBy: org.policyManagedBy }];
  },
  // Every organization has one.
  create: () => Promise.reject(notFound('Policy')),
  update: (actor, _current, changed) => updatePolicy(actor, changed),
  openClaim: (context) => asOwner(context, aboutOrganization('config.claim', context.org)),
  saveFile: ({ db, org }, _current, policyManagedBy) =>
    db.update(t.organizations).set({ policyManagedBy }).where(eq(t.organizations.id, org.id)),
};

const asProject = ({ id, displayName, managedBy }: Project): Declared<'projects'> => ({
  id,
  displayName,
  managedBy,
});

const projectKind: Kind<Declared<'projects'>> = {
  name: 'project',
  section: 'projects',
  schema: OBJECT_SCHEMAS.projects,
  key: 'id',
  idOf: ({ id }) => id,
  list: (actor) => pagesOf('projects', (page) => listProjects(actor, page), asProject),
  create: async (actor, item) => asProject(await createProject(actor, item)),
  update: async (actor, { id }, changed) => asProject(await updateProject(actor, id, changed)),
  remove: (actor, { id }) => deleteProject(actor, id),
  openClaim: (context, { id, displayName = id }) =>
    asOwner(context, aboutProject('config.claim', { id, displayName })),
  saveFile: ({ db, org }, { id }, managedBy) =>
    db.update(t.projects).set({ managedBy }).where(isProject(org.id, id)),
};

const asRole = ({ builtIn, createdAt, selfLink, ...fields }: Role): Declared<'roles'> => fields;

const roleKind: Kind<Declared<'roles'>> = {
  name: 'role',
  section: 'roles',
  schema: OBJECT_SCHEMAS.roles,
  key: 'slug',
  idOf: ({ slug }) => slug,
  list: (actor) =>
    pagesOf(
      'roles',
      (page) => listRoles(actor, page),
      (role: Role) => (role.builtIn ? [] : asRole(role)),
    ),
  create: async (actor, item) => asRole(await createRole(actor, item)),
  update: async (actor, { slug }, changed) => asRole(await updateRole(actor, slug, changed)),
  remove: (actor, { slug }) => deleteRole(actor, slug),
  openClaim: (context, { slug }) => asOwner(context, aboutRole('config.claim', slug)),
  saveFile: ({ db, org }, { slug }, managedBy) =>
    db
      .update(t.roles)
      .set({ managedBy })
      .where(and(eq(t.roles.orgId, org.id), eq(t.roles.slug, slug))),
};

const asApi = ({ checkUrl, createdAt, selfLink, ...fields }: Api): Declared<'apis'> => fields;

const apiKind: Kind<Declared<'apis'>> = {
  name: 'api',
  section: 'apis',
  schema: OBJECT_SCHEMAS.apis,
  key: 'id',
  fixed: ['audience'],
  idOf: ({ id }) => id,
  references: ({ roles, projectId }) => [
    ['roles', 'role', roles],
    ['projectId', 'project', [projectId]],
  ],
  list: (actor) => pagesOf('apis', (page) => listApis(actor, page), asApi),
  create: async (actor, { audience = '', roles = [], ...item }) =>
    asApi(await createApi(actor, { ...item, audience, roles })),
  update: async (actor, { id }, changed) => asApi(await updateApi(actor, id, changed)),
  remove: (actor, { id }) => deleteApi(actor, id),
  openClaim: (context, { id, displayName = id }) =>
    asOwner(context, aboutApi('config.claim', { id, displayName })),
  saveFile: ({ db, org }, { id }, managedBy) =>
    db
      .update(t.apis)
      .set({ managedBy })
      .where(and(eq(t.apis.orgId, org.id), eq(t.apis.id, id))),
};

type GroupRoles = Declared<'roleBindings'>;

/** Without the organization's id, so that a file fits any organization. */
const portable = ({ scopeId, ...item }: GroupRoles, orgId: string): GroupRoles =>
  scopeId === orgId || !scopeId ? item : { ...item, scopeId };

const asGroupRoles = (
  orgId: string,
  { subject, scopeId, roles, managedBy = null }: RoleBinding,
): GroupRoles => portable({ subject: { type: 'group', id: subject.id }, scopeId, roles, managedBy }, orgId);

async function setGroupRoles(
  actor: Actor,
  { subject, scopeId = actor.orgId, roles }: GroupRoles,
): Promise<GroupRoles> {
  return asGroupRoles(actor.orgId, await setRoleBinding(actor, { subject, scopeId, roles }));
}

const roleBindingKind: Kind<GroupRoles> = {
  name: 'roleBinding',
  section: 'roleBindings',
  schema: OBJECT_SCHEMAS.roleBindings,
  key: 'subject',
  idOf: ({ subject, scopeId }) => `${subject.id} in ${scopeId ?? 'the organization'}`,
  tidy: portable,
  references: ({ roles, scopeId }) => [
    ['roles', 'role', roles],
    ['scopeId', 'project', [scopeId]],
  ],
  isAbsence: ({ roles }) => roles.length === 0,
  list: (actor) =>
    pagesOf(
      'roleBindings',
      (page) => listRoleBindings(actor, { ...page, subjectType: 'group' }),
      // A file has no words for the groups of a former provider.
      (binding: RoleBinding) => (binding.subject.issuer ? [] : asGroupRoles(actor.orgId, binding)),
    ),
  create: setGroupRoles,
  update: (actor, current, changed) => setGroupRoles(actor, { ...current, ...changed }),
  remove: (actor, current) => setGroupRoles(actor, { ...current, roles: [] }),
  openClaim: (context, { subject: { id }, scopeId }) =>
    asOwner(context, { action: 'config.claim', target: { type: 'group', id, name: id }, scopeId }),
  async saveFile(context, { subject, scopeId = context.org.id }, managedBy) {
    const issuer = await currentIssuer(context);
    const isIt = bindsSubject(context.org.id, {
      subjectType: 'group',
      subjectId: subject.id,
      scopeId,
      issuer,
    });
    await context.db.update(t.roleBindings).set({ managedBy }).where(isIt);
  },
};

/** Each after those that it can refer to. Policy is first, so that it governs what the same file makes. */
export const TENANT_KINDS: Kind[] = [policyKind, projectKind, roleKind, apiKind, roleBindingKind];
