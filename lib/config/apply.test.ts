import { beforeEach, expect, test } from 'vitest';
import { PROGRESS_TYPE, TOKEN_CREATOR } from '@/lib/contract/constants';
import { DAY } from '@/lib/contract/time';
import { keyHolder, newKeyPair, pemOf } from '@/test/support/assertions';
import { dumpDatabase } from '@/test/support/database-dump';
import { ok, outcome, requestToken, send, type Api } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';

useInstance();

let org: Tenant;
beforeEach(async () => void (org = await createTenant()));

const RULE = { name: 'ci', type: 'federation', issuer: 'https://ci.example.com', subject: 'reports' };
const REPORTS = { id: 'reports', displayName: 'Nightly reports', scope: 'project', scopeId: 'web' };
const PLATFORM = {
  name: 'platform',
  projects: [{ id: 'web', displayName: 'Storefront' }],
  roles: [{ slug: 'orders.reader', permissions: ['orders:read'] }],
  apis: [{ id: 'orders', audience: 'https://orders.example.com', roles: ['orders.reader'] }],
  serviceAccounts: [{ ...REPORTS, roles: ['orders.reader'], defaultApi: 'orders', credentials: [RULE] }],
};

const attempt = (config: object, options = {}, api: Api = org.owner) =>
  api.post('/apply', { config, ...options });
const apply = async (...given: Parameters<typeof attempt>) =>
  (await ok(attempt(...given))).changes.map(({ action, kind, id }) => `${action} ${kind} ${id}`);
const accounts = (...serviceAccounts: object[]) => ({
  name: 'platform',
  serviceAccounts: serviceAccounts.map((account) => ({ scopeId: 'alpha', ...account })),
});
const problems = async (...given: Parameters<typeof attempt>) =>
  Object.fromEntries(
    (await attempt(...given)).body.error.details.map(({ field, message }) => [field, message]),
  );
const log = async (query = '') => (await ok(org.owner.get(`/operations?pageSize=100${query}`))).operations;
const credentials = async (id: string) =>
  (await ok(org.owner.get(`/service-accounts/${id}/credentials?status=active`))).credentials;

test('a file is applied once, and each change is an audit entry that names it', async () => {
  const known = (await log()).length;
  expect(await apply(PLATFORM)).toEqual([
    'create project web',
    'create role orders.reader',
    'create api orders',
    'create serviceAccount reports',
    'create credential reports/ci',
  ]);
  expect(await apply(PLATFORM)).toEqual([]);
  expect((await ok(org.owner.get('/operations/verification'))).intact).toBe(true);
  expect(
    (await ok(org.owner.get('/service-accounts?q=nightly&role=orders.reader'))).serviceAccounts,
  ).toHaveLength(1);
  const entries = (await log()).slice(0, -known);
  expect(entries.map(({ reason }) => reason)).toEqual(Array(5).fill('Applied from the file platform.'));
  expect(await ok(org.owner.get('/service-accounts/reports'))).toMatchObject({
    clientId: `reports@${org.id}.iam`,
    managedBy: 'platform',
  });
});

test('a plan leaves nothing, not even of a refusal', async () => {
  const admin = await org.machine({ roles: ['iam.admin'] });
  const headers = [await org.owner.credentials(), await admin.api.credentials()];
  const before = await dumpDatabase();
  const plans = [PLATFORM, accounts({ id: 'greedy', roles: ['db.admin'] })].map((config, index) =>
    send('POST', '/v1/iam/apply', JSON.stringify({ config, dryRun: true }), headers[index]),
  );
  expect((await Promise.all(plans)).map(({ status }) => status)).toEqual([200, 403]);
  expect(await dumpDatabase()).toBe(before);
});

test('an apply whose plan is stale changes nothing', async () => {
  const file = accounts({ id: 'one', description: 'Declared' }, { id: 'two' });
  const { path } = await org.account({ id: 'one' });
  const { planId } = await ok(attempt(file, { dryRun: true }));
  await ok(org.owner.patch(path, { description: 'Edited' }));
  expect(await outcome(attempt(file, { planId }))).toBe('412 STALE');
  expect((await org.owner.get('/service-accounts/two')).status).toBe(404);
});

