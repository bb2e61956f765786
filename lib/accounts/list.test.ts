import { beforeAll, expect, test } from 'vitest';
import { HOUR, SECOND } from '@/lib/contract/time';
import { fillTenant } from '@/test/support/fill-tenant';
import { everyPage, ok, outcome, tokenFor } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { flushUsage } from './usage/flush';

useInstance();
let org: Tenant;
beforeAll(async () => {
  org = await createTenant('acme');
  const accounts = [
    { id: 'b-two', displayName: 'Ärger 100%', roles: ['db.admin'], labels: { env: 'prod' } },
    {
      id: 'a-one',
      displayName: 'zebra',
      status: 'disabled',
      labels: { env: 'dev' },
      description: 'ΟΔΟΣ snake_case',
    },
    { id: 'ba', displayName: 'Banana', scopeId: 'beta', roles: ['db.admin'], expiresAt: clock.in(HOUR) },
  ];
  for (const fields of accounts) {
    clock.advance(SECOND);
    await org.account(fields);
  }
});

async function ids(query: string) {
  return (await everyPage(org.owner, `/service-accounts?pageSize=1&${query}`, 'serviceAccounts'))
    .map(({ id }) => id)
    .join(' ');
}

test.each([
  ['', 'a-one b-two ba bootstrap'],
  ['order=desc', 'bootstrap ba b-two a-one'],
  ['sort=createdAt', 'bootstrap b-two a-one ba'],
  ['sort=displayName', 'ba bootstrap a-one b-two'],
  ['scope=organization', 'bootstrap'],
  ['scope=project', 'a-one b-two ba'],
  ['scopeId=beta', 'ba'],
  ['status=disabled', 'a-one'],
  ['role=db.admin', 'b-two ba'],
  ['role=db.admin&scopeId=alpha', 'b-two'],
  ['label=env:prod', 'b-two'],
  ['label=env', 'a-one b-two'],
  ['q=äRGER', 'b-two'],
  ['q=οδος', 'a-one'],
  ['q=%25', 'b-two'],
  ['q=_', 'a-one'],
  ['q=+ba@acme+', 'ba'],
  ["q=' or 1=1 --", ''],
])('the query "%s" lists "%s"', async (query, expected) => {
  expect(await ids(query)).toBe(expected);
});

test('expired accounts can be listed', async () => {
  expect(await ids('status=expired')).toBe('');
  clock.advance(2 * HOUR);
  expect(await ids('status=expired')).toBe('ba');
});

test('accounts that never authenticated sort as the oldest', async () => {
  const other = await createTenant();
  const never = await other.account();
  const used = await other.machine();
  await tokenFor(used);
  await flushUsage();
  const listed = await everyPage(
    other.owner,
    '/service-accounts?pageSize=1&sort=lastAuthenticatedAt&scope=project',
    'serviceAccounts',
  );
  expect(listed.map(({ id }) => id)).toEqual([never.id, used.id]);
});

test.each([
  'pageSize=0',
  'pageSize=501',
  'pageSize=ten',
  'pageToken=junk',
  'status=gone',
  'label=A:b',
  'q=%00',
  'colour=red',
  'q=a&q=b',
])('%s is refused by name', async (query) => {
  expect(await outcome(org.owner.get(`/service-accounts?${query}`))).toBe(
    `400 INVALID_ARGUMENT ${query.split('=')[0]}`,
  );
});

test('a page token fits only its own tenant and query', async () => {
  const { nextPageToken } = await ok(org.owner.get('/service-accounts?pageSize=1'));
  const other = await createTenant();
  expect((await other.owner.get(`/service-accounts?pageToken=${nextPageToken}`)).status).toBe(400);
  expect((await org.owner.get(`/service-accounts?status=active&pageToken=${nextPageToken}`)).status).toBe(
    400,
  );
  expect((await org.owner.get(`/roles?pageToken=${nextPageToken}`)).status).toBe(400);
});

test('the last page has no token, even when it is full', async () => {
  expect(await ok(org.owner.get('/service-accounts?pageSize=4'))).not.toHaveProperty('nextPageToken');
});

test('every one of 5,000 accounts, 500 roles and 500 projects can be reached', async () => {
  const big = await createTenant();
  await fillTenant(big.id, { accounts: 5000, roles: 500, projects: 500 });
  const distinct = async (path: string, name: string) =>
    new Set((await everyPage(big.owner, path, name)).map(({ selfLink }) => selfLink)).size;
  expect(await distinct('/service-accounts?pageSize=500&sort=displayName', 'serviceAccounts')).toBe(5001);
  expect(await distinct('/roles', 'roles')).toBe(506);
  expect(await distinct('/projects', 'projects')).toBe(502);
});
