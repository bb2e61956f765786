import fc from 'fast-check';
import { decodeProtectedHeader } from 'jose';
import { beforeEach, expect, test } from 'vitest';
import { audienceKey } from '@/lib/contract/apis';
import { MAX_TOKEN_SECONDS } from '@/lib/contract/policy';
import { HOUR, SECOND } from '@/lib/contract/time';
import { read } from '@/lib/core/context';
import { ok, outcome, send, tokenFor } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { currentKey, publicKeySet, publishedKeys } from '../signing-keys/key-set';
import { createApi, deleteApi } from './manage';

useInstance();
let org: Tenant;
beforeEach(async () => {
  org = await createTenant();
});

const ORDERS = { id: 'orders', audience: 'https://orders.example.com', roles: ['storage.reader'] };
const register = (fields = {}) => org.owner.post('/apis', { ...ORDERS, ...fields });

test('an API has defaults, is read by administrators, and each change is recorded', async () => {
  const api = await ok(register());
  expect(api).toEqual({
    ...ORDERS,
    displayName: 'orders',
    managedBy: null,
    description: '',
    projectId: null,
    tokenSeconds: null,
    tokenAlgorithm: null,
    tokenType: 'at+jwt',
    scopeClaim: 'roles',
    includePermissions: true,
    claims: {},
    checkUrl: `${org.issuer}/apis/orders/check`,
    createdAt: clock.in(0),
    selfLink: '/v1/iam/apis/orders',
  });
  const [admin, other] = [
    await org.machine({ roles: ['iam.admin'] }),
    await org.machine({ roles: ORDERS.roles }),
  ];
  expect(await ok(admin.api.get('/apis?q=ORDERS.example'))).toEqual({ apis: [api] });
  expect(await ok(admin.api.get('/apis?role=storage.reader'))).toEqual({ apis: [api] });
  expect(await ok(admin.api.get('/apis?role=storage'))).toEqual({ apis: [] });
  expect(await ok(other.api.get('/apis'))).toEqual({ apis: [] });
  expect((await ok(org.owner.patch('/apis/orders', { ...api, tokenSeconds: 60 }))).tokenSeconds).toBe(60);
  expect(await outcome(org.owner.patch('/apis/orders', { audience: 'other' }))).toBe(
    '400 INVALID_ARGUMENT audience',
  );
  await ok(org.owner.delete('/apis/orders'));
  expect((await ok(org.owner.get('/operations?targetId=orders'))).operations).toMatchObject([
    { action: 'api.delete' },
    { action: 'api.update', before: { tokenSeconds: null }, after: { tokenSeconds: 60 } },
    { action: 'api.create', target: { type: 'api' } },
  ]);
});

test.each([
  ['audience', { audience: 'two words' }],
  ['audience', { audience: 'x'.repeat(501) }],
  ['roles', { roles: [] }],
  ['roles', { roles: ['never.defined'] }],
  ['projectId', { projectId: 'nowhere' }],
  ['tokenSeconds', { tokenSeconds: 43_201 }],
  ...['sub', 'Roles', 'kw_epoch', 'cnf', 'active'].map(
    (name) => [`claims.${name}`, { claims: { [name]: 1 } }] as const,
  ),
  ['claims', { claims: Object.fromEntries(Array.from({ length: 21 }, (_, n) => [`c${n}`, n])) }],
  ['claims', { claims: { team: 'x'.repeat(5000) } }],
])('bad input is refused, naming %s', async (field, fields) => {
  expect(await outcome(register(fields))).toBe(`400 INVALID_ARGUMENT ${field}`);
});

test('no spelling of a registered audience, or of the issuer, can be registered', async () => {
  await ok(register());
  for (const audience of ['HTTPS://Orders.Example.com/', 'https://orders.example.com:443'])
    expect(await outcome(register({ id: 'again', audience }))).toBe('409 ALREADY_EXISTS audience');
  expect(await outcome(register({ audience: 'other' }))).toBe('409 ALREADY_EXISTS id');
  expect(await outcome(register({ id: 'own', audience: `${org.issuer.toUpperCase()}/` }))).toBe(
    '400 INVALID_ARGUMENT audience',
  );
});

test('case and trailing slashes never change what an audience is compared by', () => {
  const audiences = fc.oneof(fc.webUrl(), fc.stringMatching(/^[a-z][!-~]{0,30}$/));
  fc.assert(
    fc.property(audiences, (audience) => {
      expect(audienceKey(`${audience.toUpperCase()}/`)).toBe(audienceKey(audience));
    }),
    { seed: 12, numRuns: 500 },
  );
});

