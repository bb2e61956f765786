import { expect, test } from 'vitest';
import { verifyChain } from '@/lib/core/audit/verify';
import { everyPage, ok } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { actAsReplicas } from '@/test/support/replicas';
import { createTenant } from '@/test/support/tenant';

useInstance();
actAsReplicas();

const fileOf = (description: string) => ({
  name: 'platform',
  serviceAccounts: Array.from({ length: 30 }, (_, n) => ({ id: `a-${n}`, scopeId: 'alpha', description })),
});

test('of two applies at once, one follows the other whole', async () => {
  const { owner, system } = await createTenant();
  const plans = await Promise.all(
    ['One', 'Two'].map((text) => ok(owner.post('/apply', { config: fileOf(text) }))),
  );
  const actions = plans.map(
    ({ changes }) => `${changes.length} ${[...new Set(changes.map(({ action }) => action))]}`,
  );
  expect(actions.sort()).toEqual(['30 create', '30 update']);
  const accounts = await everyPage(owner, '/service-accounts?scopeId=alpha', 'serviceAccounts');
  expect(new Set(accounts.map(({ description }) => description)).size).toBe(1);
  expect((await verifyChain(system, {})).intact).toBe(true);
});

test('one plan can be applied only once', async () => {
  const { owner } = await createTenant();
  const config = fileOf('One');
  const { planId } = await ok(owner.post('/apply', { config, dryRun: true }));
  const replies = await Promise.all([1, 2].map(() => owner.post('/apply', { config, planId })));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 412]);
});
