import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { store, t } from '@/db';
import { searchCandidates } from '@/db/search-index';
import { listAccountsIn } from '@/lib/accounts/in-scope';
import { listAccounts } from '@/lib/accounts/list';
import { flushUsage } from '@/lib/accounts/usage/flush';
import { ACCOUNT_SORTS } from '@/lib/contract/constants';
import { HOUR } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { listOperations } from '@/lib/core/audit/history';
import { ok, tokenFor } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { eachPage } from './paging';
import { scanLimits } from './scan';

useInstance();

const ORG = 'scanned';
const SCOPES = [ORG, 'alpha', 'beta', 'gamma'];
const ROLES = ['storage.reader', 'storage.writer', 'db.admin'];
const NAMES = ['Billing', 'billing export', 'Ärger 100%', '数据库', 'a_b "c"', 'Zed 🚀', 'abc bcd'];
const TERMS = ['b', 'BILL', 'ing exp', 'ä', '0%', '数据', '_', '"c"', '🚀', 'abcd', 'w1', 'zq', 'old name'];
const LABELS: Record<string, string>[] = [{}, { team: 'a' }, { team: 'b', tier: '' }, { tier: 'x' }];
const START = Date.now() - 100 * HOUR;

const maybe = <Value>(...values: Value[]) =>
  fc.option(fc.constantFrom(...values), { nil: undefined, freq: 2 });
const rarely = <Value>(...values: Value[]) => fc.oneof(fc.constant(undefined), maybe(...values));
const editable = {
  displayName: fc.constantFrom(...NAMES),
  roles: fc.subarray(ROLES),
  labels: fc.constantFrom(...LABELS),
  status: fc.constantFrom('active', 'active', 'disabled'),
};
const plan = fc.record({
  fields: fc.record({ ...editable, scopeId: fc.constantFrom(...SCOPES) }),
  hour: fc.nat(5),
  lifetime: maybe(10 * HOUR, 1000 * HOUR),
  edit: maybe(...fc.sample(fc.record(editable), { seed: 1, numRuns: 20 })),
  fate: fc.constantFrom('none', 'none', 'used', 'used', 'shared', 'shared', 'renamed', 'deleted'),
});

let org: Tenant;
/** Each with the projects that it administers, and the uids that are shared with it. */
const callers: { actor: Actor; projects?: string[]; shared: Set<string> }[] = [];

async function addCaller(projects: string[]) {
  const { uid, id, path } = await org.account({ scopeId: ORG });
  for (const project of projects)
    await ok(org.owner.put(`${path}/project-roles/${project}`, { roles: ['iam.admin'] }));
  const actor: Actor = { ...org.system, principal: { type: 'serviceAccount', id: uid, name: id } };
  callers.push({ actor, projects, shared: new Set() });
}

/** Everything goes through the API, so that the facets and the text index are as real changes leave them. */
beforeAll(async () => {
  clock.time = START;
  org = await createTenant(ORG);
  await ok(org.owner.post('/projects', { id: 'gamma' }));
  for (const projects of [[], ['beta'], ['alpha'], ['alpha', 'gamma']]) await addCaller(projects);
  const sharers = callers.slice(0, 2);
  callers.push({ actor: org.system, shared: new Set() });

  for (const [n, { fields, hour, lifetime, edit, fate }] of fc
    .sample(plan, { seed: 2, numRuns: 48 })
    .entries()) {
    // Back and forth, as the clocks of replicas may be, and with ties.
    clock.time = START + hour * HOUR;
    const displayName = edit ? 'Old name' : fields.displayName;
    const expiresAt = lifetime ? clock.in(lifetime) : null;
    const made = await org.machine({ ...fields, id: `w${n}`, displayName, expiresAt });
    if (fate === 'used' && fields.status === 'active') await tokenFor(made);
    if (edit) await ok(org.owner.patch(made.path, edit));
    if (fate === 'renamed') await ok(org.owner.patch(made.path, { id: `a${n}` }));
    if (fate === 'deleted') await ok(org.owner.delete(made.path));
    if (fate !== 'deleted' && fate !== 'renamed' && fields.scopeId === ORG) {
      await ok(org.owner.put(`${made.path}/project-roles/beta`, { roles: ['db.admin'] }));
    }
    if (fate !== 'shared') continue;
    const accessBindings = sharers.map(({ actor }) => ({
      roleId: 'viewer',
      subject: { type: 'serviceAccount', id: actor.principal.id },
    }));
    await ok(org.owner.put(`${made.path}/access-bindings`, { accessBindings }));
    for (const { shared } of sharers) shared.add(made.uid);
  }
  await (await createTenant()).account({ displayName: 'Billing', roles: ROLES, labels: { team: 'a' } });
  await flushUsage();
}, 60_000);

