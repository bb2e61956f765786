import { decodeJwt } from 'jose';
import { expect, test } from 'vitest';
import { apiClient, ok, outcome, type Secret } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { createTenant } from '@/test/support/tenant';

useInstance();

const REGION = '/v1/regions/global';

const signIn = ({ clientId, clientSecret }: Secret, scope_narrowing?: unknown) =>
  apiClient(() => ({}), REGION).post('/auth/token', {
    grant_type: 'client_credentials',
    client_id: clientId,
    client_secret: clientSecret,
    scope_narrowing,
  });

async function clientOf(secret: Secret) {
  const { access_token } = await ok(signIn(secret));
  return apiClient(() => ({ authorization: `Bearer ${access_token}` }), `${REGION}/iam`);
}

test('a client signs in, makes an account and a credential, and signs in with that', async () => {
  const api = await clientOf((await createTenant()).root);
  const fields = { id: 'builder', displayName: 'Builder', scope: 'project', scopeId: 'alpha' };
  const account = await ok(api.post('/service-accounts', fields));
  expect(account.selfLink).toBe('/v1/iam/service-accounts/builder');

  const credential = await ok(api.post('/service-accounts/builder/credentials'));
  expect(credential).toMatchObject({
    serviceAccountId: 'builder',
    uid: expect.stringMatching(/^[-0-9a-f]{36}$/),
  });
  expect(decodeJwt((await ok(signIn(credential))).access_token)).toMatchObject({
    sub: account.uid,
    principal_type: 'service_account',
  });

  await ok(api.delete(`/service-accounts/builder/credentials/${credential.id}`));
  expect((await signIn(credential)).status).toBe(401);
  expect((await ok(api.get('/service-accounts/builder/credentials'))).credentials).toMatchObject([
    { uid: credential.uid, status: 'revoked' },
  ]);
});

test('a list entered by offset gives its total', async () => {
  const org = await createTenant();
  const api = await clientOf(org.root);
  for (const id of ['a', 'b', 'c']) await org.account({ id });
  for (const name of ['x', 'y', 'z']) await ok(api.post('/service-accounts/a/credentials', { name }));

  for (const [path, items] of [
    ['/service-accounts?scopeId=alpha&', 'serviceAccounts'],
    ['/service-accounts/a/credentials?', 'credentials'],
  ] as const) {
    const all = await ok(api.get(path));
    expect(all.total).toBeUndefined();
    const page = await ok(api.get(`${path}offset=1&pageSize=1`));
    expect(page).toMatchObject({ [items]: all[items].slice(1, 2), total: 3 });
    expect((await ok(api.get(`${path}pageToken=${page.nextPageToken}`)))[items]).toEqual(all[items].slice(2));
    expect(await ok(api.get(`${path}offset=9`))).toEqual({ [items]: [], total: 3 });
    for (const query of [`offset=0&pageToken=${page.nextPageToken}`, 'offset=-1'])
      expect(await outcome(api.get(path + query))).toBe('400 INVALID_ARGUMENT offset');
  }
});

test('scope_narrowing narrows a token, and is never ignored', async () => {
  const org = await createTenant();
  const roles = ['storage.reader', 'storage.writer'];
  const wide = await org.machine({ scopeId: org.id, roles });
  const claimsFor = async (narrowing: object) => decodeJwt((await ok(signIn(wide, narrowing))).access_token);

  expect(await claimsFor({ scope: 'project', scopeId: 'alpha', roles: ['storage.reader'] })).toMatchObject({
    scope_type: 'project',
    scope_id: 'alpha',
    roles: ['storage.reader'],
  });
  expect(await claimsFor({ scope: 'organization', scopeId: org.id })).toMatchObject({
    scope_id: org.id,
    roles,
  });

  const inProject = await org.machine({ roles });
  for (const [secret, narrowing, error] of [
    [wide, { roles: ['db.admin'] }, 'invalid_scope'],
    [wide, { roles: [] }, 'invalid_scope'],
    [wide, { scope: 'organization', scopeId: 'another' }, 'invalid_scope'],
    [inProject, { scope: 'organization' }, 'invalid_scope'],
    [wide, { scope: 'project' }, 'invalid_request'],
    [wide, { role: 'storage.reader' }, 'invalid_request'],
    [wide, 'alpha', 'invalid_request'],
  ] as const)
    expect.soft((await signIn(secret, narrowing)).body.error, JSON.stringify(narrowing)).toBe(error);
});
