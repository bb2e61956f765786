import { eq } from 'drizzle-orm';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { store, t } from '@/db';
import { DAY, HOUR } from '@/lib/contract/time';
import type { DayOfUse, RefusedAttempt } from '@/lib/contract/usage';
import { cleanUp } from '@/lib/instance/jobs/clean-up';
import { INVALID_CLIENT, keyHolder, newKeyPair, present, told } from '@/test/support/assertions';
import { dumpDatabase } from '@/test/support/database-dump';
import { ok, outcome, requestToken, tokenFor, withToken, type Reply } from '@/test/support/http';
import { clock, instance, useInstance } from '@/test/support/instance';
import { LOOPBACK_EGRESS, startProvider } from '@/test/support/provider';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { generateSecret } from '../credentials/secret';
import { usageLimits } from './counter';
import { flushUsage, flushUsageInSpareTime } from './flush';
import { noteRefusal } from './refusals';

useInstance(LOOPBACK_EGRESS);
let org: Tenant;
beforeAll(async () => {
  org = await createTenant();
});

type Machine = Awaited<ReturnType<Tenant['machine']>>;

async function refusalsOf({ path }: { path: string }): Promise<RefusedAttempt[]> {
  await flushUsage();
  return (await ok(org.owner.get(`${path}/refusals`))).refusals;
}

async function useOf({ path }: { path: string }, days: number) {
  await flushUsage();
  const usage = await ok(org.owner.get(`${path}/usage?days=${days}`));
  return usage.days.map(({ tokens, refusals }: DayOfUse) => [tokens, refusals]);
}

/** The client hears nothing of the reason that the account's administrators are then given. */
async function reasonFor(account: { path: string }, attempt: Promise<Reply>) {
  expect(await told(attempt)).toBe(INVALID_CLIENT);
  const [newest] = await refusalsOf(account);
  expect(newest).toMatchObject({ address: '127.0.0.1', lastAt: clock.in(0), count: 1 });
  clock.advance(1);
  return newest;
}

const OBSTACLES: Record<string, (account: Machine) => Promise<unknown>> = {
  credential_revoked: ({ path, credentialId }) => ok(org.owner.delete(`${path}/credentials/${credentialId}`)),
  account_disabled: ({ path }) => ok(org.owner.patch(path, { status: 'disabled' })),
  address_not_allowed: ({ path }) => ok(org.owner.patch(path, { allowedAddresses: ['192.0.2.0/24'] })),
  async account_expired({ path }) {
    await ok(org.owner.patch(path, { expiresAt: clock.in(HOUR) }));
    clock.advance(HOUR);
  },
};

test.each(Object.keys(OBSTACLES))('%s is the reason for a secret and for a key alike', async (reason) => {
  const [machine, holder] = [await org.machine(), await keyHolder(org)];
  for (const account of [machine, holder]) await OBSTACLES[reason](account);
  expect(await reasonFor(machine, requestToken(machine))).toMatchObject({
    reason,
    credentialId: machine.credentialId,
  });
  expect(await reasonFor(holder, present(holder.sign()))).toMatchObject({
    reason,
    credentialId: holder.credentialId,
  });
});

test('an expired secret or key is told apart from a wrong one', async () => {
  clock.advance(-90 * DAY);
  const [machine, holder] = [await org.machine(), await keyHolder(org)];
  clock.advance(90 * DAY);
  expect((await reasonFor(machine, requestToken(machine))).reason).toBe('credential_expired');
  expect((await reasonFor(holder, present(holder.sign()))).reason).toBe('credential_expired');
  const wrongKey = holder.sign({}, newKeyPair().privateKey);
  expect((await reasonFor(holder, present(wrongKey))).reason).toBe('assertion_refused');
});

test('a wrong secret and a wrong client id are told apart, and what was sent is not kept', async () => {
  const machine = await org.machine();
  const clientSecret = generateSecret();
  expect(await reasonFor(machine, requestToken({ ...machine, clientSecret }))).toMatchObject({
    reason: 'unknown_secret',
    credentialId: null,
  });
  const swapped = requestToken({ ...machine, clientId: machine.id });
  expect((await reasonFor(machine, swapped)).reason).toBe('wrong_client_id');
  expect((await dumpDatabase()) + instance.log.join()).not.toContain(clientSecret);
});

test('an account with the longest id and a suffix in its client id has its refusals too', async () => {
  const id = 'a'.repeat(63);
  await ok(org.owner.delete((await org.account({ id })).path));
  const account = await org.account({ id });
  const attempt = requestToken({ ...account, clientSecret: 'wrong' });
  expect((await reasonFor(account, attempt)).reason).toBe('unknown_secret');
});

test('of several federation rules, the nearest names the claim that did not match and its value', async () => {
  const [platform, account] = [await startProvider(), await org.account()];
  const rule = (name: string, subject: string) => {
    const fields = {
      type: 'federation',
      name,
      issuer: platform.issuer,
      subject,
      claims: { repository_id: '7' },
    };
    return ok(org.owner.post(`${account.path}/credentials`, fields));
  };
  const { id } = await rule('shop', 'repo:acme/shop:*');
  clock.advance(1);
  await rule('blog', 'repo:acme/blog:*');
  const attempt = (repositoryId: string) =>
    present(
      platform.sign({ aud: org.issuer, sub: 'repo:acme/shop:x', repository_id: repositoryId }),
      account.clientId,
    );
  expect(await reasonFor(account, attempt('8\0'))).toMatchObject({
    reason: 'assertion_refused',
    credentialName: 'shop',
    message: 'The claim repository_id does not match. The token had "8\\u0000".',
  });
  await ok(org.owner.delete(`${account.path}/credentials/${id}`));
  expect(await reasonFor(account, attempt('7'))).toMatchObject({
    reason: 'credential_revoked',
    credentialId: id,
  });
});