const usualLimits = { ...scanLimits };
afterAll(() => void Object.assign(scanLimits, usualLimits));

const situation = fc.record({
  caller: fc.constantFrom(4, 4, 4, 0, 1, 2, 3),
  limits: fc.record({
    window: fc.constantFrom(2, 5, 13, 500),
    shortlist: fc.constantFrom(0, 4, 15, 1000),
    sorted: fc.constantFrom(3, 2500),
  }),
  pageSize: fc.constantFrom(3, 10, 50),
});
const RUNS = { seed: 3, numRuns: 120 };

type Key = (string | number)[];

function sortedBy<Item>(items: Item[], keyOf: (item: Item) => Key, descending = false) {
  const compare = (a: string | number, b: string | number) =>
    typeof a === 'number' ? a - Number(b) : Buffer.compare(Buffer.from(a), Buffer.from(String(b)));
  const sorted = items.toSorted(
    (a, b) =>
      keyOf(a)
        .map((part, n) => compare(part, keyOf(b)[n]))
        .find(Boolean) ?? 0,
  );
  return descending ? sorted.reverse() : sorted;
}

async function expectPages(
  pages: AsyncIterable<{ id: string }[]>,
  expected: { id: string }[],
  pageSize: number,
) {
  const found = [];
  for await (const page of pages) found.push(page.map(({ id }) => id));
  const ids = expected.map(({ id }) => id);
  const length = Math.max(1, Math.ceil(ids.length / pageSize));
  expect(found).toEqual(Array.from({ length }, (_, n) => ids.slice(n * pageSize, (n + 1) * pageSize)));
}

/** From the tables that the facets and the text index are derived from. */
async function accountModel() {
  const { reader } = store();
  const [bindings, labels] = [
    await reader.select().from(t.roleBindings),
    await reader.select().from(t.accountLabels),
  ];
  return (await reader.select().from(t.accounts))
    .filter(({ orgId, deletedAt }) => orgId === ORG && deletedAt === null)
    .map((row) => ({
      ...row,
      bindings: bindings.filter(({ subjectId }) => subjectId === row.uid),
      labels: labels.flatMap(({ accountUid, key, value }) =>
        accountUid === row.uid ? [key, `${key}:${value}`] : [],
      ),
    }));
}

const mayRead = ({ projects, shared }: (typeof callers)[number], row: { uid: string; scopeId: string }) =>
  !projects || projects.includes(row.scopeId) || shared.has(row.uid);

test('the account list equals a naive model, for any caller, filters, order and window', async () => {
  const model = await accountModel();
  const filters = fc.record({
    scope: rarely('organization', 'project'),
    scopeId: rarely(...SCOPES, 'absent'),
    status: rarely('active', 'disabled', 'expired'),
    role: rarely(...ROLES, 'iam.admin', 'absent'),
    label: rarely('team', 'team:a', 'team:b', 'tier', 'tier:', 'absent'),
    q: maybe(...TERMS),
    sort: fc.constantFrom(...ACCOUNT_SORTS),
    order: fc.constantFrom('asc', 'desc'),
  });
  let filled = 0;
  const agrees = fc.asyncProperty(situation, filters, async ({ caller, limits, pageSize }, query) => {
    Object.assign(scanLimits, limits);
    const { scope, scopeId, status, role, label, q = '', sort, order } = query;
    const matching = model.filter(
      (row) =>
        mayRead(callers[caller], row) &&
        (!scope || (scope === 'organization') === (row.scopeId === ORG)) &&
        (!scopeId || row.scopeId === scopeId) &&
        (!status ||
          (status === 'expired' ? (row.expiresAt ?? Infinity) <= clock.time : row.status === status)) &&
        (!role || row.bindings.some((binding) => binding.role === role)) &&
        (!label || row.labels.includes(label)) &&
        [row.id, row.displayName, row.clientId, row.description].some((text) =>
          text.toLowerCase().includes(q.toLowerCase()),
        ),
    );
    if (matching.length > 0) filled++;
    const expected = sortedBy(
      matching,
      (row) => [row[sort === 'displayName' ? 'sortName' : sort], row.uid],
      order === 'desc',
    );
    const pages = eachPage('serviceAccounts', (pageToken) =>
      listAccounts(callers[caller].actor, { ...query, pageSize, pageToken }),
    );
    await expectPages(pages, expected, pageSize);
  });
  await fc.assert(agrees, { ...RUNS, numRuns: 400 });
  expect(filled).toBeGreaterThan(130);
}, 60_000);

