import { beforeAll, expect, test } from 'vitest';
import { inBatches, store, t } from '@/db';
import { everyPage, ok, outcome } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';

useInstance();
let org: Tenant;
const slugs = Array.from({ length: 60 }, (_, n) => `full${n}`);
const permissionsOf = (slug: string) =>
  Array.from({ length: 200 }, (_, n) => `${slug}:${n}:`.padEnd(128, 'x'));
beforeAll(async () => {
  org = await createTenant();
  for (const slug of slugs) await ok(org.owner.post('/roles', { slug, permissions: permissionsOf(slug) }));
});

test.each([
  ['/roles?pageSize=500', 'roles', 66],
  ['/operations?action=role.create&pageSize=500', 'operations', 63],
])('a page of %s ends early at about 1 MiB, and the next goes on', async (path, name, total) => {
  const first = await org.owner.get(path);
  expect(first.text.length).toBeLessThan(1.2e6);
  expect(first.body.nextPageToken).toBeDefined();
  expect(new Set((await everyPage(org.owner, path, name)).map((item) => item.slug ?? item.id)).size).toBe(
    total,
  );
});

test('the chain verifies and exports whole across such pages', async () => {
  const { intact, length } = await ok(org.owner.get('/operations/verification'));
  expect(intact).toBe(true);
  expect((await org.owner.get('/operations/export?format=jsonl')).text.trim().split('\n')).toHaveLength(
    length,
  );
});

test('effective roles come a scope at a time when each repeats many permissions', async () => {
  const { path } = await org.account({ scopeId: org.id, roles: slugs });
  for (const project of ['alpha', 'beta'])
    await ok(org.owner.put(`${path}/project-roles/${project}`, { roles: ['db.admin'] }));
  expect((await ok(org.owner.get(`${path}/effective-roles`))).scopes).toHaveLength(1);
  const scopes = await everyPage(org.owner, `${path}/effective-roles`, 'scopes');
  expect(scopes.map(({ scopeId, permissions }) => [scopeId, permissions.length])).toEqual([
    [org.id, 12_000],
    ['alpha', 12_002],
    ['beta', 12_002],
  ]);
});

test('a refusal is recorded without its long fields', async () => {
  const { api, uid } = await org.machine();
  expect((await api.post('/roles', { slug: 'mine', permissions: permissionsOf('mine') })).status).toBe(403);
  expect((await ok(org.owner.get(`/operations?actorId=${uid}`))).operations[0].after).toEqual({
    slug: 'mine',
    description: '',
    permissions: '(26201 bytes, not recorded)',
  });
});

test('an account past the limit on roles keeps working, and can lose or swap them but not gain one', async () => {
  const account = await org.machine({ scopeId: org.id, roles: ['iam.admin', 'db.admin'] });
  const subject = {
    orgId: org.id,
    subjectType: 'serviceAccount' as const,
    subjectId: account.uid,
    issuer: '',
  };
  const rows = Array.from({ length: 10_000 }, (_, n) => ({ ...subject, scopeId: `p${n}`, role: 'db.admin' }));
  await store().transaction(async (tx) => {
    for (const batch of inBatches(rows)) await tx.insert(t.roleBindings).values(batch);
  });
  const setRoles = (...roles: string[]) => outcome(org.owner.patch(account.path, { roles }));
  expect(await setRoles('iam.admin', 'db.admin', 'storage.reader')).toBe('409 ROLE_BINDING_LIMIT roles');
  expect(await setRoles('iam.admin', 'storage.reader')).toBe('200');
  expect((await ok(account.api.get('/me'))).grants).toHaveLength(10_002);
  expect((await ok(account.api.get(`${account.path}/capabilities`))).takeoverRefusal).toBeNull();
});
