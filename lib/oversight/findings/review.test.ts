import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setAccessBindings } from '@/lib/accounts/access-bindings/change';
import { createAccount } from '@/lib/accounts/create';
import { issueCredential } from '@/lib/accounts/credentials/issue';
import { revokeCredential } from '@/lib/accounts/credentials/revoke';
import { updateAccount } from '@/lib/accounts/update';
import { flushUsage } from '@/lib/accounts/usage/flush';
import { recordUse } from '@/lib/accounts/usage/last-use';
import { FINDING_KINDS, SEVERITIES, TOKEN_CREATOR } from '@/lib/contract/constants';
import type { Finding } from '@/lib/contract/findings';
import { DAY, HOUR } from '@/lib/contract/time';
import { systemActor, type Actor } from '@/lib/core/actor';
import { read } from '@/lib/core/context';
import { cleanUp } from '@/lib/instance/jobs/clean-up';
import { isKeywardError } from '@/lib/platform/errors';
import { inviteMember, removeMember } from '@/lib/tenant/members/manage';
import { principalOf } from '@/lib/tenant/members/records';
import { updatePolicy } from '@/lib/tenant/policy';
import { setRoleBinding } from '@/lib/tenant/roles/holders';
import { readTables, type Tables } from '@/test/callers/escalation-oracle';
import { buildTenant, callerOf, steps, tenants } from '@/test/callers/escalation-steps';
import { clock, useInstance } from '@/test/support/instance';
import { confirmAccess } from '../access-review';
import { ReviewClock } from './clock';
import { gatherEvidence } from './evidence';
import { findingMessage } from './facts';
import { listFindings } from './list';
import { getOverview } from './overview';
import { expiriesOf, findingsOf, type Detected } from './rules';
import { snoozeFinding } from './snooze';

useInstance();

const pick = <Item>(items: Item[], at: number) => items[at % items.length];
const sortedBy = <Item>(items: Item[], key: (item: Item) => string) =>
  items.toSorted((a, b) => key(a).localeCompare(key(b)));

/** What an index picks, in an order that no random id decides. */
function choose({ orgId, ...tables }: Tables, at: number) {
  const accounts = sortedBy(tables.accounts, ({ id }) => id);
  const account = pick(accounts, at);
  const credentials = tables.credentials.filter(({ accountUid }) => accountUid === account.uid);
  const members = sortedBy(tables.members, ({ name }) => name);
  return {
    at,
    orgId,
    system: systemActor(orgId, { via: 'cli' }),
    uid: account.uid,
    credentialId: credentials.sort((a, b) => a.createdAt - b.createdAt).at(-1)?.id ?? 'none',
    member: pick(members, at),
    borrower:
      at % 5 < 2
        ? { type: 'member', id: pick(members, at + 1).id }
        : { type: 'serviceAccount', id: pick(accounts, at + 1).uid },
  };
}

/** What the escalation steps never do. */
const EVENTS: Record<string, (chosen: ReturnType<typeof choose>) => Promise<unknown>> = {
  async 'a member opens ways in and loses roles'({ system, orgId, uid, member, borrower }) {
    const subject = { type: 'member', id: member.id };
    const give = (roles: string[]) => setRoleBinding(system, { subject, scopeId: orgId, roles });
    const maker: Actor = { orgId, principal: principalOf(member), origin: { via: 'console' } };
    await give(['iam.admin', 'reader', 'writer']);
    await setAccessBindings(maker, uid, { accessBindings: [{ roleId: TOKEN_CREATOR, subject: borrower }] });
    await issueCredential(maker, uid, { expiresAt: clock.in(200 * DAY) });
    await give([]);
  },
  'a member leaves': async ({ system, member, at }) => at % 3 === 0 && removeMember(system, member.id),
  'a leak': ({ system, uid, credentialId }) => revokeCredential(system, uid, credentialId, { leaked: true }),
  'a policy': ({ system, at }) =>
    updatePolicy(system, { maxCredentialHours: pick([500, 8000], at), allowOrganizationScope: at % 3 > 0 }),
  async 'a use'({ orgId, uid, credentialId }) {
    recordUse({ orgId, accountUid: uid, credentialId, at: clock.time, address: undefined });
    await flushUsage();
  },
  async 'a snooze'({ system, uid }) {
    const { findings } = await listFindings(system, { serviceAccountId: uid });
    for (const { id } of findings)
      await snoozeFinding(system, id, { reason: 'Known', until: clock.in(9 * DAY) });
  },
  async 'a sponsor reviews'({ system, orgId, uid, member, at }) {
    await updatePolicy(system, { reviewDays: pick([10, 40], at), requireSponsor: at % 3 === 0 });
    await updateAccount(system, uid, { sponsor: { type: 'member', id: member.id } });
    await confirmAccess({ orgId, principal: principalOf(member), origin: { via: 'console' } }, uid);
  },
  'a clean-up': cleanUp,
};

const turns = fc.record({
  step: steps,
  bySystem: fc.boolean(),
  event: fc.constantFrom(...Object.keys(EVENTS)),
  at: fc.nat(839),
  wait: fc.constantFrom(HOUR, HOUR, DAY, 6 * DAY, 20 * DAY),
});

