import { createLocalJWKSet, decodeJwt, jwtVerify } from 'jose';
import { beforeEach, expect, test } from 'vitest';
import { HOUR } from '@/lib/contract/time';
import {
  everyPage,
  ok,
  outcome,
  requestToken,
  send,
  tokenFor,
  withToken,
  type Api,
} from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';

useInstance();
let org: Tenant;
beforeEach(async () => {
  org = await createTenant();
});

const setPolicy = (changes: object) => ok(org.owner.patch('/policy', changes));

test("the defaults are the contract's, and a lowered cap takes the default lifetime with it", async () => {
  const defaults = await ok(org.owner.get('/policy'));
  expect(defaults).toEqual({
    defaultCredentialHours: 2160,
    maxCredentialHours: 8766,
    requireRegisteredApis: false,
    reviewDays: null,
    requireSponsor: false,
    sendMail: true,
    accessTokenSeconds: 900,
    allowOrganizationScope: true,
    allowClientSecrets: true,
    tokenAlgorithm: 'ES256',
  });
  const after = { ...defaults, defaultCredentialHours: 24, maxCredentialHours: 24 };
  expect(await setPolicy({ maxCredentialHours: 24 })).toEqual(after);
  const { operations } = await ok(org.owner.get('/operations?action=policy.update'));
  expect(operations).toMatchObject([{ before: defaults, after }]);
});

test('a value that cannot hold is refused by name', async () => {
  for (const [field, value] of Object.entries({
    defaultCredentialHours: 8767,
    maxCredentialHours: 0,
    accessTokenSeconds: 1.5,
    allowClientSecrets: 'false',
    tokenAlgorithm: 'HS256',
    colour: 'red',
  })) {
    expect(await outcome(org.owner.patch('/policy', { [field]: value }))).toBe(
      `400 INVALID_ARGUMENT ${field}`,
    );
  }
});

test('credentials follow it at issue and at rotation, and those that exist go on working', async () => {
  const machine = await org.machine();
  // A secret that has a live successor cannot be rotated again.
  let newest = machine.credentialId;
  const paths = [
    (body = {}) => org.owner.post(`${machine.path}/credentials`, body),
    async (body = {}) => {
      const rotation = { overlapSeconds: 60, ...body };
      const reply = await org.owner.post(`${machine.path}/credentials/${newest}/rotate`, rotation);
      if (reply.status === 201) newest = reply.body.id;
      return reply;
    },
  ];
  await setPolicy({ maxCredentialHours: 24, defaultCredentialHours: 2 });
  for (const make of paths) {
    expect((await ok(make())).expiresAt).toBe(clock.in(2 * HOUR));
    expect(await outcome(make({ expiresAt: clock.in(24 * HOUR + 1) }))).toBe(
      '403 POLICY_VIOLATION expiresAt',
    );
    expect(await outcome(make({ expiresAt: clock.in(24 * HOUR) }))).toBe('201');
  }
  await setPolicy({ allowClientSecrets: false });
  for (const make of paths) expect(await outcome(make())).toBe('403 POLICY_VIOLATION type');
  expect(await outcome(paths[1]({ overlapSeconds: 0 }))).toBe('403 POLICY_VIOLATION type');
  expect((await requestToken(machine)).status).toBe(200);
});

test('organization scope can be closed to new accounts', async () => {
  await setPolicy({ allowOrganizationScope: false });
  const create = (scope: string, scopeId: string) =>
    outcome(org.owner.post('/service-accounts', { displayName: 'job', scope, scopeId }));
  expect([
    await create('organization', org.id),
    await create('project', org.id),
    await create('project', 'alpha'),
  ]).toEqual(['403 POLICY_VIOLATION scope', '400 INVALID_ARGUMENT scopeId', '201']);
});

test('the next token has the new lifetime', async () => {
  await setPolicy({ accessTokenSeconds: 60 });
  const { access_token, expires_in } = await ok(requestToken(org.root));
  const { iat, exp } = decodeJwt(access_token);
  expect([expires_in, Number(exp) - Number(iat)]).toEqual([60, 60]);
});

test('a new algorithm signs at once, and the old key is published while its tokens can last', async () => {
  const keySet = () => ok(send('GET', `/orgs/${org.id}/jwks`));
  await setPolicy({ accessTokenSeconds: 43_200 });
  const tokens = [await tokenFor(org.root)];
  for (const tokenAlgorithm of ['RS256', 'ES256']) {
    await setPolicy({ tokenAlgorithm });
    tokens.push(await tokenFor(org.root));
  }
  clock.advance(12 * HOUR - 1000);
  const [keys, algorithms] = [createLocalJWKSet(await keySet()), [] as string[]];
  for (const token of tokens) {
    algorithms.push((await jwtVerify(token, keys, { issuer: org.issuer })).protectedHeader.alg);
    expect([(await org.introspect(token)).active, (await withToken(token).get('/me')).status]).toEqual([
      true,
      200,
    ]);
  }
  expect(algorithms).toEqual(['ES256', 'RS256', 'ES256']);
  clock.advance(1000);
  expect((await keySet()).keys).toMatchObject([{ alg: 'ES256' }]);
});

test('violations are listed for the policy or a proposed one, among the accounts that the caller sees', async () => {
  const admin = await org.machine({ id: 'long', roles: ['iam.admin'] });
  const { path } = await org.account({ id: 'short', scopeId: 'beta' });
  await ok(org.owner.post(`${path}/credentials`, { expiresAt: clock.in(24 * HOUR) }));
  const revoked = await org.machine({ id: 'revoked' });
  await ok(org.owner.delete(`${revoked.path}/credentials/${revoked.credentialId}`));
  const list = (query: string, api: Api = org.owner) =>
    everyPage(api, `/policy/violations?pageSize=1&${query}`, 'violations');
  const ids = async (query: string, api?: Api) => (await list(query, api)).map((v) => v.serviceAccountId);

  expect(await ids('')).toEqual([]);
  expect(await ids('allowClientSecrets=false')).toEqual(['bootstrap', 'long', 'short']);
  expect(await list('allowOrganizationScope=false')).toMatchObject([
    {
      serviceAccountId: 'bootstrap',
      messages: ['This is an organization account. Policy allows only project accounts.'],
    },
  ]);
  await setPolicy({ maxCredentialHours: 24 });
  expect(await ids('')).toEqual(['bootstrap', 'long']);
  expect(await ids('maxCredentialHours=87660')).toEqual([]);
  expect(await list('', admin.api)).toMatchObject([
    { serviceAccountId: 'long', messages: [expect.stringContaining('Policy allows 1 day')] },
  ]);
});
