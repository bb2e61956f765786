import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { ssoInputSchema } from '@/lib/contract/sso';
import { storeConnection } from '@/lib/tenant/sso/settings';
import { ok } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { createTenant } from '@/test/support/tenant';

useInstance();

const some = <Item>(item: fc.Arbitrary<Item>, selector: (item: Item) => string) =>
  fc.uniqueArray(item, { selector, maxLength: 3 });
const maybe = (fields: Record<string, fc.Arbitrary<unknown>>, ...requiredKeys: string[]) =>
  fc.record(fields, { requiredKeys, noNullPrototype: true });
const oneOf = fc.constantFrom;

const roles = fc.subarray(['db.admin', 'storage.reader', 'storage.writer']);
const someRoles = roles.filter(({ length }) => length > 0);
const text = oneOf('One', 'Два');
const scopeId = oneOf('alpha', 'beta');
const rule = fc.record({
  name: oneOf('ci', 'cd'),
  type: fc.constant('federation'),
  issuer: fc.constant('https://ci.example.com'),
  subject: oneOf('x', 'y'),
});
const binding = fc.record({
  roleId: oneOf('viewer', TOKEN_CREATOR),
  subject: oneOf({ type: 'serviceAccount', id: 'bootstrap' }, { type: 'group', id: 'staff' }),
});
const account = maybe(
  {
    id: oneOf('a', 'b', 'c', 'd'),
    scope: fc.constant('organization'),
    description: text,
    roles,
    status: oneOf('active', 'disabled'),
    labels: oneOf({}, { team: 'one' }),
    allowedAddresses: fc.subarray(['192.0.2.0/24', '198.51.100.7']),
    projectRoles: some(fc.record({ projectId: scopeId, roles: someRoles }), ({ projectId }) => projectId),
    accessBindings: some(binding, JSON.stringify),
    credentials: some(rule, ({ name }) => name),
  },
  'id',
  'scope',
);
const file = maybe(
  {
    name: oneOf('first', 'first', 'first', 'second'),
    policy: maybe({ accessTokenSeconds: oneOf(600, 900), allowClientSecrets: fc.boolean() }),
    projects: some(maybe({ id: oneOf('web', 'data'), displayName: text }, 'id'), ({ id }) => id),
    roles: some(
      maybe({ slug: oneOf('r', 's'), permissions: fc.subarray(['p', 'q']) }, 'slug'),
      ({ slug }) => slug,
    ),
    apis: some(
      maybe(
        { id: fc.constant('api'), audience: fc.constant('api'), roles: someRoles },
        'id',
        'audience',
        'roles',
      ),
      () => '',
    ),
    roleBindings: some(
      fc.record({ subject: fc.constant({ type: 'group', id: 'staff' }), scopeId, roles: someRoles }),
      (each) => each.scopeId,
    ),
    serviceAccounts: some(account, ({ id }) => id),
  },
  'name',
  'serviceAccounts',
);

const sorted = (items: object[]) =>
  items
    .map((item) => JSON.stringify(item))
    .sort()
    .map((json) => JSON.parse(json));

/** A file as one entry for each object, under the kind and id that a plan gives it. */
function objectsOf(config) {
  const objects = new Map();
  const add = (key: string, fields: object) => objects.set(key, fields);
  if (config.policy) add('policy policy', config.policy);
  for (const item of config.projects ?? []) add(`project ${item.id}`, item);
  for (const item of config.roles ?? []) add(`role ${item.slug}`, item);
  for (const item of config.apis ?? []) add(`api ${item.id}`, item);
  for (const item of config.roleBindings ?? [])
    add(`roleBinding ${item.subject.id} in ${item.scopeId}`, item);
  for (const {
    projectRoles = [],
    accessBindings = [],
    credentials = [],
    ...item
  } of config.serviceAccounts) {
    add(`serviceAccount ${item.id}`, item);
    for (const held of projectRoles) add(`projectRoles ${item.id} in ${held.projectId}`, held);
    if (accessBindings.length > 0)
      add(`accessBindings ${item.id}`, { accessBindings: sorted(accessBindings) });
    for (const credential of credentials) add(`credential ${item.id}/${credential.name}`, credential);
  }
  return objects;
}

/** An export leaves these out where they have their defaults, and a credential's file is its account's. */
const comparable = (key: string, { managedBy = null, audience, ...fields }) =>
  key.startsWith('credential') ? fields : { ...fields, audience, managedBy };

test('applying any file reaches the state that it describes, and its plan is exactly what happens', async () => {
  const seen = { create: 0, update: 0, delete: 0, refused: 0 };
  const steps = fc.array(fc.record({ config: file, prune: fc.boolean() }), { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(steps, async (sequence) => {
    const { owner, system } = await createTenant();
    await storeConnection(
      system,
      ssoInputSchema.parse({ issuer: 'https://provider.invalid', clientId: 'id', clientSecret: 'secret' }),
    );
    const state = async () =>
      new Map(
        [...objectsOf(await ok(owner.get('/config')))].map(([key, fields]) => [key, comparable(key, fields)]),
      );
    for (const { config, prune } of sequence) {
      const before = await state();
      const reversed = Object.fromEntries(
        Object.entries(config).map(([name, value]) => [
          name,
          Array.isArray(value) ? value.toReversed() : value,
        ]),
      );
      const plan = await owner.post('/apply', { config: reversed, prune, dryRun: true });
      expect(await state()).toEqual(before);
      const done = await owner.post('/apply', { config, prune, planId: plan.body.planId });
      const after = await state();
      if (plan.status !== 200) {
        seen.refused++;
        expect([plan.body.error.reason, done.status, after]).toEqual([
          'MANAGED_ELSEWHERE',
          plan.status,
          before,
        ]);
        continue;
      }
      expect(done.body).toEqual(plan.body);
      for (const [key, fields] of objectsOf(config)) expect(after.get(key), key).toMatchObject(fields);

      const foretold = new Map(before);
      for (const { action, kind, id, before: was, after: is } of plan.body.changes) {
        seen[action]++;
        const key = `${kind} ${kind === 'credential' ? `${id.split('/')[0]}/${was?.name}` : id}`;
        if (was) expect(comparable(key, was), key).toEqual(before.get(key));
        // An account takes its parts with it.
        for (const other of before.keys())
          if (kind === 'serviceAccount' && !is && other.split(/[ /]/)[1] === id) foretold.delete(other);
        if (was && foretold.get(key) === before.get(key)) foretold.delete(key);
        if (is) foretold.set(`${kind} ${id}`, comparable(kind, is));
      }
      expect(after).toEqual(foretold);
      expect((await ok(owner.post('/apply', { config, prune }))).changes).toEqual([]);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 12, unbiased: true, endOnFailure: true });
  for (const [what, count] of Object.entries(seen)) expect.soft(count, what).toBeGreaterThan(5);
});
