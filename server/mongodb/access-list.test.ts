import { beforeAll, expect, test } from 'vitest';
import { flushUsage } from '@/lib/accounts/usage/flush';
import { HOUR } from '@/lib/contract/time';
import { ok, requestToken } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { ALPHA, createMongodbTenant, onMongodb, verdict, type MongodbTenant } from '@/test/support/mongodb';

useInstance({ KEYWARD_TRUSTED_PROXIES: '127.0.0.1' });
let org: MongodbTenant;
beforeAll(async () => {
  org = await createMongodbTenant();
});

const thisSecond = () => `${clock.in(0).slice(0, 19)}Z`;

async function machine(fields: Record<string, unknown> = {}) {
  const made = await org.machine(fields);
  const list = `${ALPHA}/${made.clientId}/accessList`;
  return {
    ...made,
    list,
    entries: async () => (await ok(org.atlas.get(`${list}?itemsPerPage=500`))).results,
    addresses: async () => (await ok(org.owner.get(made.path))).allowedAddresses,
    from: async (address: string) => (await requestToken(made, {}, { 'x-forwarded-for': address })).status,
  };
}

test('POST adds, once in any spelling, and DELETE takes a slash as %2F', async () => {
  const { list, addresses, from } = await machine({ allowedAddresses: ['203.0.113.7'] });
  const first = {
    ipAddress: '203.0.113.7',
    cidrBlock: '203.0.113.7/32',
    createdAt: thisSecond(),
    requestCount: 0,
  };
  clock.advance(HOUR);
  const added = { createdAt: thisSecond(), requestCount: 0 };
  const reply = await org.atlas.post(list, [
    { cidrBlock: '203.0.113.7/32' },
    { cidrBlock: '198.51.100.0/24', ipAddress: null },
    { ipAddress: '2001:DB8::1' },
  ]);
  expect([reply.status, reply.body.totalCount]).toEqual([200, 3]);
  expect(reply.body.results).toEqual([
    first,
    { cidrBlock: '198.51.100.0/24', ...added },
    { ipAddress: '2001:db8:0:0:0:0:0:1', cidrBlock: '2001:db8:0:0:0:0:0:1/128', ...added },
  ]);
  expect(await addresses()).toEqual(['203.0.113.7', '198.51.100.0/24', '2001:db8::1']);
  expect([await from('198.51.100.9'), await from('192.0.2.1')]).toEqual([200, 401]);

  for (const entry of ['198.51.100.0%2F24', '203.0.113.7%2f32'])
    expect(await verdict(org.atlas.delete(`${list}/${entry}`))).toBe('204');
  expect(await verdict(org.atlas.delete(`${list}/203.0.113.7`))).toBe('404 RESOURCE_NOT_FOUND');
  expect(await verdict(org.atlas.delete(`${list}/nowhere`))).toBe('400 VALIDATION_ERROR ipAddress');
  expect([await addresses(), await from('198.51.100.9')]).toEqual([['2001:db8::1'], 401]);
  expect(await verdict(org.atlas.delete(`${list}/2001:db8::1`))).toBe('204');
  expect(await from('192.0.2.1')).toBe(200);
});

test.each<[unknown, string]>([
  [{ ipAddress: '203.0.113.7' }, 'body'],
  [[], 'body'],
  [[{}], '[0]'],
  [[{ ipAddress: '203.0.113.7', cidrBlock: '203.0.113.0/24' }], '[0]'],
  [[{ ipAddress: '203.0.113.7' }, { ipAddress: '203.0.113.256' }], '[1].ipAddress'],
  [[{ ipAddress: '203.0.113.0/24' }], '[0].ipAddress'],
  [[{ cidrBlock: '203.0.113.7' }], '[0].cidrBlock'],
  [[{ cidrBlock: '203.0.113.7/33' }], '[0].cidrBlock'],
  [[{ cidrBlock: '203.0.113.7/24' }], '[0].cidrBlock'],
  [[{ ipAddress: '203.0.113.7', comment: 'office' }], '[0].comment'],
])('%j is refused for %s', async (body, field) => {
  const { list, addresses } = await machine();
  expect(await verdict(org.atlas.post(list, body))).toBe(`400 VALIDATION_ERROR ${field}`);
  expect(await addresses()).toEqual([]);
});

