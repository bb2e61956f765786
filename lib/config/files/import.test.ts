import { decodeJwt } from 'jose';
import { expect, test } from 'vitest';
import { assertionOf, newKeyPair, present } from '@/test/support/assertions';
import { ok, tokenFor } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { createTenant } from '@/test/support/tenant';
import { importFrom, peerOf } from './import';
import { readConfigFile } from './read';
import { writeConfigFile } from './write';

useInstance();

const pair = newKeyPair();
const json = (name: string, value: object) => ({ name, text: JSON.stringify(value) });
const machine = (clientId: string, more = {}) => ({
  clientId,
  serviceAccountsEnabled: true,
  secret: 'the old secret',
  ...more,
});
const user = (serviceAccountClientId: string, more = {}) => ({ serviceAccountClientId, ...more });

const REALM = {
  realm: 'shop',
  smtpServer: { password: 'the old secret' },
  roles: {
    realm: [
      { name: 'default-roles-shop', composites: { realm: ['offline_access', 'basic'] } },
      { name: 'Stock Manager', composites: { realm: ['Stock Manager'], client: { orders: ['read'] } } },
      { name: 'for-people' },
    ],
    client: { orders: [{ name: 'read', description: 'Reads orders' }, { name: 'write' }] },
  },
  groups: [
    {
      name: 'jobs',
      realmRoles: ['from-parent'],
      subGroups: [{ name: 'nightly', clientRoles: { orders: ['write'] } }],
    },
  ],
  clientScopeMappings: { orders: [{ client: 'narrow', roles: ['read'] }] },
  clients: [
    { clientId: 'storefront', publicClient: true },
    machine('Stock_Sync', {
      clientAuthenticatorType: 'client-jwt',
      attributes: {
        'jwt.credential.public.key': pair.publicKey
          .export({ format: 'der', type: 'spki' })
          .toString('base64'),
      },
    }),
    machine('stock-sync', { enabled: false, protocolMappers: [{ name: 'tenant' }] }),
    machine('narrow', { fullScopeAllowed: false }),
  ],
};
const USERS = {
  realm: 'shop',
  users: [
    { username: 'a person' },
    user('Stock_Sync', { realmRoles: ['default-roles-shop', 'Stock Manager'], groups: ['/jobs/nightly'] }),
    user('stock-sync', {
      realmRoles: ['org.owner'],
      clientRoles: { iam: ['admin'], 'realm-management': ['realm-admin'] },
    }),
    user('narrow', { clientRoles: { orders: ['read', 'write'] } }),
  ],
};

/** Through the text that the command prints. */
async function applied(...given: Parameters<typeof importFrom>) {
  const { config, notes } = importFrom(...given);
  const text = writeConfigFile(config);
  expect(text + notes.join()).not.toContain('the old secret');
  const org = await createTenant();
  await ok(org.owner.post('/apply', { config: readConfigFile({ name: 'imported', text }).config }));
  const account = (id: string) => ok(org.owner.get(`/service-accounts/${id}`));
  return { org, account, notes: notes.join('\n') };
}

test("a realm's machine clients keep their roles, APIs and keys, and gain nothing", async () => {
  const { org, account, notes } = await applied('keycloak', [json('users', USERS), json('realm', REALM)]);
  const sync = await account('stock-sync');
  expect(sync).toMatchObject({
    displayName: 'Stock_Sync',
    scopeId: 'keycloak-shop',
    roles: ['Stock.Manager', 'basic', 'from-parent', 'orders.read', 'orders.write'],
  });
  expect((await present(assertionOf(sync.clientId, org.issuer, pair.privateKey))).status).toBe(200);
  expect(await account('stock-sync-2')).toMatchObject({
    status: 'disabled',
    roles: ['iam.admin-2', 'org.owner-2'],
  });
  expect((await account('narrow')).roles).toEqual(['orders.read']);
  expect(await ok(org.owner.get('/apis/orders'))).toMatchObject({
    audience: 'orders',
    roles: ['orders.read', 'orders.write'],
  });
  for (const part of [
    'Renamed the account "Stock_Sync" to stock-sync.',
    'Renamed the role "org.owner" to org.owner-2.',
    'realm-management.realm-admin',
    'these roles of narrow: orders.write',
    'the secret of narrow',
    'protocolMappers',
    'storefront',
    'for-people',
    '1 of the users',
    'smtpServer',
  ])
    expect.soft(notes).toContain(part);
});

test('two realms do not share a role because they share its name', async () => {
  const realm = (name: string) => ({
    realm: name,
    clients: [machine('job')],
    users: [user('job', { realmRoles: ['admin'] })],
  });
  const { account } = await applied('keycloak', [json('realms', [realm('one'), realm('two')])], 'alpha');
  expect([await account('job'), await account('job-2')]).toMatchObject([
    { scopeId: 'alpha', roles: ['admin'] },
    { scopeId: 'alpha', roles: ['admin-2'] },
  ]);
});

const TENANT = {
  name: 'tenant.yaml',
  text: `
clients:
  - { name: Billing job, app_type: non_interactive, client_secret: the old secret, client_metadata: { team: a } }
  - { name: Ping, client_id: abc123, app_type: non_interactive }
  - { name: Web, app_type: spa }
resourceServers:
  - name: Invoices
    identifier: https://##ENV##.example.com
    token_lifetime: 86400
    scopes: [{ value: 'read:invoices' }, { value: 'void:invoices' }]
  - name: Status
    identifier: ##STATUS_API##
clientGrants:
  - { client_id: Billing job, audience: 'https://##ENV##.example.com', scope: ['read:invoices'] }
  - { client_id: Billing job, audience: 'https://sample.auth0.example/api/v2/', scope: ['read:users'] }
  - { client_id: Ping, audience: 'https://##ENV##.example.com', scope: ['void:invoices'], subject_type: user }
  - client_id: abc123
    audience: ##STATUS_API##
actions: @@ACTIONS@@
`,
};

test("an Auth0 tenant's grants become roles whose tokens carry the same scopes", async () => {
  const { org, account, notes } = await applied('auth0', [TENANT]);
  const secret = await ok(org.owner.post('/service-accounts/billing-job/credentials'));
  expect(decodeJwt(await tokenFor(secret, { audience: 'https://##ENV##.example.com' })).scope).toBe(
    'read:invoices',
  );
  expect((await account('ping')).roles).toEqual(['status.access']);
  for (const part of [
    '##ENV##',
    '##STATUS_API##',
    '"Web"',
    'api/v2/',
    'acting as a user',
    'void:invoices',
    'token lifetime',
    'client_metadata',
    'actions',
  ])
    expect.soft(notes).toContain(part);
});

test('a file of the wrong kind is refused by field, and is never quoted', () => {
  expect([json('a', REALM), json('b', [REALM]), TENANT, json('c', { name: 'ours' })].map(peerOf)).toEqual([
    'keycloak',
    'keycloak',
    'auth0',
    undefined,
  ]);
  expect(() => importFrom('keycloak', [TENANT])).toThrow(/^tenant.yaml: realm: /);
  expect(() => importFrom('auth0', [{ name: 'cut', text: '{"a": "the old secret' }])).toThrow(
    /^cut:1: Is neither JSON nor YAML.$/,
  );
  expect(() => importFrom('auth0', [TENANT], 'No Such')).toThrow(/^project: /);
});
