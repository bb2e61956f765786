import { beforeEach, expect, test } from 'vitest';
import { everyPage, ok, outcome } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { getAccount } from './get';
import { listAccounts } from './list';
import { updateAccount } from './update';

useInstance();
let org: Tenant;
beforeEach(async () => {
  org = await createTenant();
});

const findings = async () => (await ok(org.owner.get('/findings?kind=sponsor_missing'))).findings;

test('a sponsor reads the account until another is named, and is no access binding', async () => {
  const [first, second] = [await org.person('first'), await org.person('second')];
  const account = await org.account({ sponsor: { type: 'member', id: ' First@Example.com' } });
  await org.account();
  expect(account).toMatchObject({ sponsor: first.subject, sponsorName: 'first@example.com' });
  expect((await listAccounts(first.actor, { sponsor: 'me' })).serviceAccounts).toMatchObject([
    { id: account.id },
  ]);

  await ok(org.owner.put(`${account.path}/access-bindings`, { accessBindings: [] }));
  expect((await getAccount(first.actor, account.id)).sponsor).toEqual(first.subject);
  expect((await ok(org.owner.get(`${account.path}/access-bindings`))).accessBindings).toEqual([]);

  await ok(
    org.owner.post('/bulk-changes', { action: 'sponsor', ids: [account.id], sponsor: second.subject }),
  );
  await expect(getAccount(first.actor, account.id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test('naming a sponsor needs the right to share, and a member who exists', async () => {
  const editor = await org.person('editor');
  const account = await org.account();
  await ok(
    org.owner.put(`${account.path}/access-bindings`, {
      accessBindings: [{ roleId: 'editor', subject: editor.subject }],
    }),
  );
  for (const id of [editor.id, 'nobody@example.com'])
    await expect(
      updateAccount(editor.actor, account.id, { sponsor: { type: 'member', id } }),
    ).rejects.toMatchObject({ code: 'FORBIDDEN' });
  const sponsor = { type: 'member', id: 'nobody@example.com' };
  expect(await outcome(org.owner.patch(account.path, { sponsor }))).toBe('400 INVALID_ARGUMENT sponsor.id');
  expect(await outcome(org.owner.post('/bulk-changes', { action: 'sponsor', ids: [account.id] }))).toBe(
    '400 INVALID_ARGUMENT sponsor',
  );
});

test("a removed member's accounts are findings until they are handed over", async () => {
  const [leaver, heir] = [await org.person('leaver'), await org.person('heir')];
  for (let n = 0; n < 26; n++) await org.account({ sponsor: leaver.subject });
  expect(await findings()).toEqual([]);
  await ok(org.owner.delete(`/members/${leaver.id}`));
  expect((await findings()).map(({ message }) => message)).toEqual(
    Array(26).fill('Its sponsor, leaver@example.com, has left.'),
  );

  expect(await ok(org.owner.post(`/members/${leaver.id}/hand-over`, { sponsor: heir.subject }))).toEqual({
    count: 26,
  });
  expect(await findings()).toEqual([]);
  expect(
    await everyPage(org.owner, `/service-accounts?sponsor=${heir.id}&pageSize=10`, 'serviceAccounts'),
  ).toHaveLength(26);
  expect(await outcome(org.owner.post(`/members/${heir.id}/hand-over`, { sponsor: heir.subject }))).toBe(
    '400 INVALID_ARGUMENT sponsor.id',
  );
});

test('a file declares a sponsor and the policy, and applies again as no change', async () => {
  const sponsor = await org.person('sponsor');
  const policy = { reviewDays: 90, requireSponsor: true, sendMail: false };
  for (const id of [sponsor.email, sponsor.id]) {
    const config = {
      name: 'main',
      policy,
      serviceAccounts: [{ id: 'job', scopeId: 'alpha', sponsor: { type: 'member', id } }],
    };
    const { changes } = await ok(org.owner.post('/apply', { config }));
    expect(changes).toHaveLength(id === sponsor.id ? 0 : 2);
  }
  expect(await findings()).toMatchObject([{ serviceAccountId: 'bootstrap', message: 'It has no sponsor.' }]);
  const { serviceAccounts } = await ok(org.owner.get('/config'));
  expect(serviceAccounts.find(({ id }) => id === 'job').sponsor).toEqual({
    type: 'member',
    id: sponsor.email,
  });
});

test('a file that still names a sponsor who has left is refused, until it names their successor', async () => {
  const [leaver, heir] = [await org.person('leaver'), await org.person('heir')];
  const apply = (id: string) =>
    org.owner.post('/apply', {
      config: {
        name: 'main',
        serviceAccounts: [{ id: 'job', scopeId: 'alpha', sponsor: { type: 'member', id } }],
      },
    });
  await ok(apply(leaver.email));
  await ok(org.owner.delete(`/members/${leaver.id}`));

  for (const id of [leaver.email, leaver.id])
    expect(await outcome(apply(id))).toBe('400 INVALID_ARGUMENT config.serviceAccounts[0].sponsor.id');
  await ok(apply(heir.email));
  expect(await findings()).toEqual([]);
});
