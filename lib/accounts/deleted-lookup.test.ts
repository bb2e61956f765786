import { expect, test } from 'vitest';
import { DAY } from '@/lib/contract/time';
import { ok } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant } from '@/test/support/tenant';
import { findSecret } from './credentials/leaks';
import { findDeletedAccount } from './deleted';

useInstance();

test('a deleted account is found by name or by its secret, by those who saw it, while it can be restored', async () => {
  const [org, other] = [await createTenant(), await createTenant()];
  const [account, unrelated] = [await org.machine(), await org.machine()];
  for (const { path } of [account, unrelated]) await ok(org.owner.delete(path));
  const elsewhere = await org.person('beta', { scopeId: 'beta', roles: ['iam.admin'] });
  async function seenBy(actor: typeof org.system) {
    const { deletedAccounts } = await findSecret(actor, { secret: account.clientSecret });
    const named = await Promise.all(
      [account.id, account.uid, '\0'].map((name) => findDeletedAccount(actor, name)),
    );
    return [...deletedAccounts, ...named].flatMap((found) => found?.uid ?? []);
  }
  expect(await seenBy(org.system)).toEqual(Array(3).fill(account.uid));
  expect([await seenBy(elsewhere.actor), await seenBy(other.system)]).toEqual([[], []]);
  clock.advance(30 * DAY);
  expect(await seenBy(org.system)).toEqual([]);
});
