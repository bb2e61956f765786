import { setImmediate as nextTurn } from 'node:timers/promises';
import { store, type Transaction } from '@/db';
import { setAccessBindings } from '@/lib/accounts/access-bindings/change';
import { createAccount } from '@/lib/accounts/create';
import { setProjectRoles } from '@/lib/accounts/project-roles';
import { updateAccount } from '@/lib/accounts/update';
import { AUDITOR_ROLE, OWNER_ROLE } from '@/lib/contract/grants';
import { DAY, MINUTE, timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { lockFor } from '@/lib/core/audit/change';
import { findOrganization } from '@/lib/core/context';
import { confirmAccess } from '@/lib/oversight/access-review';
import { now } from '@/lib/platform/runtime';
import { createApi, updateApi } from '@/lib/tenant/apis/manage';
import { inviteMember, removeMember } from '@/lib/tenant/members/manage';
import { principalOf } from '@/lib/tenant/members/records';
import { createOrganization } from '@/lib/tenant/organizations';
import { updatePolicy } from '@/lib/tenant/policy';
import { createProject } from '@/lib/tenant/projects';
import { setRoleBinding } from '@/lib/tenant/roles/holders';
import { createRole } from '@/lib/tenant/roles/roles';
import { SampleUse } from './history';
import { DEMO_ORGANIZATION, PERSONAS } from './personas';
import { SAMPLE_APIS, SAMPLE_DEFAULT_APIS, SAMPLE_REFUSAL } from './sample-apis';
import {
  SAMPLE_ACCOUNTS,
  SAMPLE_ADMIN,
  SAMPLE_LEAVER,
  SAMPLE_PROJECTS,
  SAMPLE_ROLES,
  SAMPLE_SHARES,
  SAMPLE_SPONSORS,
} from './sample-data';
import { askWithoutRole, STORIES, type Stage } from './stories';

const AGE_IN_DAYS = 300;

interface Step {
  at: number;
  by: Actor;
  run: (actor: Actor) => Promise<unknown>;
}

type Cast = Record<'owner' | 'admin' | 'developer' | 'leaver', Actor>;

async function enrol(
  system: Actor,
  { email, name }: { email: string; name: string },
  { projects, roles }: { projects: string[]; roles: string[] },
): Promise<Actor> {
  const member = await inviteMember(system, { email, name });
  for (const scopeId of projects) {
    await setRoleBinding(system, { subject: { type: 'member', id: member.id }, scopeId, roles });
  }
  return {
    orgId: system.orgId,
    principal: principalOf(member),
    origin: { via: 'console', address: '198.51.100.24' },
  };
}

function accountSteps(cast: Cast, use: SampleUse): Step[] {
  const today = now();
  const { orgId } = cast.owner;
  const samples = Object.entries(SAMPLE_ACCOUNTS).flatMap(([home, accounts]) =>
    accounts.map((sample) => ({ home, sample })),
  );
  return samples.flatMap(({ home, sample: [id, displayName, state, slugs, description] }, index) => {
    const roles = slugs.split(' ').filter(Boolean);
    const adminMay =
      SAMPLE_ADMIN.projects.includes(home) && roles.every((role) => SAMPLE_ADMIN.roles.includes(role));
    // The minutes keep the accounts' times apart.
    const at = (daysAgo: number): number =>
      Math.round(today - daysAgo * DAY - (1 + ((index * 37) % 180)) * MINUTE);
    const steps: Step[] = [];
    const account = { orgId, id, uid: '', clientId: '', index };
    const stage: Stage = {
      id,
      on: (daysAgo, run, by) =>
        steps.push({ at: at(daysAgo), by: cast[by ?? (adminMay ? 'admin' : 'owner')], run }),
      time: (daysAgo) => timestamp(at(daysAgo)),
      used: (credentialId, from, to) => use.tokens(account, credentialId, at(from), at(to)),
      refused: (cause, from) => use.refusals(account, cause, at(from), at(0)),
    };
    const scope =
      home === 'organization'
        ? { scope: 'organization' as const, scopeId: orgId }
        : { scope: 'project' as const, scopeId: home };
    const labels = {
      env: index % 5 === 4 ? 'staging' : 'production',
      team: home === 'organization' ? 'platform' : home,
    };
    stage.on(state === 'new' ? 1 : 150 + ((index * 53) % 140), async (actor) => {
      const { uid, clientId } = await createAccount(actor, {
        id,
        displayName,
        description,
        roles,
        labels,
        ...scope,
      });
      Object.assign(account, { uid, clientId });
    });
    STORIES[state](stage);
    if (id === SAMPLE_REFUSAL.accountId) askWithoutRole(stage, SAMPLE_REFUSAL.apiId);
    return steps;
  });
}

function ownerSteps({ owner, developer, leaver }: Cast): Step[] {
  const step = (daysAgo: number, run: Step['run']): Step => ({ at: now() - daysAgo * DAY, by: owner, run });
  const subject = { type: 'member' as const, id: developer.principal.id };
  return [
    ...SAMPLE_APIS.map((api, index) => step(148 - index * 2, (actor) => createApi(actor, api))),
    ...Object.entries(SAMPLE_DEFAULT_APIS).map(([id, defaultApi]) =>
      step(100, (actor) => updateAccount(actor, id, { defaultApi })),
    ),
    step(14, (actor) => updateApi(actor, 'storage', { tokenSeconds: 600 })),
    step(120, (actor) => setProjectRoles(actor, 'backup-runner', 'payments', { roles: ['db.admin'] })),
    ...Object.entries(SAMPLE_SHARES).map(([id, roleId]) =>
      step(60, (actor) => setAccessBindings(actor, id, { accessBindings: [{ roleId, subject }] })),
    ),
    step(20, (actor) => updatePolicy(actor, { maxCredentialHours: 330 * 24, reviewDays: 270 })),
    step(5, (actor) => removeMember(actor, leaver.principal.id)),
  ];
}

/** Each sponsor has reviewed the first of their accounts. */
function reviewSteps(cast: Cast): Step[] {
  return Object.entries(SAMPLE_SPONSORS).flatMap(([who, ids], index) => {
    const by = cast[who as keyof Cast];
    const sponsor = { type: 'member', id: by.principal.id } as const;
    const note = 'Still needed, with these roles.';
    return [
      ...ids.map((id): Step => ({
        at: now() - 140 * DAY,
        by: cast.owner,
        run: (actor) => updateAccount(actor, id, { sponsor }),
      })),
      ...ids.slice(0, 1).map((id): Step => ({
        at: now() - (21 + index) * DAY,
        by,
        run: (actor) => confirmAccess(actor, id, { note }),
      })),
    ];
  });
}

/** Goes through the same functions as real changes, so the sample obeys every rule and its chain verifies. */
async function tellStories(tx: Transaction, id: string, use: SampleUse): Promise<void> {
  const org = { ...DEMO_ORGANIZATION, id };
  const system = await createOrganization(tx, org, { via: 'system' }, now() - AGE_IN_DAYS * DAY);
  for (const [id, displayName] of Object.entries(SAMPLE_PROJECTS))
    await createProject(system, { id, displayName });
  for (const [slug, [description, ...permissions]] of Object.entries(SAMPLE_ROLES)) {
    await createRole(system, { slug, description, permissions });
  }
  const [owner, admin, developer, auditor] = PERSONAS;
  await enrol(system, auditor, { projects: [id], roles: [AUDITOR_ROLE] });
  const cast = {
    owner: await enrol(system, owner, { projects: [id], roles: [OWNER_ROLE] }),
    admin: await enrol(system, admin, SAMPLE_ADMIN),
    developer: await enrol(system, developer, { projects: ['storefront'], roles: ['storage.reader'] }),
    leaver: await enrol(system, SAMPLE_LEAVER, SAMPLE_LEAVER),
  };
  const steps = [...accountSteps(cast, use), ...ownerSteps(cast), ...reviewSteps(cast)];
  for (const { at, by, run } of steps.toSorted((a, b) => a.at - b.at)) {
    await run(await lockFor(tx, by, at));
    await nextTurn();
  }
}

/** `around` does more in the transaction that makes the organization. */
export async function seedSample(
  orgId: string,
  around = (_tx: Transaction, fill: () => Promise<void>): Promise<void> => fill(),
): Promise<void> {
  const use = new SampleUse();
  await store().transaction((tx) => around(tx, () => tellStories(tx, orgId, use)));
  await use.write();
}

export async function seedDemo(): Promise<void> {
  if (!(await findOrganization(store().reader, DEMO_ORGANIZATION.id))) await seedSample(DEMO_ORGANIZATION.id);
}
