import fc from 'fast-check';
import { changeAccessBindings, setAccessBindings } from '@/lib/accounts/access-bindings/change';
import { changeAccounts } from '@/lib/accounts/bulk';
import { createAccount } from '@/lib/accounts/create';
import { issueCredential } from '@/lib/accounts/credentials/issue';
import { revokeCredential } from '@/lib/accounts/credentials/revoke';
import { rotateCredential } from '@/lib/accounts/credentials/rotate';
import { deleteAccount } from '@/lib/accounts/delete';
import { restoreAccount } from '@/lib/accounts/deleted';
import { setProjectRoles } from '@/lib/accounts/project-roles';
import { updateAccount } from '@/lib/accounts/update';
import { applyConfig } from '@/lib/config/apply';
import { READING_ROLES } from '@/lib/contract/access-bindings';
import { ALL_AUTHENTICATED, TOKEN_CREATOR } from '@/lib/contract/constants';
import { ssoInputSchema } from '@/lib/contract/sso';
import { DAY, MINUTE } from '@/lib/contract/time';
import { systemActor, type Actor } from '@/lib/core/actor';
import { atomically } from '@/lib/core/audit/change';
import { bootstrap } from '@/lib/instance/bootstrap';
import { createApi, deleteApi, updateApi } from '@/lib/tenant/apis/manage';
import { inviteMember, updateMember } from '@/lib/tenant/members/manage';
import { principalOf } from '@/lib/tenant/members/records';
import { createProject } from '@/lib/tenant/projects';
import { setRoleBinding } from '@/lib/tenant/roles/holders';
import { createRole } from '@/lib/tenant/roles/roles';
import { storeConnection } from '@/lib/tenant/sso/settings';
import { accountActor } from '@/lib/tokens/verify';
import { clock } from '@/test/support/instance';
import { readTables, type Tables } from './escalation-oracle';

// A tenant is small, so that random choices often meet. An index picks among what exists when its step runs.

const PROJECTS = ['alpha', 'beta'];
const ROLES = ['reader', 'writer'];
const APIS = ['orders', 'ledger'];
const GROUPS = ['red', 'blue'];
/** Stored, and never called. */
const ISSUER = 'https://provider.invalid';

const often = <Value>(usual: fc.Arbitrary<Value>, rare: fc.Arbitrary<Value>) =>
  fc.oneof({ arbitrary: usual, weight: 3 }, rare);
const list = <Value>(item: fc.Arbitrary<Value>, minLength: number, maxLength = minLength) =>
  fc.array(item, { minLength, maxLength, size: 'max' });

const index = fc.nat(839);
const project = often(fc.constant('alpha'), fc.constant('beta'));
/** Null is the organization. */
const scope = fc.oneof(project, fc.constant(null));
const roles = fc.subarray([...ROLES, 'iam.admin']);
const anyRoles = fc.oneof({ arbitrary: roles, weight: 9 }, fc.constant(['org.owner']));
const callerRoles = often(
  fc.subarray(ROLES).map((held) => [...held, 'iam.admin']),
  roles,
);
const api = fc.constantFrom(...APIS);
const status = fc.constantFrom('active', 'disabled');
const lifetime = fc.constantFrom(null, 5 * MINUTE, DAY, 30 * DAY);
const allowedAddresses = fc.subarray(['10.0.0.0/8', '10.1.0.0/16', '10.1.1.1', '192.0.2.0/24'], {
  maxLength: 2,
});
const account = fc.record({ scope, roles, status, lifetime, allowedAddresses });
const binding = fc.record({
  roleId: fc.oneof(fc.constant(TOKEN_CREATOR), fc.constantFrom(...READING_ROLES, 'editor', 'admin')),
  type: fc.oneof(fc.constant('serviceAccount'), fc.constantFrom('member', 'member', 'group', 'system')),
  who: index,
});

type ValueOf<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;

const pick = <Item>(items: Item[], at: number) => items[at % items.length];
const expiry = (milliseconds: number | null) => (milliseconds === null ? null : clock.in(milliseconds));

/** In an order that no random id decides, so that a seed always gives the same run. */
const accountsOf = ({ accounts }: Tables) =>
  accounts.filter(({ deletedAt }) => !deletedAt).sort((a, b) => a.id.localeCompare(b.id));
const membersOf = ({ members }: Tables) => members.toSorted((a, b) => a.name.localeCompare(b.name));

function accountInput(orgId: string, id: string, { scope, lifetime, ...fields }: ValueOf<typeof account>) {
  const place = { scope: scope ? 'project' : 'organization', scopeId: scope ?? orgId };
  return { id, displayName: id, ...place, ...fields, expiresAt: expiry(lifetime) };
}

