import { expect, test } from 'vitest';
import { DAY } from '@/lib/contract/time';
import { ok } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant } from '@/test/support/tenant';
import { confirmAccess } from './access-review';

useInstance();

test('a review falls due after the interval, and when the account gains a role', async () => {
  const org = await createTenant();
  const sponsor = await org.person('sponsor');
  const account = await org.account({ roles: ['storage.reader'], sponsor: sponsor.subject });
  const due = async () =>
    (await ok(org.owner.get(`/findings?kind=review_due&serviceAccountId=${account.id}`))).findings.map(
      ({ message }) => message,
    );
  clock.advance(30 * DAY);
  expect(await due()).toEqual([]);
  await ok(org.owner.patch('/policy', { reviewDays: 30 }));
  expect(await due()).toEqual(['Its access has never been reviewed.']);

  await confirmAccess(sponsor.actor, account.id, {}, { ifMatch: account.etag });
  clock.advance(30 * DAY - 1);
  expect(await due()).toEqual([]);
  clock.advance(1);
  expect(await due()).toHaveLength(1);

  await confirmAccess(sponsor.actor, account.id);
  await ok(org.owner.patch(account.path, { roles: [] }));
  expect(await due()).toEqual([]);
  await ok(org.owner.patch(account.path, { roles: ['db.admin'] }));
  expect(await due()).toEqual([expect.stringContaining('gained a role')]);
  // What the reviewer had on screen is no longer what they would confirm.
  await expect(confirmAccess(sponsor.actor, account.id, {}, { ifMatch: account.etag })).rejects.toMatchObject(
    { code: 'STALE' },
  );
});

test('the evidence of a period says who confirmed what, as text, with a head that verifies', async () => {
  const org = await createTenant();
  const reviewer = await org.person('reviewer', { roles: ['iam.admin'] });
  const account = await org.machine({ id: 'job', roles: ['storage.reader'] });
  await confirmAccess(reviewer.actor, 'job', { note: 'Too early' });
  clock.advance(DAY);
  const from = clock.in(0);
  await confirmAccess(reviewer.actor, 'job', { note: '=1+1' });
  await ok(org.owner.delete(account.path));

  const { head } = await ok(org.owner.get('/operations/chain'));
  const rows = (await org.owner.get(`/reviews/export?from=${from}`)).text.trim().split('\r\n');
  expect(rows).toHaveLength(2);
  for (const part of [
    from,
    reviewer.email,
    account.uid,
    'storage.reader',
    account.credentialId,
    "'=1+1",
    head,
  ])
    expect(rows[1]).toContain(part);
  expect(await ok(org.owner.get(`/operations/verification?head=${head}`))).toMatchObject({ intact: true });
});
