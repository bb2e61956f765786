import {
  createRemoteJWKSet,
  decodeJwt,
  decodeProtectedHeader,
  generateKeyPair,
  jwtVerify,
  SignJWT,
  UnsecuredJWT,
} from 'jose';
import { beforeAll, describe, expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '@/lib/contract/time';
import { cleanUp } from '@/lib/instance/jobs/clean-up';
import { oauth, ok, requestToken, tokenFor, withToken } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';

useInstance({ KEYWARD_TRUSTED_PROXIES: '127.0.0.1' });
let org: Tenant;
beforeAll(async () => {
  org = await createTenant();
});

/** Whether introspection and the API accept a token. They must agree. */
async function isAlive(token: string) {
  const { active } = await org.introspect(token);
  expect((await withToken(token).get('/me')).status).toBe(active ? 200 : 401);
  return active;
}

test("a token has the contract's claims, and verifies against its own organization's keys alone", async () => {
  const machine = await org.machine({ roles: ['storage.writer', 'db.admin'] });
  const token = await tokenFor(machine);
  const keysOf = ({ issuer }: Tenant) => createRemoteJWKSet(new URL(`${issuer}/jwks`));
  const { payload } = await jwtVerify(token, keysOf(org), { typ: 'at+jwt', algorithms: ['ES256'] });
  const iat = Math.floor(clock.time / 1000);
  expect(payload).toMatchObject({
    iss: org.issuer,
    aud: org.issuer,
    sub: machine.uid,
    client_id: machine.clientId,
    iat,
    exp: iat + 900,
    jti: expect.any(String),
    principal_type: 'service_account',
    tenant_id: org.id,
    scope_type: 'project',
    scope_id: 'alpha',
    roles: ['db.admin', 'storage.writer'],
    scope: 'db.admin storage.writer',
    permissions: ['db.admin.use', 'shared.use', 'storage.writer.use'],
    credential_id: machine.credentialId,
  });
  const other = await createTenant();
  await expect(jwtVerify(token, keysOf(other))).rejects.toThrow('no applicable key');
  expect(await other.introspect(token)).toEqual({ active: false });
});

describe('narrowing', () => {
  test('scope keeps only the roles asked for, and refuses one not held', async () => {
    const machine = await org.machine({ roles: ['storage.writer', 'db.admin'] });
    expect(decodeJwt(await tokenFor(machine, { scope: 'db.admin' }))).toMatchObject({
      roles: ['db.admin'],
      permissions: ['db.admin.use', 'shared.use'],
    });
    for (const scope of ['storage.reader', 'db.admin nothing', '"\0']) {
      expect((await requestToken(machine, { scope })).body.error).toBe('invalid_scope');
    }
  });

  test('an owner can ask for any role that exists', async () => {
    expect((await ok(requestToken(org.root, { scope: 'db.admin' }))).scope).toBe('db.admin');
    expect((await requestToken(org.root, { scope: 'nothing' })).body.error).toBe('invalid_scope');
  });

  test("project adds an organization account's roles there", async () => {
    const machine = await org.machine({ scopeId: org.id, roles: ['storage.reader'] });
    await ok(org.owner.put(`${machine.path}/project-roles/alpha`, { roles: ['db.admin'] }));
    expect(decodeJwt(await tokenFor(machine))).toMatchObject({
      scope_type: 'organization',
      roles: ['storage.reader'],
    });
    expect(decodeJwt(await tokenFor(machine, { project: 'alpha' }))).toMatchObject({
      scope_id: 'alpha',
      roles: ['db.admin', 'storage.reader'],
    });
    for (const project of ['nowhere', org.id, 'nul\0'])
      expect((await requestToken(machine, { project })).status).toBe(400);
    expect((await requestToken(await org.machine(), { project: 'beta' })).status).toBe(400);
  });

  test("a token for another service introspects, but does not open Keyward's API", async () => {
    const token = await tokenFor(org.root, { resource: 'https://api.example.com' });
    expect(await org.introspect(token)).toMatchObject({ active: true, aud: 'https://api.example.com' });
    expect((await withToken(token).get('/me')).status).toBe(401);
    for (const resource of ['relative', 'https://example.com/#part']) {
      expect((await requestToken(org.root, { resource })).body.error).toBe('invalid_target');
    }
  });

  test("introspection reports those of the token's roles that are still held", async () => {
    const machine = await org.machine({ roles: ['storage.writer', 'db.admin'] });
    const token = await tokenFor(machine);
    await ok(org.owner.patch(machine.path, { roles: ['db.admin', 'storage.reader'] }));
    expect(await org.introspect(token)).toMatchObject({
      roles: ['db.admin'],
      scope: 'db.admin',
      permissions: ['db.admin.use', 'shared.use'],
    });
  });
});

describe('dead stays dead', () => {
  test('re-enabling revives no token, while one issued in the same millisecond works', async () => {
    const machine = await org.machine();
    const before = await tokenFor(machine);
    await ok(org.owner.patch(machine.path, { status: 'disabled' }));
    expect((await requestToken(machine)).status).toBe(401);
    expect(await isAlive(before)).toBe(false);
    await ok(org.owner.patch(machine.path, { status: 'active' }));
    expect([await isAlive(before), await isAlive(await tokenFor(machine))]).toEqual([false, true]);
  });

  test("a token ends with its account's expiry, and extending that does not revive it", async () => {
    const machine = await org.machine();
    const long = await tokenFor(machine);
    await ok(org.owner.patch(machine.path, { expiresAt: clock.in(MINUTE) }));
    expect((await ok(requestToken(machine))).expires_in).toBe(60);
    expect(await isAlive(long)).toBe(true);
    clock.advance(MINUTE);
    expect([(await requestToken(machine)).status, await isAlive(long)]).toEqual([401, false]);
    await ok(org.owner.patch(machine.path, { expiresAt: null }));
    expect([(await requestToken(machine)).status, await isAlive(long)]).toEqual([200, false]);
  });

  test("revoking a credential ends its tokens and no other's", async () => {
    const machine = await org.machine();
    const tokens = [
      await tokenFor(machine),
      await tokenFor(await ok(org.owner.post(`${machine.path}/credentials`))),
    ];
    await ok(org.owner.delete(`${machine.path}/credentials/${machine.credentialId}`));
    expect([await isAlive(tokens[0]), await isAlive(tokens[1])]).toEqual([false, true]);
  });

  test('a credential that merely expires lets its tokens run out', async () => {
    const secret = await ok(
      org.owner.post(`${(await org.account()).path}/credentials`, { expiresAt: clock.in(SECOND) }),
    );
    const token = await tokenFor(secret);
    clock.advance(899 * SECOND);
    expect([(await requestToken(secret)).status, await isAlive(token)]).toEqual([401, true]);
    clock.advance(SECOND);
    expect(await isAlive(token)).toBe(false);
  });

  test('a client revokes its own token alone, and clean-up does not undo it', async () => {
    const machine = await org.machine();
    const [token, sibling] = [await tokenFor(machine), await tokenFor(machine)];
    expect((await oauth('revoke', await org.machine(), { token })).body.error).toBe('unauthorized_client');
    await ok(oauth('revoke', (await createTenant()).root, { token }));
    expect(await isAlive(token)).toBe(true);
    for (const value of [token, token, 'not a token']) await ok(oauth('revoke', machine, { token: value }));
    await cleanUp();
    expect([await isAlive(token), await isAlive(sibling)]).toEqual([false, true]);
  });
});

test('a token that Keyward did not sign as it stands is refused', async () => {
  const real = await tokenFor(org.root);
  const claims = decodeJwt(real);
  const header = { ...decodeProtectedHeader(real), alg: 'ES256' };
  const [head, , signature] = real.split('.');
  const forged = [
    new UnsecuredJWT(claims).encode(),
    await new SignJWT(claims).setProtectedHeader(header).sign((await generateKeyPair('ES256')).privateKey),
    await new SignJWT(claims).setProtectedHeader({ ...header, alg: 'HS256' }).sign(new Uint8Array(32)),
    `${head}.${Buffer.from(JSON.stringify({ ...claims, exp: clock.time + HOUR })).toString('base64url')}.${signature}`,
    `${head}.${Buffer.from(JSON.stringify({ ...claims, tenant_id: '\0' })).toString('base64url')}.${signature}`,
    'a.b.c',
  ];
  for (const token of forged) expect(await isAlive(token)).toBe(false);
});

test('the address list holds at issue and at use, with X-Forwarded-For read from the right', async () => {
  const machine = await org.machine({ allowedAddresses: ['203.0.113.0/24'] });
  const from = (hops: string) => ({ 'x-forwarded-for': hops });
  expect((await requestToken(machine)).status).toBe(401);
  expect((await requestToken(machine, {}, from('203.0.113.5, 198.51.100.1'))).status).toBe(401);
  const api = withToken(
    (await ok(requestToken(machine, {}, from('198.51.100.1, 203.0.113.5')))).access_token,
  );
  expect([(await api.get('/me', from('203.0.113.6'))).status, (await api.get('/me')).status]).toEqual([
    200, 401,
  ]);
});