function bindingInput(tables: Tables, { roleId, type, who }: ValueOf<typeof binding>) {
  const ids = {
    serviceAccount: accountsOf(tables).map(({ uid }) => uid),
    member: membersOf(tables).map(({ id }) => id),
    group: GROUPS,
    system: [ALL_AUTHENTICATED],
  };
  return { roleId: type === 'system' ? 'viewer' : roleId, subject: { type, id: pick(ids[type], who) } };
}

export const tenants = fc.record({
  members: list(fc.record({ scope: often(fc.constant(null), project), roles: callerRoles }), 4),
  groups: list(fc.record({ scope, roles }), GROUPS.length),
  accounts: list(fc.record({ account, project, projectRoles: roles }), 6),
  shares: list(fc.record({ on: index, binding }), 6, 12),
});

export async function buildTenant(orgId: string, plan: ValueOf<typeof tenants>) {
  await bootstrap({ org: orgId });
  const system = systemActor(orgId, { via: 'cli' });
  await atomically(system, async (actor) => {
    await storeConnection(
      actor,
      ssoInputSchema.parse({ issuer: ISSUER, clientId: 'id', clientSecret: 'secret' }),
    );
    for (const id of PROJECTS) await createProject(actor, { id });
    for (const slug of ROLES) await createRole(actor, { slug });
    for (const id of APIS) await createApi(actor, { id, audience: id, roles: ['writer'] });
    for (const [n, { scope, roles }] of plan.members.entries()) {
      await inviteMember(actor, { email: `member-${n}@example.com`, scopeId: scope ?? orgId, roles });
    }
    for (const [n, { scope, roles }] of plan.groups.entries()) {
      await setRoleBinding(actor, {
        subject: { type: 'group', id: GROUPS[n] },
        scopeId: scope ?? orgId,
        roles,
      });
    }
    for (const [n, { account, project, projectRoles }] of plan.accounts.entries()) {
      const { uid } = await createAccount(actor, accountInput(orgId, `account-${n}`, account));
      await issueCredential(actor, uid);
      if (!account.scope) await setProjectRoles(actor, uid, project, { roles: projectRoles });
    }
  });
  const tables = await readTables(orgId);
  for (const { on, binding } of plan.shares) {
    const deltas = [{ action: 'ADD', accessBinding: bindingInput(tables, binding) }];
    await changeAccessBindings(system, pick(accountsOf(tables), on).uid, { deltas });
  }
}

const callers = fc.record({
  kind: fc.constantFrom('member', 'member', 'account', 'narrowed'),
  who: index,
  groups: fc.subarray(GROUPS, { maxLength: 1 }),
  narrowing: fc.record({ roles: callerRoles, projectId: scope }),
});

/** The account that holds `org.owner` calls only with a token narrowed to less. */
export function callerOf(tables: Tables, { kind, who, groups, narrowing }: ValueOf<typeof callers>): Actor {
  const origin = { via: 'api' } as const;
  if (kind === 'member') {
    const principal = principalOf(pick(membersOf(tables), who));
    return {
      orgId: tables.orgId,
      principal,
      origin,
      groups: { issuer: ISSUER, names: groups, overage: false },
    };
  }
  const isOwner = ({ uid }: { uid: string }) =>
    tables.roleBindings.some(({ subjectId, role }) => subjectId === uid && role === 'org.owner');
  const live = accountsOf(tables);
  const self = pick(
    kind === 'narrowed' && who % 2 ? [...live.filter(isOwner), ...live].slice(0, 1) : live,
    who,
  );
  return { ...accountActor(self, origin), ...((kind === 'narrowed' || isOwner(self)) && { narrowing }) };
}

interface Turn {
  actor: Actor;
  tables: Tables;
  /** The account that the step aims at. */
  uid: string;
  /** Not yet the name of anything. */
  name: string;
}

function step<Input>(
  kind: string,
  weight: number,
  input: fc.Arbitrary<Input>,
  run: (turn: Turn, input: Input) => Promise<unknown>,
) {
  const arbitrary = fc.record({ caller: callers, target: index, input }).map((chosen) => ({
    ...chosen,
    kind,
    run: (actor: Actor, tables: Tables, name: string) =>
      run({ actor, tables, name, uid: pick(accountsOf(tables), chosen.target).uid }, chosen.input),
  }));
  return { weight, arbitrary };
}

function newestCredential({ tables, uid }: Turn) {
  const own = tables.credentials.filter(({ accountUid }) => accountUid === uid);
  return own.sort((a, b) => b.createdAt - a.createdAt)[0]?.id ?? 'none';
}

const update = ({ actor, uid }: Turn, input: object) => updateAccount(actor, uid, input);
const nothing = fc.constant(null);