test('what an API refers to, and an API that is a default, cannot be deleted', async () => {
  await ok(register({ projectId: 'beta' }));
  for (const path of ['/roles/storage.reader', '/projects/beta'])
    expect((await org.owner.delete(path)).body.error.message).toContain('in use by API orders');
  await ok(org.owner.delete('/roles/storage.writer'));

  const account = await org.account({ defaultApi: 'orders' });
  expect(await outcome(org.owner.patch(account.path, { defaultApi: 'none' }))).toBe(
    '400 INVALID_ARGUMENT defaultApi',
  );
  expect(await outcome(org.owner.delete('/apis/orders'))).toBe('409 IN_USE');
  await ok(org.owner.delete(account.path));
  await ok(org.owner.delete('/apis/orders'));
  await ok(register());
  expect((await ok(org.owner.post(`/service-accounts/${account.uid}/restore`))).defaultApi).toBeNull();
});

test('ES256 and RS256 keys sign side by side, rotate together, and retire when nothing uses them', async () => {
  const published = async () =>
    (await send('GET', `/orgs/${org.id}/jwks`)).body.keys.map(({ alg }: { alg: string }) => alg).sort();
  const machine = await org.machine({ roles: ORDERS.roles });
  const signers = async () =>
    [await tokenFor(machine), await tokenFor(machine, { audience: ORDERS.audience })].map(
      decodeProtectedHeader,
    );
  await ok(register({ tokenAlgorithm: 'RS256' }));
  expect(await published()).toEqual(['ES256', 'RS256']);
  const before = await signers();
  expect(before.map(({ alg }) => alg)).toEqual(['ES256', 'RS256']);

  await ok(org.owner.post('/signing-keys'));
  expect(await published()).toEqual(['ES256', 'ES256', 'RS256', 'RS256']);
  expect(await signers()).toEqual(before);
  const { signingKeys } = await ok(org.owner.get('/signing-keys'));
  expect(signingKeys.map(({ status }: { status: string }) => status)).toEqual([
    'next',
    'next',
    'signing',
    'signing',
  ]);
  clock.advance(HOUR);
  for (const [n, { kid }] of (await signers()).entries()) expect(kid).not.toBe(before[n].kid);

  const token = await tokenFor(machine, { audience: ORDERS.audience });
  await ok(org.owner.patch('/apis/orders', { tokenAlgorithm: null }));
  expect((await org.introspect(token)).active).toBe(true);
  clock.advance(12 * HOUR);
  expect(await published()).toEqual(['ES256']);
});

test('a request that read the keys just before an API took up an algorithm again signs with a published key', async () => {
  const { id, system } = await createTenant();
  const api = { id: 'entra', audience: 'entra', roles: ['db.admin'], tokenAlgorithm: 'RS256' as const };
  await createApi(system, api);
  await deleteApi(system, api.id);
  clock.advance(MAX_TOKEN_SECONDS * SECOND);
  const { org: earlier } = await read(system);
  await publishedKeys(earlier);
  await createApi(system, api);
  const { kid } = await currentKey(earlier, 'RS256', clock.time);
  expect((await publicKeySet(id)).keys.map((key) => key.kid)).toContain(kid);
});

test('fixed claims that are nested too deeply are refused, also where no body was parsed', async () => {
  const claims = { deep: JSON.parse('['.repeat(15_000) + ']'.repeat(15_000)) };
  const api = { id: 'deep', audience: 'deep', roles: ['db.admin'], claims };
  await expect(createApi((await createTenant()).system, api)).rejects.toThrow('nested more than 32');
});

test("any administrator can give an account a default API, but changing or clearing it needs the account's roles", async () => {
  await ok(register());
  await ok(register({ id: 'other', audience: 'other' }));
  const [{ api }, { path }] = [
    await org.machine({ roles: ['iam.admin'] }),
    await org.account({ roles: ['db.admin'] }),
  ];
  expect(await outcome(api.patch(path, { defaultApi: 'orders' }))).toBe('200');
  for (const defaultApi of [null, 'other'])
    expect(await outcome(api.patch(path, { defaultApi }))).toBe('403 TAKEOVER_REFUSED');
  expect(await outcome(org.owner.patch(path, { defaultApi: null }))).toBe('200');
});
