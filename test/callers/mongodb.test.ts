import { ATLAS_BASE, CLOUD_MANAGER_BASE, MONGODB_ROUTES } from '@/server/mongodb/routes';
import { apiClient } from '@/test/support/http';
import { NEW_ACCOUNT } from '@/test/support/mongodb';
import { HOME, READER, useFixture, WRITER } from './fixture';
import { testDoor, type Answer, type Details, type Door, type Row } from './table';

const GROUP = '/groups/{scopeId}/serviceAccounts';
const ORG = '/orgs/{scopeId}/serviceAccounts';
const ENTRY = '/{clientId}/accessList/{ipAddress}';

let calls = 0;

/** An entry is a method and a path, and a row's input its body. The calls take the two base paths in turn. */
const door: Door = {
  name: "MongoDB's API",
  entries: MONGODB_ROUTES.map(({ method, path }) => `${method} ${path}`),
  derives: { reads: (entry) => entry.startsWith('GET'), byCookie: false },
  call(entry, input, { caller: { token }, account, project }) {
    const [method, path] = entry.split(' ') as [string, string];
    const url = path
      .replace('{scopeId}', path.startsWith('/orgs') ? HOME : project)
      .replace('{clientId}', account.clientId)
      .replace('{secretId}', account.credentialId)
      .replace('{ipAddress}', '192.0.2.0%2F24');
    const base = calls++ % 2 ? ATLAS_BASE : CLOUD_MANAGER_BASE;
    return apiClient(() => (token ? { authorization: `Bearer ${token}` } : {}), base).call(
      method,
      url,
      input,
    );
  },
};

/** `guest(name)` is an account of which the reply has only the name and roles. */
const names = ({ results }: Answer['body']) =>
  results.map(({ name, secrets }) => (secrets ? name : `${name}(name)`));
const ids = ({ results }: Answer['body']) => results.map(({ clientId }) => clientId.split('@')[0]);
const scopeIds = ({ results }: Answer['body']) => results.map(({ id }) => id);
const EVERY_PROJECT = 'alpha beta gamma';
const IN_ALPHA = 'target modest fenced shared non-admin weaker';
const EVERY_ACCOUNT = `${IN_ALPHA} other-admin guest narrowed bootstrap auditor`;

const changing = (input: Details['input'], more?: Details): Details => ({ input, fresh: 'account', ...more });
const HOURS = { secretExpiresAfterHours: 8 };
const ADDRESS = [{ ipAddress: '198.51.100.1' }];

