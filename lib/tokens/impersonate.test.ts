import { decodeJwt } from 'jose';
import * as client from 'openid-client';
import { beforeAll, expect, test } from 'vitest';
import { MINUTE } from '@/lib/contract/time';
import { actorForSignIn, endSignIn } from '@/lib/tenant/sign-ins/sign-ins';
import {
  ACCESS_TOKEN,
  discover,
  exchange,
  grantTokenCreator,
  newKeyPair,
  pemOf,
  TOKEN_EXCHANGE,
} from '@/test/support/assertions';
import { oauth, ok, outcome, tokenFor, withToken } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { ALPHA, onMongodb } from '@/test/support/mongodb';
import { LOOPBACK_EGRESS, startProvider, type Provider } from '@/test/support/provider';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { grpcSettings, useGrpc, yandexClient } from '@/test/support/yandex/client';
import { impersonate } from './impersonate';

useInstance({ ...LOOPBACK_EGRESS, ...(await grpcSettings()) });
useGrpc();
let org: Tenant;
let provider: Provider;
beforeAll(async () => {
  [org, provider] = [await createTenant(), await startProvider()];
  await provider.connect(org);
});

const API = 'https://api.example.com';
const asSubject = ({ uid }: { uid: string }) => ({ type: 'serviceAccount', id: uid });

async function loan(fields: Record<string, unknown> = { roles: ['iam.admin', 'db.admin'] }) {
  const [caller, target] = [await org.machine({ roles: ['storage.reader'] }), await org.machine(fields)];
  await grantTokenCreator(org, target, asSubject(caller));
  const own = await tokenFor(caller);
  return { caller, target, own, token: (await ok(exchange(own, target.clientId))).access_token as string };
}

/** Whether it counts at introspection, on /v1, on MongoDB's API, and on Yandex Cloud's by both transports. */
async function countsOn(token: string) {
  const api = withToken(token);
  const onYandex = async (transport: 'gRPC' | 'REST') =>
    (await yandexClient(transport, () => token).attempt('List', { folderId: 'alpha' })).code;
  return [
    (await org.introspect(token)).active,
    (await api.get('/me')).status,
    (await onMongodb(api).get(ALPHA)).status,
    await onYandex('gRPC'),
    await onYandex('REST'),
  ];
}
const ALIVE = [true, 200, 200, 0, 0];
const DEAD = [false, 401, 401, 16, 16];

async function history(target: { path: string }) {
  return (await ok(org.owner.get(`${target.path}/operations`))).operations;
}

test('openid-client exchanges a token for one that names the caller, and that is audited', async () => {
  const { caller, target, own } = await loan();
  const config = await discover(org, caller.clientId, client.None());
  const reply = await client.genericGrantRequest(config, TOKEN_EXCHANGE, {
    subject_token: own,
    subject_token_type: ACCESS_TOKEN,
    requested_subject: target.clientId,
    resource: API,
    scope: 'db.admin',
  });
  expect(reply).toMatchObject({ issued_token_type: ACCESS_TOKEN, token_type: 'bearer', scope: 'db.admin' });
  const seen = await org.introspect(reply.access_token);
  const act = { sub: caller.uid, sub_type: 'serviceAccount', name: caller.clientId };
  expect(seen).toMatchObject({ active: true, sub: target.uid, aud: API, roles: ['db.admin'], act });
  expect(Object.keys(seen).filter((name) => /^kw_|^credential_id$/.test(name))).toEqual([]);
  const [entry] = await history(target);
  expect(entry).toMatchObject({
    action: 'account.impersonate',
    outcome: 'done',
    actor: { id: caller.uid },
    after: { jti: seen.jti, resources: [API] },
  });
  expect(JSON.stringify(entry)).not.toContain(reply.access_token);
});

test('it lasts 15 minutes at most, whatever the policy, and many may be asked for at once', async () => {
  const lax = await createTenant();
  await ok(lax.owner.patch('/policy', { accessTokenSeconds: 7200 }));
  const [caller, target] = [await lax.machine(), await lax.account()];
  await grantTokenCreator(lax, target, asSubject(caller));
  const replies = await Promise.all(
    Array.from({ length: 20 }, () => caller.api.post(`${target.path}/tokens`)),
  );
  expect(replies.map(({ status, body }) => [status, body.expires_in])).toEqual(Array(20).fill([201, 900]));
});

