import { beforeAll } from 'vitest';
import { issueCredential } from '@/lib/accounts/credentials/issue';
import { generateKey, listKeys } from '@/lib/accounts/credentials/keys';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { DAY } from '@/lib/contract/time';
import { systemActor } from '@/lib/core/actor';
import { listAccountOperations } from '@/lib/core/audit/history';
import { METHODS } from '@/server/yandex/methods';
import { newKeyPair, pemOf } from '@/test/support/assertions';
import { tokenFor } from '@/test/support/http';
import { clock } from '@/test/support/instance';
import {
  binding,
  grpcSettings,
  HTTP_STATUS,
  TRANSPORTS,
  useGrpc,
  yandexClient,
} from '@/test/support/yandex/client';
import { jwtOf, type KeyFile } from '@/test/support/yandex/key-file';
import { grpcPath, RPCS, type Json, type Rpc } from '@/test/support/yandex/wire';
import { HOME, unique, useFixture, type Scene } from './fixture';
import { testDoor, type Details, type Door, type Row } from './table';

const fixture = useFixture(await grpcSettings());
useGrpc();

const system = systemActor(HOME, { via: 'cli' });

async function addKey(uid: string) {
  const publicKey = pemOf(newKeyPair().publicKey);
  return (await issueCredential(system, uid, { type: 'publicKey', publicKey })).id;
}

// Ahead of the rows, since a refused call must leave the tenant as it was.
let keyFile: KeyFile;
beforeAll(async () => {
  for (const { uid } of [fixture.accounts.shared, fixture.accounts.guest]) await addKey(uid);
  const { uid } = fixture.accounts.modest;
  const { id, privateKey } = await generateKey(system, uid, { name: '', bits: 2048 });
  keyFile = { key: { id, serviceAccountId: uid }, privateKey };
});

async function itsKey({ account: { uid } }: Scene) {
  const { keys } = await listKeys(system, uid, { pageSize: 1 });
  return { keyId: keys[0]?.id ?? (await addKey(uid)) };
}
const itself = ({ account }: Scene) => ({ serviceAccountId: account.uid });
const signed = async () => ({ jwt: await jwtOf(keyFile) });
const passport = ({ caller }: Scene) => ({ yandexPassportOauthToken: caller.token ?? 'none' });
const targetsToken = async ({ account }: Scene) => ({ iamToken: await tokenFor(account) });
const ownToken = async ({ caller }: Scene) => ({
  iamToken: caller.secret ? await tokenFor(caller.secret) : 'none',
});

const changing = (input: Details['input'], more?: Details): Details => ({ input, fresh: 'account', ...more });
const newAccount = (folderId: string) => () => ({ folderId, name: unique() });
const setting = (role: string) => (scene: Scene) => ({
  accessBindings: [binding(role, 'userAccount', scene.member)],
});
const adding = (role: string) => (scene: Scene) => ({
  accessBindingDeltas: [{ action: 'ADD', accessBinding: binding(role, 'federatedUser', scene.member) }],
});
const later = () => ({ expiresAt: clock.in(2 * DAY) });
async function lastOperation({ account }: Scene) {
  const { operations } = await listAccountOperations(system, account.uid);
  return { operationId: operations[0]?.id };
}

// The second door lists what the first has made.
const names = ({ serviceAccounts = [] }: Json) =>
  serviceAccounts.map(({ name }: Json) => name).filter((name: string) => !name.startsWith('fresh-'));
const IN_ALPHA = 'target modest fenced shared non-admin weaker';
const ALLOWED = { auditor: 'ok' };