export const steps = fc.oneof(
  step('create', 2, fc.tuple(account, anyRoles), ({ actor, name }, [fields, roles]) =>
    createAccount(actor, accountInput(actor.orgId, name, { ...fields, roles })),
  ),
  step('set roles', 3, fc.record({ roles: anyRoles }), update),
  step('set status', 4, fc.record({ status }), update),
  step('set expiry', 4, lifetime, (turn, lifetime) => update(turn, { expiresAt: expiry(lifetime) })),
  step('set addresses', 4, fc.record({ allowedAddresses }), update),
  step('set several', 2, fc.record({ roles, status, allowedAddresses }), update),
  step('delete', 2, nothing, ({ actor, uid }) => deleteAccount(actor, uid)),
  step('restore', 4, index, ({ actor, uid, tables }, which) => {
    const deleted = tables.accounts
      .filter(({ deletedAt }) => deletedAt)
      .sort((a, b) => a.id.localeCompare(b.id));
    return restoreAccount(actor, pick(deleted, which)?.uid ?? uid);
  }),
  step('set project roles', 3, fc.tuple(project, roles), ({ actor, uid }, [id, roles]) =>
    setProjectRoles(actor, uid, id, { roles }),
  ),
  step('issue', 4, nothing, ({ actor, uid }) => issueCredential(actor, uid)),
  step('rotate', 3, fc.constantFrom(0, 3600), (turn, overlapSeconds) =>
    rotateCredential(turn.actor, turn.uid, newestCredential(turn), { overlapSeconds }),
  ),
  step('revoke', 1, nothing, (turn) => revokeCredential(turn.actor, turn.uid, newestCredential(turn))),
  step('set bindings', 3, list(binding, 0, 2), ({ actor, uid, tables }, bindings) =>
    setAccessBindings(actor, uid, { accessBindings: bindings.map((one) => bindingInput(tables, one)) }),
  ),
  step(
    'change bindings',
    4,
    list(fc.tuple(fc.constantFrom('ADD', 'ADD', 'REMOVE'), binding), 1, 2),
    ({ actor, uid, tables }, changes) =>
      changeAccessBindings(actor, uid, {
        deltas: changes.map(([action, one]) => ({ action, accessBinding: bindingInput(tables, one) })),
      }),
  ),
  step(
    'bulk',
    2,
    fc.tuple(fc.constantFrom('enable', 'enable', 'enable', 'disable', 'delete'), index),
    ({ actor, uid, tables }, [action, other]) =>
      changeAccounts(actor, { action, ids: [...new Set([uid, pick(accountsOf(tables), other).uid])] }),
  ),
  step(
    'bind roles',
    1,
    fc.tuple(fc.constantFrom('member', 'group'), index, scope, anyRoles),
    ({ actor, tables }, [type, who, scope, roles]) =>
      setRoleBinding(actor, {
        subject: bindingInput(tables, { roleId: 'viewer', type, who }).subject,
        scopeId: scope ?? actor.orgId,
        roles,
      }),
  ),
  step(
    'apply',
    6,
    fc.record(
      { roles, status, allowedAddresses, isKeyed: fc.boolean(), bindings: list(binding, 0, 2), project },
      { requiredKeys: [] },
    ),
    ({ actor, uid, tables, name }, { isKeyed, bindings, project, ...fields }) => {
      const declared = {
        id: accountsOf(tables).find((account) => account.uid === uid)?.id,
        ...(project ? { projectRoles: [{ projectId: project, roles: fields.roles ?? [] }] } : fields),
        credentials: isKeyed ? [{ type: 'federation', issuer: ISSUER, subject: name }] : undefined,
        accessBindings: bindings?.map((one) => bindingInput(tables, one)),
      };
      return applyConfig(actor, { config: { name: 'file', serviceAccounts: [declared] } });
    },
  ),
  step('set default API', 2, fc.record({ defaultApi: fc.constantFrom(...APIS, 'unknown', null) }), update),
  step('register an API', 1, nothing, ({ actor, name }) =>
    createApi(actor, { id: name, audience: name, roles: ROLES }),
  ),
  step('edit an API', 1, api, ({ actor }, id) => updateApi(actor, id, { roles: ROLES })),
  step('delete an API', 1, api, ({ actor }, id) => deleteApi(actor, id)),
  step('invite', 1, fc.tuple(scope, anyRoles), ({ actor, name }, [scope, roles]) =>
    inviteMember(actor, { email: `${name}@example.com`, scopeId: scope ?? actor.orgId, roles }),
  ),
  step("change a member's email", 1, index, ({ actor, tables, name }, who) =>
    updateMember(actor, pick(membersOf(tables), who).id, { email: `${name}@example.com` }),
  ),
);
