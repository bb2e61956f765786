import { beforeEach, expect, test } from 'vitest';
import { issueCredential } from '@/lib/accounts/credentials/issue';
import type { ReachGraph } from '@/lib/contract/accountability';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { fillTenant } from '@/test/support/fill-tenant';
import { ok } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { getAccountReach, getMemberReach } from './graph';

useInstance();
let org: Tenant;
beforeEach(async () => {
  org = await createTenant();
});

function sentences({ nodes, edges }: ReachGraph) {
  const name = (id: string) => nodes.find((node) => node.id === id)?.name.replace('@example.com', '');
  return edges
    .map(({ from, to, kind }) => `${name(from)} ${kind} ${name(to)}`)
    .filter((line) => !/^bootstrap/i.test(line))
    .sort();
}

const share = (account: { path: string }, roleId: string, subject: object) =>
  ok(
    org.owner.patch(`${account.path}/access-bindings`, {
      deltas: [{ action: 'ADD', accessBinding: { roleId, subject } }],
    }),
  );

test('it runs both ways, through chains and loops, to roles and APIs, and counts what the caller may not see', async () => {
  await ok(
    org.owner.post('/apis', { id: 'database', displayName: 'Database', audience: 'db', roles: ['db.admin'] }),
  );
  const job = await org.account({ displayName: 'job', roles: ['storage.reader'] });
  const vault = await org.account({ displayName: 'vault', scopeId: 'beta', roles: ['db.admin'] });
  const maker = await org.person('maker', { scopeId: 'alpha', roles: ['iam.admin', 'storage.reader'] });
  const borrower = await org.person('borrower');
  await issueCredential(maker.actor, job.id);
  await share(job, TOKEN_CREATOR, borrower.subject);
  expect(sentences(await getAccountReach(org.system, job.id))).toEqual([
    'borrower impersonation job',
    'job role storage.reader in alpha',
    'maker credential job',
    'maker issue job',
  ]);

  await share(vault, TOKEN_CREATOR, { type: 'serviceAccount', id: job.uid });
  await share(job, TOKEN_CREATOR, { type: 'serviceAccount', id: vault.uid });
  // The maker lacks db.admin, and so can issue no more. The credential that they made still leads on.
  expect(sentences(await getMemberReach(org.system, maker.id))).toEqual([
    'db.admin in beta api Database',
    'job impersonation vault',
    'job role storage.reader in alpha',
    'maker credential job',
    'vault impersonation job',
    'vault role db.admin in beta',
  ]);
  const partial = await getAccountReach(borrower.actor, job.id);
  expect(JSON.stringify(partial)).not.toMatch(new RegExp(`vault|db\\.admin|Database|${vault.uid}`));
  expect(partial.hiddenCount).toBeGreaterThan(0);
});

test('it says "can issue" of exactly those who can', async () => {
  const account = await org.account({ roles: ['storage.reader', 'storage.writer'] });
  const both = ['storage.reader', 'storage.writer'];
  const people = [
    await org.person('admin', { scopeId: 'alpha', roles: ['iam.admin', ...both] }),
    await org.person('weak', { scopeId: 'alpha', roles: ['iam.admin', 'storage.reader'] }),
    await org.person('elsewhere', { scopeId: 'beta', roles: ['iam.admin', ...both] }),
    await org.person('auditor', { roles: ['iam.auditor', ...both] }),
    await org.person('editor', { roles: both }),
  ];
  await share(account, 'editor', people[4].subject);
  const { edges } = await getAccountReach(org.system, account.id);
  const drawn = people.map(({ id }) => edges.some(({ from, kind }) => from === id && kind === 'issue'));
  const able = [];
  for (const { actor } of people)
    able.push(await issueCredential(actor, account.id).then(Boolean, () => false));
  expect([drawn, able]).toEqual(Array(2).fill([true, false, false, false, true]));
});

test('it stops at its limit, and says so', async () => {
  await fillTenant(org.id, { accounts: 300, roles: 1, projects: 1 });
  const graph = await getAccountReach(org.system, 'bootstrap');
  expect(graph.isTruncated).toBe(true);
  expect(graph.nodes.filter(({ type }) => type === 'serviceAccount').length).toBeLessThanOrEqual(201);
});
