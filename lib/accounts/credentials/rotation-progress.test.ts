import { expect, test } from 'vitest';
import { DAY, HOUR, SECOND } from '@/lib/contract/time';
import { ok, outcome, tokenFor } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant } from '@/test/support/tenant';
import { flushUsage } from '../usage/flush';

useInstance();

async function rotation(policy: object = {}) {
  const org = await createTenant();
  await ok(org.owner.patch('/policy', policy));
  const old = await org.machine();
  const path = `${old.path}/credentials/${old.credentialId}`;
  expect(await outcome(org.owner.get(`${path}/rotation`))).toBe('404 NOT_FOUND');
  const successor = await ok(org.owner.post(`${path}/rotate`, { overlapSeconds: (2 * DAY) / SECOND }));
  async function progress(wait = 0) {
    clock.advance(wait);
    await flushUsage();
    return ok(org.owner.get(`${path}/rotation`));
  }
  return { org, old, successor, progress, state: async (wait?: number) => (await progress(wait)).state };
}

test('a rotation waits for the successor, moves, goes quiet after an hour, and ends with the overlap', async () => {
  const { old, successor, progress, state } = await rotation();
  await tokenFor(old);
  expect(await state(DAY)).toBe('waiting');
  for (const secret of [old, successor, successor]) await tokenFor(secret);
  expect([await state(HOUR - 1), await state(1)]).toEqual(['moving', 'quiet']);
  await tokenFor(old);
  expect(await state()).toBe('moving');
  expect([await state(23 * HOUR - 1), await state(1)]).toEqual(['quiet', 'ended']);

  const { days, ...pair } = await progress();
  expect(pair).toMatchObject({ old: { successorId: successor.id }, successor: { id: successor.id } });
  expect(days.slice(-3, -1)).toMatchObject([{ old: 1, successor: 0 }, { successor: 2 }]);
  expect(days.at(-2).old + days.at(-1).old).toBe(2);
});

test('with long-lived tokens, the old secret is quiet only after two of their lifetimes', async () => {
  const { old, successor, state } = await rotation({ accessTokenSeconds: 7200 });
  for (const secret of [old, successor]) await tokenFor(secret);
  expect([await state(4 * HOUR - 1), await state(1)]).toEqual(['moving', 'quiet']);
});

test("the lifetime of an API's tokens counts too, once the account has had one", async () => {
  const { org, old, successor, state } = await rotation();
  await ok(org.owner.patch(old.path, { roles: ['db.admin'] }));
  for (const [id, tokenSeconds] of Object.entries({ called: 7200, uncalled: 43_200 }))
    await ok(org.owner.post('/apis', { id, audience: id, roles: ['db.admin'], tokenSeconds }));
  for (const secret of [old, successor]) await tokenFor(secret, { audience: 'called' });
  expect([await state(4 * HOUR - 1), await state(1)]).toEqual(['moving', 'quiet']);
});

test('when its successor is revoked, a secret waits for the next one, or else is warned of again', async () => {
  const { org, old, successor, progress } = await rotation();
  const pathOf = (id: string) => `${old.path}/credentials/${id}`;
  const warnings = async () => (await ok(org.owner.get('/findings?kind=credential_expiring'))).findings;
  const third = await ok(org.owner.post(`${pathOf(successor.id)}/rotate`, { overlapSeconds: 0 }));
  expect(await progress()).toMatchObject({ successor: { id: third.id } });
  expect(await warnings()).toEqual([]);

  await ok(org.owner.delete(pathOf(third.id)));
  expect(await outcome(org.owner.get(`${pathOf(old.credentialId)}/rotation`))).toBe('404 NOT_FOUND');
  expect(await warnings()).toMatchObject([{ credentialId: old.credentialId, action: 'rotate' }]);
});