test('a list holds 200 entries, and parallel additions lose none', async () => {
  const { list, entries } = await machine();
  const many = (count: number, net = 0) =>
    Array.from({ length: count }, (_, host) => ({ ipAddress: `10.0.${net}.${host}` }));
  expect(await verdict(org.atlas.post(list, many(201)))).toBe('400 VALIDATION_ERROR body');
  await Promise.all([1, 2, 3, 4, 5].map((net) => ok(org.atlas.post(list, many(40, net)))));
  expect(await entries()).toHaveLength(200);
  expect(await verdict(org.atlas.post(list, many(1)))).toBe('400 VALIDATION_ERROR allowedAddresses');
  expect((await ok(org.atlas.post((await machine()).list, many(200)))).totalCount).toBe(200);
});

test('a bad page number stops the addition', async () => {
  const { list, addresses } = await machine();
  expect(await verdict(org.atlas.post(`${list}?pageNum=0`, [{ ipAddress: '10.0.0.1' }]))).toBe(
    '400 VALIDATION_ERROR pageNum',
  );
  expect(await addresses()).toEqual([]);
});

test('adding to a list and deleting its last entry need every role of the account', async () => {
  const weaker = onMongodb((await org.machine({ roles: ['iam.admin'] })).api);
  const { list, path, addresses } = await machine({ roles: ['db.admin'] });
  await ok(weaker.post(list, [{ ipAddress: '10.0.0.1' }, { ipAddress: '10.0.0.2' }]));
  expect(await verdict(weaker.post(list, [{ ipAddress: '10.0.0.3' }]))).toBe('403 TAKEOVER_REFUSED');
  expect(await verdict(weaker.delete(`${list}/10.0.0.1`))).toBe('204');
  expect(await verdict(weaker.delete(`${list}/10.0.0.2`))).toBe('403 TAKEOVER_REFUSED');
  expect(await addresses()).toEqual(['10.0.0.2']);
  expect((await ok(org.owner.get(`${path}/operations`))).operations[0]).toMatchObject({ outcome: 'refused' });
});

test('use is counted once, under the smallest entry, and outlasts an edit elsewhere', async () => {
  const allowedAddresses = ['10.0.0.0/8', '10.1.1.1'];
  const { path, entries, from } = await machine({ allowedAddresses });
  const createdAt = thisSecond();
  for (const address of ['10.2.0.1', '10.2.0.1', '10.1.1.1', '192.0.2.1']) await from(address);
  clock.advance(HOUR);
  const lastUsedAt = thisSecond();
  await from('10.3.0.1');
  await Promise.all([flushUsage(), flushUsage()]);
  // As from a replica that writes late.
  clock.advance(-HOUR / 2);
  await from('10.4.0.1');
  await flushUsage();
  const wide = {
    cidrBlock: '10.0.0.0/8',
    createdAt,
    lastUsedAt,
    lastUsedAddress: '10.3.0.1',
    requestCount: 4,
  };
  expect(await entries()).toMatchObject([wide, { lastUsedAddress: '10.1.1.1', requestCount: 1 }]);

  await ok(org.owner.patch(path, { allowedAddresses: ['10.0.0.0/8'] }));
  expect(await entries()).toEqual([wide]);
  await ok(org.owner.patch(path, { allowedAddresses: [...allowedAddresses, '10.1.1.1/32'] }));
  expect(await entries()).toMatchObject([wide, { createdAt: thisSecond(), requestCount: 0 }]);
  await ok(org.owner.patch(path, { allowedAddresses: [] }));
  expect(await entries()).toEqual([]);
});

test('no use is lost or doubled when it is counted during a write', async () => {
  const { entries, from } = await machine({ allowedAddresses: ['10.0.0.0/8'] });
  await Promise.all(Array.from({ length: 40 }, () => from('10.0.0.1').then(flushUsage)));
  expect(await entries()).toMatchObject([{ requestCount: 40 }]);
});
