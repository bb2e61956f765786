import { beforeAll, describe, expect, test } from 'vitest';
import { clock, useInstance } from '@/test/support/instance';
import {
  binding,
  freshName,
  grpcSettings,
  TRANSPORTS,
  useGrpc,
  yandexTenant,
  type YandexTenant,
} from '@/test/support/yandex/client';
import { invalidArgument } from '@/test/support/yandex/matchers';
import { RPCS, type Rpc } from '@/test/support/yandex/wire';

useInstance(await grpcSettings());
useGrpc();

const x = (length: number) => 'x'.repeat(length);
const labels = (count: number) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`k${n}`, 'v']));
const everyone = binding('viewer', 'system', 'allAuthenticatedUsers');
const adding = (accessBinding: object) => ({ action: 'ADD', accessBinding });

describe.each(TRANSPORTS)('limits over %s', (transport) => {
  let tenant: YandexTenant;
  beforeAll(async () => void (tenant = await yandexTenant(transport)));

  /** Sends a valid request about a new account, with `fields` laid over it. */
  async function attempt(rpc: Rpc, fields: object) {
    const { uid } = await tenant.account();
    const valid = {
      serviceAccountId: uid,
      resourceId: uid,
      folderId: 'alpha',
      name: freshName(),
      accessBindingDeltas: [adding(everyone)],
    };
    const known = Object.entries(valid).filter(([name]) => RPCS[rpc][1].includes(`${name}=`));
    return tenant.attempt(rpc, { ...Object.fromEntries(known), ...fields });
  }

  const WRITES: Rpc[] = ['Create', 'Update'];
  const LISTS: Rpc[] = ['List', 'ListAccessBindings', 'ListOperations'];
  const LAST = '9999-12-31T23:59:59.999Z';

  // prettier-ignore
  const LIMITS: [Rpc[], field: string, taken: unknown[], refused: unknown[]][] = [
    [['Create'], 'name', ['a', 'db', x(63)], ['', x(64), 'Abc', '1ab', 'ab-', 'a_b', ' abc', 'abc\n']],
    [['Update'], 'name', ['b', `b${x(62)}`], [x(64), 'Abc', '1ab', 'ab-', 'a_b', ' abc', 'abc\n']],
    [WRITES, 'name', [], ['abcdef01-0000-4000-8000-000000000000']],
    [WRITES, 'description', ['', x(256), '😀'.repeat(256)], [x(257), '😀'.repeat(257), 'a\0b']],
    [WRITES, 'labels', [labels(64), { [x(63)]: x(63) }, { k: '' }], [labels(65), { [x(64)]: 'v' }, { k: x(64) }, { '': 'v' }, { K: 'v' }, { k: 'V' }, { ['__proto__']: 'v' }]],
    [[...WRITES, 'Suspend'], 'expiresAt', [LAST], ['+010000-01-01T00:00:00.000Z', '2001-01-01T00:00:00Z']],
    [['Key.List'], 'format', ['PEM_FILE'], [7]],
    [['Key.Create'], 'description', [], [x(256), 'a\nb']],
    [['Key.Create'], 'keyAlgorithm', [], [3]],
    [['Suspend'], 'reason', ['', x(256)], [x(257), 'a\0b']],
    [LISTS, 'pageSize', [0, 1, 1000, '1000'], [-1, 1001, '9223372036854775807']],
    [['List'], 'filter', ['', 'name="abc"'.padEnd(1000), 'name = "ci"', `name="${x(63)}"`], ['name="abc"'.padEnd(1001), `name="${x(64)}"`]],
    [['List', 'Create'], 'folderId', [], ['', x(51)]],
    [['SetAccessBindings'], 'accessBindings', [[], Array(1000).fill(everyone)], [Array(1001).fill(everyone)]],
    [['UpdateAccessBindings'], 'accessBindingDeltas', [Array(1000).fill(adding(everyone))], [[], Array(1001).fill(adding(everyone))]],
  ];

  for (const [rpcs, field, taken, refused] of LIMITS) {
    test.each(rpcs)(`%s: ${field}`, async (rpc) => {
      const answer = (value: unknown) => attempt(rpc, { [field]: value });
      const about = (value: unknown) => JSON.stringify(value).slice(0, 80);
      for (const value of taken)
        expect.soft(await answer(value), about(value)).toMatchObject({ code: 0, message: '' });
      for (const value of refused)
        expect.soft(await answer(value), about(value)).toMatchObject(invalidArgument(field));
    });
  }

  test('an expiry is at least a millisecond away', async () => {
    expect(await attempt('Create', { expiresAt: clock.in(1) })).toMatchObject({ code: 0 });
    expect(await attempt('Create', { expiresAt: clock.in(0) })).toMatchObject(invalidArgument('expiresAt'));
  });

  test('a folder id of 50 characters works', async () => {
    await tenant.owner.post('/projects', { id: x(50) });
    const made = await tenant.create({ folderId: x(50) });
    expect(await tenant.call('List', { folderId: x(50) })).toEqual({ serviceAccounts: [made] });
  });

  const WITH_ID = Object.entries(RPCS).flatMap(([rpc, [route]]) =>
    (route.match(/(?<={)\w+/g) ?? []).map((field) => [rpc as Rpc, field] as const),
  );

  test.each(WITH_ID)('%s: %s', async (rpc, field) => {
    expect(await attempt(rpc, { [field]: x(50) })).toMatchObject({ code: 5 });
    expect(await attempt(rpc, { [field]: x(51) })).toMatchObject(invalidArgument(field, '50'));
    expect(await attempt(rpc, { [field]: 'a\0b' })).toMatchObject(invalidArgument(field));
    if (transport === 'gRPC')
      expect(await attempt(rpc, { [field]: '' })).toMatchObject(invalidArgument(field));
  });

  test.each(LISTS)('%s: a page token is read up to 2,000 characters', async (rpc) => {
    expect(await attempt(rpc, { pageToken: x(2000) })).toMatchObject(
      invalidArgument('pageToken', 'this list'),
    );
    expect(await attempt(rpc, { pageToken: x(2001) })).toMatchObject(invalidArgument('pageToken', '2,000'));
  });

  // No role or subject has a name as long as its limit, so at the limit it is refused for another cause.
  test.each<[field: string, cause: string, object]>([
    ['roleId', '', { subject: everyone.subject }],
    ['roleId', 'one of', { ...everyone, roleId: x(50) }],
    ['roleId', '', { ...everyone, roleId: x(51) }],
    ['subject', '', { roleId: 'viewer' }],
    ['subject.id', '', binding('viewer', 'userAccount', '')],
    ['subject.id', 'no such member', binding('viewer', 'userAccount', x(100))],
    ['subject.id', '100', binding('viewer', 'userAccount', x(101))],
    ['subject.id', 'anyone', binding('viewer', 'system', 'allUsers')],
    ['subject.type', '', binding('viewer', '', 'someone')],
    ['subject.type', 'userAccount', binding('viewer', x(100), 'someone')],
    ['subject.type', '', binding('viewer', x(101), 'someone')],
    ['roleId', 'only read', { ...everyone, roleId: 'editor' }],
  ])("a binding's %s is checked (%#)", async (field, cause, bad) => {
    expect(await attempt('SetAccessBindings', { accessBindings: [everyone, bad] })).toMatchObject(
      invalidArgument(`accessBindings[1].${field}`, cause),
    );
    expect(await attempt('UpdateAccessBindings', { accessBindingDeltas: [adding(bad)] })).toMatchObject(
      invalidArgument(`accessBindingDeltas[0].accessBinding.${field}`, cause),
    );
  });

  test.each([
    ['action', { accessBinding: everyone }],
    ['action', { accessBinding: everyone, action: 'ACCESS_BINDING_ACTION_UNSPECIFIED' }],
    ['action', { accessBinding: everyone, action: 3 }],
    ['accessBinding', { action: 'ADD' }],
  ])("a delta's %s is required (%#)", async (field, delta) => {
    expect(await attempt('UpdateAccessBindings', { accessBindingDeltas: [delta] })).toMatchObject(
      invalidArgument(`accessBindingDeltas[0].${field}`),
    );
  });
});