test('what is done with it is recorded under both names', async () => {
  const { caller, target, token } = await loan();
  const other = await org.account();
  await ok(withToken(token).patch(other.path, { status: 'disabled' }));
  const [entry] = await history(other);
  expect(entry.actor.id).toBe(target.uid);
  expect(JSON.stringify(entry)).toContain(caller.uid);
});

test('it needs the binding, and a whole token of the same tenant for these APIs', async () => {
  const { caller, target, own } = await loan();
  const refusal = async (token: string, clientId = target.clientId, more = {}) => {
    const { status, body } = await exchange(token, clientId, more);
    expect(status).toBe(400);
    return `${body.error}: ${body.error_description}`;
  };
  const missing = await refusal(own, `nobody@${org.id}.iam`);
  expect(await refusal(own, org.root.clientId)).toBe(missing);
  for (const narrowing of [{ scope: 'storage.reader' }, { project: 'alpha' }]) {
    expect(await refusal(await tokenFor(caller, narrowing))).toBe(missing);
  }
  expect(await refusal(await tokenFor(caller, { resource: API }))).toMatch(
    /^invalid_request: .*another service/,
  );
  expect(await refusal(await tokenFor((await createTenant()).root))).toMatch(
    /^invalid_request: .*organization/,
  );
  expect(await refusal('no token')).toMatch(/^invalid_request/);
  expect(await refusal(own, target.id)).toMatch(/^invalid_request: requested_subject/);
  expect(await refusal(own, target.clientId, { scope: 'storage.reader' })).toMatch(/^invalid_scope/);
  expect(await refusal(own, target.clientId, { audience: 'orders' })).toMatch(/^invalid_target/);
  const padded = { scope: 'x'.repeat(100_000) };
  expect(await refusal(await tokenFor(org.root), target.clientId, padded)).toContain('tokenCreator');
  const [entry] = await history(target);
  expect(entry).toMatchObject({ action: 'account.impersonate', outcome: 'refused' });
  expect(JSON.stringify(entry).length).toBeLessThan(2000);
});

test('it cannot be chained', async () => {
  const { target, token } = await loan();
  const third = await org.account();
  await grantTokenCreator(org, third, asSubject(target));
  expect((await exchange(await tokenFor(target), third.clientId)).status).toBe(200);
  expect((await exchange(token, third.clientId)).body.error_description).toContain(
    'cannot be used to get another',
  );
  expect(await outcome(withToken(token).post(`${third.path}/tokens`))).toBe('403 IMPERSONATION_LIMIT');
});

test('it grants nothing, even as an owner', async () => {
  const { caller, target, token } = await loan({ scopeId: org.id, roles: ['org.owner'] });
  const fenced = await org.machine({
    scopeId: org.id,
    status: 'disabled',
    expiresAt: clock.in(MINUTE),
    allowedAddresses: ['192.0.2.1'],
  });
  const { path } = fenced;
  const changes: [string, string, object?][] = [
    [
      'POST',
      '/service-accounts',
      { displayName: 'New', scope: 'project', scopeId: 'alpha', roles: ['db.admin'] },
    ],
    ['PATCH', path, { roles: ['db.admin'] }],
    ['PUT', `${path}/project-roles/alpha`, { roles: ['db.admin'] }],
    ['POST', `${target.path}/credentials`, {}],
    ['POST', `${path}/credentials`, { type: 'publicKey', publicKey: pemOf(newKeyPair().publicKey) }],
    ['POST', `${path}/credentials`, { type: 'federation', issuer: provider.issuer, subject: 'job' }],
    ['POST', `${path}/credentials/${fenced.credentialId}/rotate`, { overlapSeconds: 0 }],
    [
      'PUT',
      `${path}/access-bindings`,
      { accessBindings: [{ roleId: 'viewer', subject: asSubject(caller) }] },
    ],
    ['PATCH', path, { status: 'active' }],
    ['PATCH', path, { expiresAt: null }],
    ['PATCH', path, { allowedAddresses: [] }],
    [
      'PUT',
      '/role-bindings',
      { subject: { type: 'group', id: 'ops' }, scopeId: org.id, roles: ['db.admin'] },
    ],
    ['POST', '/members', { email: 'new@example.com' }],
    ['POST', '/projects', { id: 'new' }],
    ['PATCH', '/roles/db.admin', { permissions: ['more'] }],
    ['PATCH', '/policy', { accessTokenSeconds: 600 }],
    ['POST', '/signing-keys', {}],
    ['PUT', '/sso', provider.settings],
  ];
  for (const [method, route, body] of changes) {
    const { status, text } = await withToken(token).call(method, route, body);
    expect.soft([status, text], `${method} ${route}`).toEqual([403, expect.stringContaining('impersonat')]);
  }
  for (const [method, route, body] of changes) await ok(target.api.call(method, route, body));
});