const lineOf = (
  uid: string,
  {
    kind,
    severity,
    action,
    credentialId,
    message,
  }: Omit<Detected, 'facts'> & Pick<Finding, 'kind' | 'message'>,
) => [uid, kind, severity, action, credentialId ?? '', message].join(' ');

/** From the accounts as they are now, with nothing that an earlier review stored. */
async function fromScratch(actor: Actor, accounts: Tables['accounts']) {
  const context = await read(actor);
  const cases = [];
  for await (const evidence of gatherEvidence(context, accounts))
    cases.push({ ...evidence, policy: context.policy, clock: new ReviewClock(clock.time) });
  return {
    lines: cases
      .flatMap((about) =>
        [...findingsOf(about)].map((one) =>
          lineOf(about.account.uid, { ...one, kind: one.facts.kind, message: findingMessage(one.facts) }),
        ),
      )
      .sort(),
    expiries: cases.flatMap(expiriesOf),
  };
}

async function expectCurrent(actor: Actor, accounts: Tables['accounts'], label: string) {
  const { findings } = await listFindings(actor, { pageSize: 500 });
  const { findings: snoozed } = await listFindings(actor, { pageSize: 500, snoozed: true });
  const { lines, expiries } = await fromScratch(actor, accounts);
  const stored = [...findings, ...snoozed].map((one) => lineOf(one.serviceAccountUid, one));
  expect(stored.sort(), label).toEqual(lines);
  for (const { snooze } of snoozed)
    expect(Date.parse(snooze?.until ?? ''), label).toBeGreaterThan(clock.time);

  const counts = (field: 'kind' | 'severity', names: readonly string[]) =>
    Object.fromEntries(names.map((name) => [name, findings.filter((one) => one[field] === name).length]));
  const overview = await getOverview(actor);
  expect(overview, label).toMatchObject({
    serviceAccountCount: accounts.length,
    findingsByKind: counts('kind', FINDING_KINDS),
    findingsBySeverity: counts('severity', SEVERITIES),
    snoozedFindingCount: snoozed.length,
  });
  const counted = overview.credentialsByExpiry.flatMap(({ within, count }) => Array(count).fill(within));
  expect(counted.sort(), label).toEqual(expiries.sort());
  return findings.map(({ kind }) => kind);
}

function unlessRefused(error: unknown) {
  if (!isKeywardError(error)) throw error;
}

test('after any changes and any wait, the stored findings and totals are those of a review from scratch', async () => {
  const seen = new Set<string>();
  let made = 0;
  const sequences = fc.array(turns, { minLength: 30, maxLength: 30 });
  const property = fc.asyncProperty(tenants, sequences, async (plan, sequence) => {
    const orgId = `tenant-${++made}`;
    await buildTenant(orgId, plan);
    const system = systemActor(orgId, { via: 'cli' });
    const inAlpha: Actor = { ...system, narrowing: { roles: ['iam.admin'], projectId: 'alpha' } };
    // The tenant's own credentials expire before they can count as unused.
    for (const id of ['account-0', 'account-1', 'account-2'])
      await issueCredential(system, id, { expiresAt: clock.in(300 * DAY) });
    let tables = await readTables(orgId);
    for (const [n, { step, bySystem, event, at, wait }] of sequence.entries()) {
      if (tables.accounts.every(({ deletedAt }) => deletedAt)) return;
      await step
        .run(bySystem ? system : callerOf(tables, step.caller), tables, `made-${n}`)
        .catch(unlessRefused);
      clock.advance(1);
      await EVENTS[event](choose(tables, at)).catch(unlessRefused);
      clock.advance(wait);
      tables = await readTables(orgId);
      const live = tables.accounts.filter(({ deletedAt }) => !deletedAt);
      const label = `turn ${n}: ${step.kind}, then ${event}`;
      for (const kind of await expectCurrent(system, live, label)) seen.add(kind);
      if (n % 10 === 9)
        await expectCurrent(
          inAlpha,
          live.filter(({ scopeId }) => scopeId === 'alpha'),
          label,
        );
    }
    // A random sequence seldom leaves a credential alone for 90 days, or removes its maker.
    await updatePolicy(system, { maxCredentialHours: 8000 });
    const { uid } = await createAccount(system, { displayName: 'idle', scope: 'project', scopeId: 'alpha' });
    const leaver = await inviteMember(system, { email: 'last@example.com', roles: ['iam.admin'] });
    await issueCredential({ ...system, principal: principalOf(leaver) }, uid, {
      expiresAt: clock.in(300 * DAY),
    });
    await removeMember(system, leaver.id);
    clock.advance(90 * DAY);
    const left = (await readTables(orgId)).accounts.filter(({ deletedAt }) => !deletedAt);
    for (const kind of await expectCurrent(system, left, 'after a quiet spell')) seen.add(kind);
  });
  await fc.assert(property, { seed: 6, numRuns: 5, unbiased: true, endOnFailure: true });
  // These two follow from token requests, which activity.test.ts makes.
  expect([...seen, 'client_refused', 'role_unused'].sort()).toEqual(FINDING_KINDS.toSorted());
}, 180_000);