test('a token that is used on the API from an address no longer allowed is a refusal', async () => {
  const machine = await org.machine();
  const api = withToken(await tokenFor(machine));
  await OBSTACLES.address_not_allowed(machine);
  expect((await api.get('/me')).status).toBe(401);
  expect(await refusalsOf(machine)).toMatchObject([{ reason: 'address_not_allowed' }]);
});

test('use is counted by day, across flushes, and days without any are zero', async () => {
  const machine = await org.machine();
  const fail = () => requestToken({ ...machine, clientSecret: 'wrong' });
  await tokenFor(machine);
  clock.advance(2 * DAY);
  for (let round = 0; round < 2; round++) {
    await Promise.all([tokenFor(machine), tokenFor(machine), fail(), fail(), fail()]);
    await Promise.all([flushUsage(), flushUsage()]);
  }
  expect(await useOf(machine, 3)).toEqual([
    [1, 0],
    [0, 0],
    [4, 6],
  ]);
  expect(await refusalsOf(machine)).toMatchObject([{ count: 6 }]);
  expect(await outcome(org.owner.get(`${machine.path}/usage?days=91`))).toBe('400 INVALID_ARGUMENT days');
});

test('on a busy server each tenant gets one turn of writes, oldest first, and the rest follows in spare time', async () => {
  const usual = { ...usageLimits };
  Object.assign(usageLimits, { turn: 2 });
  onTestFinished(() => void Object.assign(usageLimits, usual));
  const other = await createTenant();
  const users = [];
  for (const tenant of [org, org, org, org, org, other]) users.push({ tenant, ...(await tenant.machine()) });
  await flushUsage();
  for (const user of users) await tokenFor(user);
  const counted = () =>
    Promise.all(
      users.map(
        async ({ tenant, path }) => (await ok(tenant.owner.get(`${path}/usage?days=1`))).days[0].tokens,
      ),
    );

  let spin = setImmediate(function again() {
    spin = setImmediate(again);
  });
  await flushUsageInSpareTime().finally(() => clearImmediate(spin));
  expect(await counted()).toEqual([1, 1, 0, 0, 0, 1]);

  await tokenFor(users[4]);
  await flushUsageInSpareTime();
  await flushUsageInSpareTime();
  expect(await counted()).toEqual([1, 1, 1, 1, 2, 1]);
});

test('a flood is counted, keeps four rows, and crowds out no refusal of a real credential', async () => {
  const machine = await org.machine();
  await OBSTACLES.account_disabled(machine);
  const rowCount = async () => (await store().reader.select().from(t.refusals)).length;
  const before = await rowCount();
  for (let round = 0; round < 2; round++) {
    await flushUsage();
    for (let n = 0; n < 3000; n++)
      noteRefusal(machine.clientId, { reason: 'unknown_secret' }, `2001:db8::${round}:${n}`);
    for (let n = 0; n < 3000; n++) noteRefusal(`made-up-${n}@${org.id}.iam`, { reason: 'unknown_secret' });
  }
  await requestToken(machine);
  const reasons = (await refusalsOf(machine)).map(({ reason }) => reason);
  expect(reasons.sort()).toEqual(['account_disabled', ...Array(4).fill('unknown_secret')]);
  expect(await rowCount()).toBe(before + 5);
  expect(await useOf(machine, 1)).toEqual([[0, 6001]]);
});

test('clean-up drops refusals after 30 days, and counts after 90', async () => {
  const machine = await org.machine();
  await requestToken({ ...machine, clientSecret: 'wrong' });
  await flushUsage();
  async function keptAfter(wait: number) {
    clock.advance(wait);
    await cleanUp();
    const rowsIn = (table: typeof t.refusals | typeof t.accountDays) =>
      store().reader.select().from(table).where(eq(table.accountUid, machine.uid));
    return [(await rowsIn(t.refusals)).length, (await rowsIn(t.accountDays)).length];
  }
  expect([await keptAfter(30 * DAY), await keptAfter(1)]).toEqual([
    [1, 1],
    [0, 1],
  ]);
  expect([await keptAfter(59 * DAY), await keptAfter(2 * DAY)]).toEqual([
    [0, 1],
    [0, 0],
  ]);
  clock.advance(3 * DAY);
  await cleanUp();
  expect(await store().reader.select().from(t.scopeDays)).toEqual([]);
});

test('an issuer’s words in a refusal are stored, whatever they hold and however long', async () => {
  const account = await org.account();
  noteRefusal(account.clientId, { reason: 'assertion_refused', message: `a\0b\uD800${'c'.repeat(9000)}` });
  expect(await refusalsOf(account)).toMatchObject([{ message: 'a\uFFFDb\uFFFD'.padEnd(500, 'c') }]);
});