test('every problem is named at once, with what was probably meant', async () => {
  expect(
    await problems({
      name: 'platform',
      roles: [{ slug: 'broken', permisions: [] }],
      apis: [{ id: 'files', audience: 'files', roles: ['storage.raeder'], projectId: 'alhpa' }],
      serviceAccounts: [
        { id: 'echo', scopeId: 'alpha', roles: ['broken'] },
        { id: 'fine', scopeId: 'alpha' },
        { id: 'fine', scopeId: 'alpha' },
        { id: 'secretive', scopeId: 'alpha', credentials: [{ name: 'no type' }] },
        {
          id: 'shared',
          scopeId: 'alpha',
          accessBindings: [{ roleId: 'viewer', subject: { type: 'serviceAccount', id: 'nobody' } }],
        },
        { id: 'bootstrap', scopeId: 'alpha' },
        { id: 'nowhere' },
      ],
    }),
  ).toEqual({
    'config.roles[0].permisions': expect.stringContaining('Did you mean permissions?'),
    'config.apis[0].roles': 'No such role: storage.raeder. Did you mean storage.reader?',
    'config.apis[0].projectId': 'No such project: alhpa. Did you mean alpha?',
    'config.serviceAccounts[2].id': 'Declares fine a second time.',
    'config.serviceAccounts[3].credentials[0].type': expect.stringContaining('cannot contain a secret'),
    'config.serviceAccounts[4].accessBindings[0].subject.id': 'No such service account.',
    'config.serviceAccounts[5].scope': expect.stringContaining('Cannot be changed'),
    'config.serviceAccounts[6].scopeId': expect.any(String),
  });
  expect((await org.owner.get('/service-accounts/fine')).status).toBe(404);
});

test('a file can do nothing that its caller could not, and the attempt is recorded', async () => {
  const { api } = await org.machine({ roles: ['iam.admin', 'storage.reader'] });
  await org.account({ id: 'strong', roles: ['db.admin'] });
  const file = {
    ...accounts(
      { id: 'modest', roles: ['storage.reader'] },
      { id: 'greedy', roles: ['db.admin'] },
      { id: 'strong', credentials: [RULE] },
    ),
    policy: { allowClientSecrets: false },
  };
  expect(Object.keys(await problems(file, {}, api))).toEqual([
    'config.policy',
    'config.serviceAccounts[1].roles',
    'config.serviceAccounts[2].credentials[0]',
  ]);
  const refused = await log('&outcome=refused');
  expect(refused.map(({ reason }) => reason)).toEqual(
    Array(3).fill(expect.stringContaining('file platform')),
  );
  expect(await apply(accounts({ id: 'modest', roles: ['storage.reader'] }), {}, api)).toHaveLength(1);
});

test("the file's policy governs what the same file makes", async () => {
  const file = {
    name: 'p',
    policy: { allowOrganizationScope: false },
    serviceAccounts: [{ id: 'wide', scope: 'organization' }],
  };
  expect(await outcome(attempt(file))).toBe('403 POLICY_VIOLATION config.serviceAccounts[0].scope');
});

test('an object is taken over, is refused to another file, and can be handed over', async () => {
  await org.account({ id: 'old', description: 'Kept' });
  const { changes } = await ok(attempt(accounts({ id: 'old' })));
  expect(changes).toMatchObject([
    { action: 'update', before: { managedBy: null }, after: { managedBy: 'platform', description: 'Kept' } },
  ]);
  const other = { ...accounts({ id: 'old' }), name: 'other' };
  expect(await outcome(attempt(other))).toBe('409 MANAGED_ELSEWHERE config.serviceAccounts[0].id');
  await apply(accounts({ id: 'old', managedBy: 'other' }));
  expect([await apply(other), await apply(accounts(), { prune: true })]).toEqual([[], []]);
});

test("pruning is asked for, and removes only the file's own objects", async () => {
  await apply(PLATFORM);
  await apply({ ...accounts({ id: 'theirs' }), name: 'other' });
  expect(await apply({ name: 'platform' })).toEqual([]);
  const handmade = await org.account({ scopeId: 'web' });
  expect(await problems({ name: 'platform' }, { prune: true })).toEqual({
    'config.projects': expect.stringContaining(
      `web cannot be pruned. The project web is in use by service account ${handmade.id}`,
    ),
  });
  await ok(org.owner.delete(handmade.path));
  expect(await apply({ name: 'platform' }, { prune: true })).toEqual([
    'delete serviceAccount reports',
    'delete api orders',
    'delete role orders.reader',
    'delete project web',
  ]);
  expect((await org.owner.get('/service-accounts/theirs')).status).toBe(200);
});