type Loan = Awaited<ReturnType<typeof loan>>;

async function offAndOn({ path }: { path: string }) {
  for (const status of ['disabled', 'active']) await ok(org.owner.patch(path, { status }));
}

test.each<[string, (loan: Loan) => Promise<unknown>]>([
  [
    'the binding is removed, though it is made again',
    async ({ caller, target }) => {
      await grantTokenCreator(org, target);
      await grantTokenCreator(org, target, asSubject(caller));
    },
  ],
  ['the account is disabled, though it is enabled again', ({ target }) => offAndOn(target)],
  ['the caller is disabled, though it is enabled again', ({ caller }) => offAndOn(caller)],
  ['the caller is deleted', ({ caller }) => ok(org.owner.delete(caller.path))],
  [
    'the caller expires',
    async ({ caller }) => {
      await ok(org.owner.patch(caller.path, { expiresAt: clock.in(MINUTE) }));
      clock.advance(MINUTE);
    },
  ],
  [
    "the caller's credential is revoked",
    ({ caller }) => ok(org.owner.delete(`${caller.path}/credentials/${caller.credentialId}`)),
  ],
  ["the caller's token is revoked", ({ caller, own }) => ok(oauth('revoke', caller, { token: own }))],
  ['the caller revokes it', ({ caller, token }) => ok(oauth('revoke', caller, { token }))],
  ['the account revokes it', ({ target, token }) => ok(oauth('revoke', target, { token }))],
])('it dies everywhere when %s', async (_, end) => {
  const made = await loan();
  // Writing the same bindings again does not end it.
  await grantTokenCreator(org, made.target, asSubject(made.caller));
  expect(await countsOn(made.token)).toEqual(ALIVE);
  await end(made);
  expect(await countsOn(made.token)).toEqual(DEAD);
});

/** Through a group, whose binding outlasts the member. */
async function memberLoan() {
  const target = await org.account({ roles: ['iam.admin'] });
  await grantTokenCreator(org, target, { type: 'group', id: 'on-call' });
  const member = await provider.member(org, [], org.id, ['on-call']);
  const cookie = (await member.browser.credentials()).cookie.split('=')[1];
  const actor = await actorForSignIn(cookie, { via: 'console' });
  const byButton = (await impersonate(actor, target.uid)).access_token;
  const byExchange = (await ok(exchange(await provider.sign(member.claims), target.clientId))).access_token;
  for (const token of [byButton, byExchange]) {
    expect(decodeJwt(token).act).toMatchObject({ sub: member.id, sub_type: 'member' });
    expect(JSON.stringify(decodeJwt(token))).not.toContain(cookie);
    expect(await countsOn(token)).toEqual(ALIVE);
  }
  return { member, cookie, byButton, byExchange };
}

test("a member's dies with the sign-in that got it", async () => {
  const { cookie, byButton, byExchange } = await memberLoan();
  await endSignIn(cookie, { via: 'console' });
  expect([await countsOn(byButton), await countsOn(byExchange)]).toEqual([DEAD, ALIVE]);
});

test.each([
  ['removed', 'DELETE', ''],
  ['unlinked', 'POST', '/unlink'],
])("a member's dies when they are %s", async (_, method, suffix) => {
  const { member, byButton, byExchange } = await memberLoan();
  await ok(org.owner.call(method, `/members/${member.id}${suffix}`));
  expect([await countsOn(byButton), await countsOn(byExchange)]).toEqual([DEAD, DEAD]);
});
