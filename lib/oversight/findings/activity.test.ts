import { beforeEach, expect, test } from 'vitest';
import { flushUsage } from '@/lib/accounts/usage/flush';
import { DAY, HOUR } from '@/lib/contract/time';
import { ok, requestToken, tokenFor } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { listFindings } from './list';

useInstance();
let org: Tenant;
beforeEach(async () => {
  org = await createTenant();
});

async function found(kind: string) {
  await flushUsage();
  return (await listFindings(org.system, { kind })).findings;
}

async function withSecret(days: number, fields = {}) {
  const account = await org.account(fields);
  const { clientSecret } = await ok(
    org.owner.post(`${account.path}/credentials`, { expiresAt: clock.in(days * DAY) }),
  );
  return { ...account, clientSecret };
}

test('a client that fails every hour on an expired secret is a finding, until it works or stops', async () => {
  const account = await withSecret(1);
  async function fail(times: number) {
    for (let n = 0; n < times; n++) {
      clock.advance(HOUR);
      expect((await requestToken(account)).status).toBe(401);
      await flushUsage();
    }
  }
  clock.advance(7 * DAY);
  await fail(4);
  expect(await found('client_refused')).toEqual([]);
  await fail(1);
  expect(await found('client_refused')).toMatchObject([
    {
      serviceAccountId: account.id,
      message: 'A client keeps being refused, because its credential has expired.',
    },
  ]);
  clock.advance(25 * HOUR);
  expect(await found('client_refused')).toEqual([]);

  await fail(5);
  const { clientSecret } = await ok(org.owner.post(`${account.path}/credentials`));
  clock.advance(1);
  await tokenFor({ ...account, clientSecret });
  expect(await found('client_refused')).toHaveLength(1);
  clock.advance(2 * HOUR);
  expect(await found('client_refused')).toEqual([]);
});

test('a role is unused after 90 days with no token for an API that lists it, and only if that can be known', async () => {
  for (const [id, role] of Object.entries({ files: 'storage.reader', database: 'db.admin' }))
    await ok(org.owner.post('/apis', { id, audience: id, roles: [role] }));
  // No API lists storage.writer.
  const roles = ['storage.reader', 'storage.writer', 'db.admin'];
  const [known, unknowable] = [await withSecret(200, { roles }), await withSecret(200, { roles })];
  clock.advance(90 * DAY - 1);
  await tokenFor(known, { audience: 'files' });
  await tokenFor(unknowable, { audience: 'urn:unregistered' });
  expect(await found('role_unused')).toEqual([]);
  clock.advance(1);
  expect(await found('role_unused')).toMatchObject([{ serviceAccountId: known.id, role: 'db.admin' }]);
  await tokenFor(known, { audience: 'database' });
  expect(await found('role_unused')).toEqual([]);
});

test('a role becomes unused on its day, though the account was last reviewed while it was young and in use', async () => {
  await ok(org.owner.post('/apis', { id: 'database', audience: 'database', roles: ['db.admin'] }));
  const account = await withSecret(200, { roles: ['db.admin'] });
  clock.advance(60 * DAY);
  await tokenFor(account);
  await flushUsage();
  await ok(org.owner.patch(account.path, { description: 'Reviewed again on day 60' }));
  expect(await found('role_unused')).toEqual([]);
  clock.advance(30 * DAY);
  expect(await found('role_unused')).toMatchObject([{ serviceAccountId: account.id, role: 'db.admin' }]);
});
