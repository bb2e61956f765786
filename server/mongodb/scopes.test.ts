import { expect, test } from 'vitest';
import { ok } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { ALPHA, createMongodbTenant, onMongodb, verdict } from '@/test/support/mongodb';

useInstance();

test('a caller finds its projects and its organization', async () => {
  const org = await createMongodbTenant();
  await ok(org.owner.patch('/projects/beta', { displayName: 'Бета' }));
  const beta = { id: 'beta', name: 'Бета', orgId: org.id };
  expect(await ok(org.atlas.get('/groups?itemsPerPage=1&pageNum=2'))).toMatchObject({
    results: [beta],
    totalCount: 2,
  });

  const reader = onMongodb((await org.machine({ scopeId: 'beta', roles: ['storage.reader'] })).api);
  expect(await ok(reader.get('/groups'))).toMatchObject({ results: [beta], totalCount: 1 });
  expect(await ok(reader.get('/groups/beta'))).toEqual(beta);
  expect(await verdict(reader.get('/groups/alpha'))).toBe('404 RESOURCE_NOT_FOUND');

  const own = { id: org.id, name: org.id, orgId: org.id };
  expect(await ok(reader.get('/orgs'))).toMatchObject({ results: [own], totalCount: 1 });
  expect((await ok(reader.get('/orgs?pageNum=2'))).results).toEqual([]);
  expect(await ok(reader.get(`/orgs/${org.id}`))).toEqual(own);

  const idle = onMongodb((await org.machine()).api);
  expect(await ok(idle.get('/groups'))).toMatchObject({ results: [], totalCount: 0 });
});

test('a caller cannot delete the access list entry that admits it', async () => {
  const org = await createMongodbTenant();
  const allowedAddresses = ['127.0.0.1', '127.0.0.0/8', '192.0.2.1'];
  const { api, clientId } = await org.machine({ roles: ['iam.admin'], allowedAddresses });
  const remove = (caller: typeof api, entry: string) =>
    verdict(caller.delete(`${ALPHA}/${clientId}/accessList/${encodeURIComponent(entry)}`));

  expect(await remove(onMongodb(api), '127.0.0.1')).toBe('204');
  expect(await remove(onMongodb(api), '127.0.0.0/8')).toBe(
    '400 CANNOT_REMOVE_CALLER_FROM_ACCESS_LIST ipAddress',
  );
  expect(await remove(org.atlas, '127.0.0.0/8')).toBe('204');
});