// Outcomes are for: none, nonAdmin, otherAdmin, weaker, narrowed, stranger, owner.
// prettier-ignore
const ROWS: [Rpc, string, Details?][] = [
  ['ApiEndpoint.List',     'ok  ok  ok  ok  ok  ok  ok', { isPublic: true }],
  ['ApiEndpoint.Get',      'ok  ok  ok  ok  ok  ok  ok', { input: { apiEndpointId: 'iam' }, isPublic: true }],
  ['List',                 '401 ok  404 ok  404 404 ok', { input: { folderId: 'alpha' }, sees: [names, { nonAdmin: 'shared', weaker: IN_ALPHA, owner: IN_ALPHA }] }],
  ['List',                 '401 ok  ok  ok  ok  404 ok', { input: { folderId: HOME }, when: 'of the organization', sees: [names, { owner: 'guest narrowed bootstrap auditor' }] }],
  ['Get',                  '401 404 404 ok  404 404 ok'],
  ['Get',                  '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  ['Get',                  '401 404 404 403 404 404 ok', { on: 'guest' }],
  ['ListOperations',       '401 404 404 ok  404 404 ok'],
  ['ListOperations',       '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  ['ListOperations',       '401 404 404 403 404 404 ok', { on: 'guest' }],
  ['Operation.Get',        '401 404 404 ok  404 404 ok', { input: lastOperation }],
  ['Operation.Get',        '401 ok  404 ok  404 404 ok', { input: lastOperation, on: 'shared' }],
  ['Operation.Get',        '401 404 404 404 404 404 ok', { input: lastOperation, on: 'guest' }],
  ['Operation.Cancel',     '401 404 404 ok  404 404 ok', { input: lastOperation }],
  ['Create',               '401 403 403 ok  403 400 ok', { input: newAccount('alpha') }],
  ['Create',               '401 403 403 403 403 400 ok', { input: newAccount(HOME), when: 'in the organization' }],
  ['Update',               '401 404 404 ok  404 404 ok', changing(() => ({ name: unique() }))],
  ['Update',               '401 403 404 ok  404 404 ok', changing({ updateMask: 'description' }, { on: 'shared' })],
  ['Update',               '401 404 404 ok  404 404 ok', changing(() => ({ name: unique() }), { when: 'with no mask', on: 'fenced' })],
  ['Update',               '401 404 404 403 404 404 ok', changing({ updateMask: 'expiresAt' }, { when: 'extending', on: 'fenced' })],
  ['Delete',               '401 404 404 ok  404 404 ok', changing({})],
  ['Delete',               '401 403 404 ok  404 404 ok', changing({}, { on: 'shared' })],
  ['Delete',               '401 404 404 403 404 404 ok', changing({}, { on: 'guest' })],
  ['Suspend',              '401 404 404 ok  404 404 ok', changing({})],
  ['Suspend',              '401 403 404 ok  404 404 ok', changing({}, { on: 'shared' })],
  ['Suspend',              '401 404 404 403 404 404 ok', changing(later, { when: 'extending', on: 'fenced' })],
  ['Reactivate',           '401 404 404 403 404 404 ok', changing({}, { on: 'fenced' })],
  ['ListAccessBindings',   '401 404 404 ok  404 404 ok'],
  ['ListAccessBindings',   '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  ['SetAccessBindings',    '401 403 404 ok  404 404 ok', changing(setting('admin'), { on: 'shared' })],
  ['SetAccessBindings',    '401 404 404 403 404 404 ok', changing(setting(TOKEN_CREATOR), { when: 'for tokens' })],
  ['UpdateAccessBindings', '401 403 404 ok  404 404 ok', changing(adding('editor'), { on: 'shared' })],
  ['UpdateAccessBindings', '401 404 404 403 404 404 ok', changing(adding(TOKEN_CREATOR), { when: 'for tokens' })],
  ['Key.Get',              '401 404 404 ok  404 404 ok', { input: itsKey }],
  ['Key.Get',              '401 ok  404 ok  404 404 ok', { input: itsKey, on: 'shared' }],
  ['Key.Get',              '401 404 404 404 404 404 ok', { input: itsKey, on: 'guest' }],
  ['Key.List',             '401 404 404 ok  404 404 ok', { input: itself }],
  ['Key.List',             '401 ok  404 ok  404 404 ok', { input: itself, on: 'shared' }],
  ['Key.ListOperations',   '401 404 404 ok  404 404 ok', { input: itsKey }],
  ['Key.ListOperations',   '401 ok  404 ok  404 404 ok', { input: itsKey, on: 'shared' }],
  ['Key.Create',           '401 404 404 403 404 404 ok', changing(itself)],
  ['Key.Create',           '401 404 404 ok  404 404 ok', changing(itself, { on: 'modest' })],
  ['Key.Update',           '401 403 404 ok  404 404 ok', changing(itsKey, { on: 'shared' })],
  ['Key.Delete',           '401 403 404 ok  404 404 ok', changing(itsKey, { on: 'shared' })],
  ['IamToken.Create',      'ok  ok  ok  ok  ok  ok  ok', { input: signed, isPublic: true }],
  ['IamToken.Create',      '401 ok  ok  ok  ok  ok  ok', { input: passport, when: 'with a token', except: ALLOWED }],
  ['IamToken.CreateForServiceAccount', '401 404 404 403 404 404 403', { input: itself }],
  ['IamToken.Revoke',      '401 403 403 403 403 ok  403', { input: targetsToken, when: "another's token" }],
  ['IamToken.Revoke',      '401 ok  ok  ok  ok  ok  ok', { input: ownToken, when: 'its own token', except: ALLOWED }],
];

for (const transport of TRANSPORTS) {
  const entryOf = (rpc: Rpc) => (transport === 'gRPC' ? grpcPath(rpc) : RPCS[rpc][0]);
  const rpcAt = (entry: string) => (Object.keys(RPCS) as Rpc[]).find((rpc) => entryOf(rpc) === entry) as Rpc;
  const door: Door = {
    name: `Yandex Cloud over ${transport}`,
    entries: METHODS.map(({ service, name, verb, path }) =>
      transport === 'gRPC' ? `/${service}/${name}` : `${verb} ${path}`,
    ),
    derives: { reads: (entry) => RPCS[rpcAt(entry)][0].startsWith('GET'), byCookie: false },
    async call(entry, input, { caller, account }) {
      const rpc = rpcAt(entry);
      const idField = /serviceAccountId|resourceId/.exec(RPCS[rpc][0])?.[0];
      const request = { ...(idField && { [idField]: account.uid }), ...(input as object) };
      const { code, message, body } = await yandexClient(transport, () => caller.token).attempt(rpc, request);
      return { status: HTTP_STATUS[code] ?? 500, body: body ?? message };
    },
  };
  testDoor(
    fixture,
    door,
    ROWS.map(([rpc, ...rest]): Row => [entryOf(rpc), ...rest]),
  );
}