test('an edited rule replaces the old one, and secrets and keys added by hand are never touched', async () => {
  const declare = (...credentials: object[]) => accounts({ id: 'ci', credentials });
  await keyHolder(org, { id: 'ci' });
  const secret = await ok(org.owner.post('/service-accounts/ci/credentials', { name: 'ci' }));
  await apply(declare({ ...RULE, claims: { ref: 'main' } }));

  expect(await apply(declare({ ...RULE, subject: 'nightly' }))).toEqual(['update credential ci/ci']);
  const rules = (await credentials('ci')).filter(({ type }) => type === 'federation');
  expect(rules).toMatchObject([{ subject: 'nightly', claims: { ref: 'main' } }]);
  await apply(declare({ ...RULE, subject: 'nightly', name: 'renamed' }));
  expect(await credentials('ci')).toContainEqual({ ...rules[0], name: 'renamed' });

  expect(await apply(declare())).toEqual([]);
  expect(await apply(declare(), { prune: true })).toEqual(['delete credential ci/renamed']);
  expect((await credentials('ci')).map(({ type }) => type).sort()).toEqual(['publicKey', 'secret']);
  expect((await requestToken(secret)).status).toBe(200);
});

test('a key that ran out as declared stays so, and one that leaked is not added again', async () => {
  const key = (more = {}) => ({ type: 'publicKey', publicKey: pemOf(newKeyPair().publicKey), ...more });
  const file = accounts({ id: 'keyed', credentials: [key({ expiresAt: clock.in(DAY) }), key()] });
  await apply(file);
  clock.advance(2 * DAY);
  expect(await apply(file)).toEqual([]);
  await ok(
    org.owner.delete(`/service-accounts/keyed/credentials/${(await credentials('keyed'))[0].id}?leaked=true`),
  );
  expect(await outcome(attempt(file))).toBe(
    '409 KEY_LEAKED config.serviceAccounts[0].credentials[1].publicKey',
  );
});

test('an export holds no secret, changes nothing that it holds, and fills another organization', async () => {
  await apply(PLATFORM);
  await ok(org.owner.post('/members', { email: 'sample@example.com' }));
  const wide = await org.machine({ id: 'wide', scopeId: org.id, allowedAddresses: ['192.0.2.0/24'] });
  await ok(org.owner.put(`${wide.path}/project-roles/alpha`, { roles: ['db.admin'] }));
  const keyed = await keyHolder(org, { id: 'keyed', expiresAt: clock.in(DAY) });
  const accessBindings = [
    { roleId: TOKEN_CREATOR, subject: { type: 'serviceAccount', id: wide.uid } },
    { roleId: 'viewer', subject: { type: 'member', id: 'sample@example.com' } },
  ];
  await ok(org.owner.put(`${keyed.path}/access-bindings`, { accessBindings }));

  const { body: config, text } = await org.owner.get('/config');
  expect(text).not.toMatch(/kw_sk_|secretHash/);
  await apply(config);
  expect(await ok(org.owner.get('/config'))).toEqual(config);
  expect(await apply(config, { prune: true })).toEqual([]);

  const other = await createTenant();
  await ok(other.owner.post('/members', { email: 'sample@example.com' }));
  await apply(config, {}, other.owner);
  expect(await ok(other.owner.get(`/config?name=${config.name}`))).toEqual(config);

  const admin = await org.machine({ roles: ['iam.admin'] });
  const partial = await ok(admin.api.get('/config'));
  expect(partial.serviceAccounts.map(({ id }) => id)).toEqual([admin.id, 'keyed']);
  expect(await apply(partial, {}, admin.api)).toEqual([`update serviceAccount ${admin.id}`]);
});

test('a long apply tells its progress, and ends with the plan or the error', async () => {
  const many = Array.from({ length: 400 }, (_, n) => ({ id: `many-${n}` }));
  async function lastLine(config: object) {
    const { text } = await org.owner.post('/apply', { config, dryRun: true }, { accept: PROGRESS_TYPE });
    const lines = text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    for (const line of lines.slice(0, -1))
      expect(line.progress.done).toBeLessThanOrEqual(line.progress.total);
    return lines.at(-1);
  }
  expect((await lastLine(accounts(...many))).changes).toHaveLength(400);
  expect((await lastLine(accounts(...many, { id: 'z', roles: ['unknown'] }))).error.code).toBe(400);
});

test('a file past its limits is refused, and its schema is public', async () => {
  const tooMany = accounts(...Array.from({ length: 5001 }, (_, n) => ({ id: `a-${n}`, labels: { a: 'b' } })));
  expect(await outcome(attempt(tooMany))).toBe('400 INVALID_ARGUMENT config.serviceAccounts');
  const { properties } = await ok(send('GET', '/v1/config.schema.json'));
  expect(properties.serviceAccounts.items).toMatchObject({ required: ['id'], additionalProperties: false });
});