// Outcomes are for: none, nonAdmin, otherAdmin, weaker, narrowed, stranger, owner.
// prettier-ignore
const inEither = (at: string): Row[] => [
  [`GET ${at}/{clientId}`,                       '401 404 404 ok  404 404 ok'],
  [`GET ${at}/{clientId}`,                       '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  [`PATCH ${at}/{clientId}`,                     '401 403 404 ok  404 404 ok', changing({ description: 'Edited' }, { on: 'shared' })],
  [`PATCH ${at}/{clientId}`,                     '401 403 404 ok  404 404 ok', changing({}, { when: 'changing nothing', on: 'shared' })],
  [`PATCH ${at}/{clientId}`,                     '401 404 404 403 404 404 ok', changing({ name: 'Edited' }, { on: 'guest' })],
  [`DELETE ${at}/{clientId}`,                    '401 403 404 ok  404 404 ok', { fresh: 'account', on: 'shared' }],
  [`POST ${at}/{clientId}/secrets`,              '401 404 404 403 404 404 ok', changing(HOURS)],
  [`POST ${at}/{clientId}/secrets`,              '401 404 404 ok  404 404 ok', changing(HOURS, { on: 'modest' })],
  [`POST ${at}/{clientId}/secrets`,              '401 404 404 403 404 404 ok', changing(HOURS, { on: 'guest' })],
  [`DELETE ${at}/{clientId}/secrets/{secretId}`, '401 403 404 ok  404 404 ok', { fresh: 'account', on: 'shared' }],
  [`DELETE ${at}/{clientId}/secrets/{secretId}`, '401 404 404 403 404 404 ok', { fresh: 'account', on: 'guest' }],
  [`GET ${at}/{clientId}/accessList`,            '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  [`GET ${at}/{clientId}/accessList`,            '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`POST ${at}/{clientId}/accessList`,           '401 403 404 ok  404 404 ok', changing(ADDRESS, { when: 'narrowing', on: 'shared' })],
  [`POST ${at}/{clientId}/accessList`,           '401 404 404 403 404 404 ok', changing(ADDRESS, { when: 'widening', on: 'fenced' })],
  [`DELETE ${at}${ENTRY}`,                       '401 404 404 403 404 404 ok', { fresh: 'account', when: 'the last', on: 'fenced' }],
];

// prettier-ignore
testDoor(useFixture(), door, [
  ['GET /groups',                     '401 ok  ok  ok  ok  ok  ok', { sees: [scopeIds, { nonAdmin: 'alpha', otherAdmin: 'beta', weaker: 'alpha', narrowed: EVERY_PROJECT, owner: EVERY_PROJECT }] }],
  ['GET /groups/{scopeId}',           '401 ok  404 ok  ok  404 ok'],
  ['GET /orgs',                       '401 ok  ok  ok  ok  ok  ok', { sees: [scopeIds, { nonAdmin: HOME, otherAdmin: HOME, weaker: HOME, narrowed: HOME, stranger: 'away', owner: HOME }] }],
  ['GET /orgs/{scopeId}',             '401 ok  ok  ok  ok  404 ok'],

  ...inEither(GROUP),
  [`GET ${GROUP}`,                    '401 ok  404 ok  404 404 ok', { sees: [names, { nonAdmin: 'shared', weaker: `${IN_ALPHA} guest(name)`, owner: `${IN_ALPHA} guest` }] }],
  [`GET ${GROUP}`,                    '401 404 404 404 404 404 ok', { project: 'gamma', sees: [names, { owner: 'guest' }] }],
  [`POST ${GROUP}`,                   '401 403 404 ok  404 404 ok', { input: NEW_ACCOUNT }],
  [`POST ${GROUP}`,                   '401 403 404 403 404 404 ok', { input: { ...NEW_ACCOUNT, roles: [WRITER] }, when: 'with a role to grant' }],
  [`GET ${GROUP}/{clientId}`,         '401 404 404 ok  404 404 ok', { on: 'guest' }],
  [`GET ${GROUP}/{clientId}`,         '401 404 404 404 404 404 ok', { on: 'guest', project: 'gamma' }],
  [`GET ${GROUP}/{clientId}`,         '401 404 404 404 404 404 404', { project: 'beta' }],
  [`PATCH ${GROUP}/{clientId}`,       '401 404 404 ok  404 404 ok', changing({ roles: [WRITER] }, { when: 'keeping a role' })],
  [`PATCH ${GROUP}/{clientId}`,       '401 404 404 403 404 404 ok', changing({ roles: [WRITER] }, { when: 'adding a role', on: 'modest' })],
  [`PATCH ${GROUP}/{clientId}`,       '401 404 404 403 404 404 ok', changing({ roles: [READER] }, { when: 'adding a role', on: 'guest' })],
  [`DELETE ${GROUP}/{clientId}`,      '401 404 404 ok  404 404 ok', { fresh: 'account', on: 'guest' }],
  [`DELETE ${GROUP}/{clientId}`,      '401 404 404 404 404 404 ok', { fresh: 'account', on: 'guest', project: 'gamma' }],
  [`POST ${GROUP}/{clientId}:invite`, '401 404 404 403 404 404 ok', changing({ roles: [READER] }, { on: 'guest' })],
  [`POST ${GROUP}/{clientId}:invite`, '401 404 404 403 404 404 ok', changing({ roles: [READER] }, { on: 'guest', project: 'beta' })],
  [`POST ${GROUP}/{clientId}:invite`, '401 404 404 409 404 404 409', { input: { roles: [READER] }, project: 'beta' }],

  ...inEither(ORG),
  [`GET ${ORG}`,                      '401 ok  ok  ok  ok  404 ok', { sees: [ids, { nonAdmin: 'shared', otherAdmin: 'other-admin', weaker: IN_ALPHA, owner: EVERY_ACCOUNT }] }],
  [`POST ${ORG}`,                     '401 403 403 403 403 404 ok', { input: NEW_ACCOUNT }],
  [`GET ${ORG}/{clientId}`,           '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`DELETE ${ORG}/{clientId}`,        '401 404 404 403 404 404 ok', { fresh: 'account', on: 'guest' }],
  [`GET ${ORG}/{clientId}/groups`,    '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  [`GET ${ORG}/{clientId}/groups`,    '401 404 404 403 404 404 ok', { on: 'guest' }],
]);