test('numbered pages of a scope equal a naive model', async () => {
  const model = await accountModel();
  const agrees = fc.asyncProperty(
    situation,
    fc.constantFrom(...SCOPES),
    fc.nat(3),
    async ({ caller, limits, pageSize }, scopeId, skipped) => {
      Object.assign(scanLimits, limits);
      const who = callers[caller];
      const matching = model.filter(
        (row) =>
          (scopeId === ORG || [row, ...row.bindings].some((place) => place.scopeId === scopeId)) &&
          (mayRead(who, row) || who.projects?.includes(scopeId)),
      );
      fc.pre(matching.length > 0);
      const place = { scope: scopeId === ORG ? 'organization' : 'project', scopeId } as const;
      const page = await listAccountsIn(who.actor, place, { pageNum: skipped + 1, itemsPerPage: pageSize });
      const expected = sortedBy(matching, (row) => [row.createdAt, row.uid]).map((row) => row.clientId);
      expect(page.results.map((row) => row.clientId)).toEqual(
        expected.slice(skipped * pageSize, (skipped + 1) * pageSize),
      );
      expect(page.totalCount).toBe(expected.length);
    },
  );
  await fc.assert(agrees, { ...RUNS, numRuns: 80 });
}, 60_000);

test('the audit log equals a naive model, for any caller, filters and window', async () => {
  const model = (await store().reader.select().from(t.operations)).filter(({ orgId }) => orgId === ORG);
  const times = [0, 2, 3, 6].map((hour) => new Date(START + hour * HOUR).toISOString());
  const filters = fc.record({
    action: maybe('account.create', 'account.update', 'account.delete', 'role.delete'),
    outcome: rarely('done', 'done', 'refused'),
    actorId: rarely(...new Set(model.map(({ actorId }) => actorId))),
    targetId: rarely(...new Set(model.map(({ targetId }) => targetId))),
    scopeId: rarely(...SCOPES),
    from: rarely(...times),
    to: rarely(...times),
  });
  const agrees = fc.asyncProperty(situation, filters, async ({ caller, limits, pageSize }, query) => {
    Object.assign(scanLimits, limits);
    const { actor, projects } = callers[caller];
    const { from, to, ...equal } = query;
    const matching = model.filter(
      (row) =>
        (!projects || (row.targetType === 'serviceAccount' && projects.includes(row.scopeId))) &&
        Object.entries(equal).every(([name, value]) => !value || row[name as keyof typeof equal] === value) &&
        (!from || row.createdAt >= Date.parse(from)) &&
        (!to || row.createdAt < Date.parse(to)),
    );
    const expected = sortedBy(matching, (row) => [(from ?? to) ? row.createdAt : 0, row.sequence], true);
    const pages = eachPage('operations', (pageToken) =>
      listOperations(actor, { ...query, pageSize, pageToken }),
    );
    await expectPages(pages, expected, pageSize);
  });
  await fc.assert(agrees, RUNS);
}, 60_000);

test('the text index forgets an old name, and an account whose row is removed', async () => {
  const other = await createTenant();
  const { uid, path } = await other.account({ id: 'w', displayName: 'Quokka', scopeId: 'beta' });
  const find = (term: string, orgId = other.id) => searchCandidates(store().reader, orgId, term, 10);
  expect([await find('quokka'), await find('quokka', ORG)]).toEqual([[{ id: uid }], []]);
  await ok(other.owner.patch(path, { displayName: 'Wombat' }));
  expect([await find('quokka'), await find('wombat')]).toEqual([[], [{ id: uid }]]);
  await ok(other.owner.delete(path));
  await ok(other.owner.delete('/projects/beta'));
  await other.account({ id: 'next', displayName: 'Next' });
  expect(await find('wombat')).toEqual([]);
});
