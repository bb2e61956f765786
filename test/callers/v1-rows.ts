import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { AUDIENCE, READER, WRITER } from './fixture';
import * as inputs from './inputs';
import type { Answer, Details, Row } from './table';

const ACCOUNT = '/service-accounts/{id}';
const CREDENTIAL = `${ACCOUNT}/credentials/{credentialId}`;

type Body = Answer['body'];
const each = (list: string, field: string) => (body: Body) => body[list].map((item: Body) => item[field]);
const lines = (text: string) => text.split(/\r?\n/).filter(Boolean);
const firstColumn = (csv: string) =>
  lines(csv)
    .slice(1)
    .map((line) => /[\w-]+/.exec(line)?.[0]);
const places = (operations: Body[]) => operations.map(({ scopeId, target }) => `${scopeId}:${target.type}`);

const IN_ALPHA = 'target modest fenced shared non-admin weaker';
const ACCOUNTS = {
  nonAdmin: 'shared',
  otherAdmin: 'other-admin',
  weaker: IN_ALPHA,
  stranger: 'bootstrap',
  owner: `${IN_ALPHA} other-admin guest narrowed bootstrap auditor`,
};
const OPERATIONS = {
  otherAdmin: 'beta:serviceAccount',
  weaker: 'alpha:serviceAccount',
  stranger: 'away:organization away:member away:serviceAccount',
  owner: `home:organization home:api home:member home:role home:serviceAccount home:webhook ${['alpha', 'beta', 'gamma'].map((id) => `${id}:project ${id}:serviceAccount`).join(' ')}`,
};
const EVERY_ROLE = `org.owner iam.admin iam.auditor db.admin ${READER} ${WRITER}`;
const ROLES = {
  nonAdmin: `${READER} ${WRITER}`,
  otherAdmin: EVERY_ROLE,
  weaker: EVERY_ROLE,
  narrowed: READER,
  stranger: 'org.owner iam.admin iam.auditor',
  owner: EVERY_ROLE,
};
const GRANTS = {
  nonAdmin: `${READER} ${WRITER}`,
  otherAdmin: `iam.admin ${READER} ${WRITER}`,
  weaker: `iam.admin ${READER}`,
  narrowed: READER,
  stranger: 'org.owner',
  owner: 'org.owner',
  auditor: 'iam.auditor',
};
const PROJECTS = { nonAdmin: 'alpha', otherAdmin: 'beta', weaker: 'alpha', owner: 'alpha beta gamma' };
const SCOPES = { otherAdmin: 'beta', weaker: 'alpha', stranger: 'away', owner: 'home alpha beta gamma' };
const COUNTS = { nonAdmin: '1', otherAdmin: '1', weaker: '6', narrowed: '0', stranger: '1', owner: '11' };
const FINDINGS = { nonAdmin: 'shared', weaker: 'target shared', owner: 'target shared' };
const APIS = { otherAdmin: 'files', weaker: 'files', owner: 'files' };
const WRITERS = 'target fenced shared non-admin';
const API_CALLERS = {
  otherAdmin: 'other-admin',
  weaker: WRITERS,
  owner: `${WRITERS} other-admin guest narrowed bootstrap`,
};
const UNREGISTERED = {
  nonAdmin: 'urn:shared',
  weaker: 'urn:target urn:shared',
  owner: 'urn:target urn:shared urn:guest',
};
const MEMBERS =
  'owner@home.example.com non-admin@example.com other-admin@example.com weaker@example.com invited@example.com auditor@example.com sponsor@example.com';

const changing = (input: Details['input'], more?: Details): Details => ({ input, fresh: 'account', ...more });
/** For a read that only serves a change. */
const REFUSED = { auditor: '403' };
const sso: Details = { input: (scene) => scene.sso };

// Outcomes are for: none, nonAdmin, otherAdmin, weaker, narrowed, stranger, owner.
// prettier-ignore
export const V1_ROWS: Row[] = [
  // Rule 1: lists hold what the caller may see, and the rest is 404.
  ['GET /service-accounts',                  '401 ok  ok  ok  ok  ok  ok', { sees: [each('serviceAccounts', 'id'), ACCOUNTS] }],
  ['GET /inventory',                         '401 ok  ok  ok  ok  ok  ok', { sees: [firstColumn, ACCOUNTS] }],
  ['GET /config',                            '401 ok  ok  ok  ok  ok  ok', { sees: [each('serviceAccounts', 'id'), ACCOUNTS] }],
  [`GET ${ACCOUNT}`,                         '401 404 404 ok  404 404 ok'],
  [`GET ${ACCOUNT}`,                         '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  [`GET ${ACCOUNT}`,                         '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`GET ${ACCOUNT}/capabilities`,            '401 404 404 ok  404 404 ok'],
  [`GET ${ACCOUNT}/ways-in`,                 '401 404 404 ok  404 404 ok', { input: { roles: READER }, except: REFUSED }],
  [`GET ${ACCOUNT}/ways-in`,                 '401 403 404 ok  404 404 ok', { input: { roles: READER }, on: 'shared', except: REFUSED }],
  [`GET ${ACCOUNT}/operations`,              '401 404 404 ok  404 404 ok'],
  [`GET ${ACCOUNT}/operations`,              '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`GET ${ACCOUNT}/effective-roles`,         '401 404 404 ok  404 404 ok'],
  [`GET ${ACCOUNT}/effective-roles`,         '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`DELETE ${ACCOUNT}`,                      '401 404 404 ok  404 404 ok', { fresh: 'account' }],
  [`DELETE ${ACCOUNT}`,                      '401 403 404 ok  404 404 ok', { fresh: 'account', on: 'shared' }],
  [`DELETE ${ACCOUNT}`,                      '401 404 404 403 404 404 ok', { fresh: 'account', on: 'guest' }],

  // Rule 2. The other tenant has no project alpha, so for its owner the input is bad.
  ['POST /service-accounts',                 '401 403 403 ok  403 400 ok', { input: inputs.newAccount() }],
  ['POST /service-accounts',                 '401 403 403 403 403 400 ok', { input: inputs.newAccount([WRITER]), when: 'with a role to grant' }],
  ['POST /apply',                            '401 403 403 ok  403 400 ok', { input: inputs.fileWith([READER]) }],
  ['POST /apply',                            '401 403 403 403 403 400 ok', { input: inputs.fileWith([WRITER], true), when: 'planning a role to grant' }],
  [`PATCH ${ACCOUNT}`,                       '401 404 404 ok  404 404 ok', changing({ roles: [WRITER] }, { when: 'keeping a role' })],
  [`PATCH ${ACCOUNT}`,                       '401 404 404 403 404 404 ok', changing({ roles: [WRITER] }, { when: 'adding a role', on: 'modest' })],
  [`PATCH ${ACCOUNT}`,                       '401 403 404 ok  404 404 ok', { input: { description: 'Edited' }, on: 'shared' }],

  // Rule 3: opening a way in needs every role, and closing one needs none.
  [`PATCH ${ACCOUNT}`,                       '401 404 404 ok  404 404 ok', changing({ status: 'disabled' }, { when: 'disabling' })],
  [`PATCH ${ACCOUNT}`,                       '401 404 404 403 404 404 ok', changing({ status: 'active' }, { when: 'enabling', on: 'fenced' })],
  [`PATCH ${ACCOUNT}`,                       '401 404 404 403 404 404 ok', changing({ expiresAt: null }, { when: 'extending', on: 'fenced' })],
  [`PATCH ${ACCOUNT}`,                       '401 404 404 403 404 404 ok', changing({ allowedAddresses: [] }, { when: 'widening', on: 'fenced' })],
  ['POST /bulk-changes',                     '401 404 404 ok  404 404 ok', { ...inputs.ONE_RESULT, input: inputs.bulk('disable'), when: 'disabling' }],
  ['POST /bulk-changes',                     '401 404 404 403 404 404 ok', { ...inputs.ONE_RESULT, input: inputs.bulk('enable'), on: 'fenced' }],
  ['POST /bulk-changes',                     '401 403 404 ok  404 404 ok', { ...inputs.ONE_RESULT, input: inputs.bulk('delete'), on: 'shared' }],
  [`GET ${ACCOUNT}/credentials`,             '401 404 404 ok  404 404 ok'],
  [`GET ${ACCOUNT}/credentials`,             '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`GET ${CREDENTIAL}`,                      '401 404 404 ok  404 404 ok'],
  [`POST ${ACCOUNT}/credentials`,            '401 404 404 403 404 404 ok', changing({})],
  [`POST ${ACCOUNT}/credentials`,            '401 404 404 ok  404 404 ok', changing({}, { on: 'modest' })],
  [`POST ${ACCOUNT}/credentials`,            '401 403 404 403 404 404 ok', changing({}, { on: 'shared' })],
  [`POST ${ACCOUNT}/credentials`,            '401 404 404 403 404 404 ok', changing(inputs.FEDERATION_RULE, { when: 'by federation' })],
  [`POST ${CREDENTIAL}/rotate`,              '401 404 404 403 404 404 ok', changing({ overlapSeconds: 0 })],
  [`PATCH ${CREDENTIAL}`,                    '401 404 404 ok  404 404 ok', { input: { name: 'Renamed' } }],
  [`PATCH ${CREDENTIAL}`,                    '401 403 404 ok  404 404 ok', { input: { name: 'Renamed' }, on: 'shared' }],
  [`DELETE ${CREDENTIAL}`,                   '401 404 404 ok  404 404 ok', { fresh: 'account' }],
  [`DELETE ${CREDENTIAL}`,                   '401 403 404 ok  404 404 ok', { fresh: 'account', on: 'shared' }],

  [`GET ${CREDENTIAL}/rotation`,             '401 404 404 ok  404 404 ok'],
  [`GET ${CREDENTIAL}/rotation`,             '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  ['POST /secret-searches',                  '401 ok  ok  ok  ok  ok  ok', { ...inputs.FINDS_TARGET, input: inputs.pastedSecret }],
  ['POST /leaked-secrets',                   'ok  ok  ok  ok  ok  ok  ok', changing(inputs.pastedSecret, { isPublic: true })],
  ['GET /deleted-service-accounts',          '401 ok  ok  ok  ok  ok  ok', { sees: [each('serviceAccounts', 'id'), { weaker: 'gone', owner: 'gone' }] }],
  [`POST ${ACCOUNT}/restore`,                '401 404 404 403 404 404 ok', changing({}, { on: 'gone' })],

  ['GET /overview',                          '401 ok  ok  ok  ok  ok  ok', { sees: [(body) => [body.serviceAccountCount], COUNTS] }],
  ['GET /findings',                          '401 ok  ok  ok  ok  ok  ok', { sees: [each('findings', 'serviceAccountId'), FINDINGS] }],
  ['PUT /findings/{id}/snooze',              '401 404 404 ok  404 404 ok', { input: inputs.SNOOZE }],
  ['PUT /findings/{id}/snooze',              '401 403 404 ok  404 404 ok', { input: inputs.SNOOZE, on: 'shared' }],
  ['DELETE /findings/{id}/snooze',           '401 404 404 ok  404 404 ok'],
  ['DELETE /findings/{id}/snooze',           '401 403 404 ok  404 404 ok', { on: 'shared' }],
  [`GET ${ACCOUNT}/usage`,                   '401 404 404 ok  404 404 ok'],
  [`GET ${ACCOUNT}/usage`,                   '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`GET ${ACCOUNT}/refusals`,                '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  [`GET ${ACCOUNT}/refusals`,                '401 404 404 403 404 404 ok', { on: 'guest' }],

  [`GET ${ACCOUNT}/access-bindings`,         '401 404 404 ok  404 404 ok'],
  [`GET ${ACCOUNT}/candidates`,              '401 404 404 ok  404 404 ok', { except: REFUSED, sees: [each('members', 'email'), { weaker: MEMBERS, owner: MEMBERS }] }],
  [`GET ${ACCOUNT}/candidates`,              '401 403 404 ok  404 404 ok', { except: REFUSED, on: 'shared' }],
  [`PUT ${ACCOUNT}/access-bindings`,         '401 404 404 ok  404 404 ok', changing((scene) => ({ accessBindings: [inputs.binding('admin', scene)] }))],
  [`PUT ${ACCOUNT}/access-bindings`,         '401 404 404 403 404 404 ok', changing((scene) => ({ accessBindings: [inputs.binding(TOKEN_CREATOR, scene)] }), { when: 'for tokens' })],
  [`PATCH ${ACCOUNT}/access-bindings`,       '401 403 404 ok  404 404 ok', changing(inputs.adding('editor'), { on: 'shared' })],
  [`PATCH ${ACCOUNT}/access-bindings`,       '401 404 404 403 404 404 ok', changing(inputs.adding(TOKEN_CREATOR), { when: 'for tokens' })],

  // Administering an account, or viewing it, gives no token: only the binding does.
  [`POST ${ACCOUNT}/tokens`,                 '401 404 404 403 404 404 403'],
  [`POST ${ACCOUNT}/tokens`,                 '401 403 404 403 404 404 403', { on: 'shared' }],
  [`POST ${ACCOUNT}/tokens`,                 '401 ok  404 403 404 404 403', { fresh: 'loan', when: 'as a token creator' }],

  // A project's admin sees the name of an organization account with roles there, and may only take them away.
  ['GET /projects/{id}/organization-accounts', '401 403 404 ok 404 404 ok', { sees: [each('serviceAccounts', 'id'), { weaker: 'guest', owner: 'guest' }] }],
  [`GET ${ACCOUNT}/project-roles`,           '401 404 404 ok  404 404 ok', { on: 'guest', sees: [each('projectRoles', 'projectId'), { weaker: 'alpha', owner: 'alpha gamma' }] }],
  [`GET ${ACCOUNT}/project-roles/{projectId}`, '401 404 404 ok  404 404 ok', { on: 'guest' }],
  [`GET ${ACCOUNT}/project-roles/{projectId}`, '401 404 404 404 404 404 ok', { on: 'guest', project: 'gamma' }],
  [`PUT ${ACCOUNT}/project-roles/{projectId}`, '401 404 404 403 404 404 ok', changing({ roles: [READER] }, { on: 'guest' })],
  [`DELETE ${ACCOUNT}/project-roles/{projectId}`, '401 404 404 ok 404 404 ok', { fresh: 'account', on: 'guest' }],

  // What follows is the owner's alone to change. Where it names nothing, the other owner acts on their own tenant.
  ['GET /projects',                          '401 ok  ok  ok  ok  ok  ok', { sees: [each('projects', 'id'), PROJECTS] }],
  ['GET /projects/{id}',                     '401 ok  404 ok  404 404 ok'],
  ['POST /projects',                         '401 403 403 403 403 ok  ok', { input: inputs.newProject }],
  ['PATCH /projects/{id}',                   '401 403 404 403 404 404 ok', { input: { displayName: 'Edited' } }],
  ['DELETE /projects/{id}',                  '401 403 404 403 404 404 ok', { fresh: 'project' }],

  ['GET /roles',                             '401 ok  ok  ok  ok  ok  ok', { sees: [each('roles', 'slug'), ROLES] }],
  ['GET /roles/{slug}',                      '401 ok  ok  ok  404 404 ok'],
  ['POST /roles',                            '401 403 403 403 403 ok  ok', { input: inputs.newRole }],
  ['PATCH /roles/{slug}',                    '401 403 403 403 404 404 ok', { input: { permissions: ['more'] } }],
  ['DELETE /roles/{slug}',                   '401 403 403 403 404 404 ok', { fresh: 'role' }],
  ['GET /role-bindings',                     '401 ok  ok  ok  ok  ok  ok', { sees: [each('roleBindings', 'scopeId'), SCOPES] }],
  ['PUT /role-bindings',                     '401 403 403 403 403 400 ok', { input: inputs.memberRoles, fresh: 'member', when: 'of a member' }],
  ['PUT /role-bindings',                     '401 403 403 403 403 400 ok', { input: inputs.groupRoles, fresh: 'sso', when: 'of a group' }],

  // Administrators read APIs. What an account can call is for whoever may read the account.
  ['GET /apis',                              '401 ok  ok  ok  ok  ok  ok', { sees: [each('apis', 'id'), APIS] }],
  ['GET /apis/{id}',                         '401 404 ok  ok  404 404 ok'],
  ['POST /apis',                             '401 403 403 403 403 ok  ok', { input: inputs.newApi }],
  ['PATCH /apis/{id}',                       '401 404 403 403 404 404 ok', { input: { roles: [READER, WRITER] }, fresh: 'api' }],
  ['DELETE /apis/{id}',                      '401 404 403 403 404 404 ok', { fresh: 'api' }],
  ['GET /apis/{id}/callers',                 '401 404 ok  ok  404 404 ok', { sees: [each('serviceAccounts', 'id'), API_CALLERS] }],
  ['GET /unregistered-audiences',            '401 ok  ok  ok  ok  ok  ok', { sees: [each('audiences', 'audience'), UNREGISTERED] }],
  [`GET ${ACCOUNT}/apis`,                    '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  [`GET ${ACCOUNT}/apis`,                    '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`GET ${ACCOUNT}/token-preview`,           '401 ok  404 ok  404 404 ok', { input: { audience: AUDIENCE }, on: 'shared' }],
  [`GET ${ACCOUNT}/token-preview`,           '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`PATCH ${ACCOUNT}`,                       '401 403 404 ok  404 404 ok', changing({ defaultApi: 'files' }, { when: 'choosing a default API', on: 'shared' })],
  ['POST /token-inspections',                '401 ok  ok  ok  ok  ok  ok', { ...inputs.INSPECTS_TARGET, input: inputs.pastedToken }],

  // Only an owner learns who is a member, so everyone else gets 403 whoever they ask about.
  ['GET /me',                                '401 ok  ok  ok  ok  ok  ok', { sees: [each('grants', 'role'), GRANTS] }],
  ['GET /members',                           '401 403 403 403 403 ok  ok', { sees: [each('members', 'email'), { stranger: 'owner@away.example.com', owner: MEMBERS }] }],
  ['GET /members/{id}',                      '401 403 403 403 403 404 ok'],
  ['GET /members/{id}/secrets',              '401 403 403 403 403 404 ok'],
  ['POST /members',                          '401 403 403 403 403 ok  ok', { input: inputs.newMember }],
  ['PATCH /members/{id}',                    '401 403 403 403 403 404 ok', { input: inputs.newMember, fresh: 'member' }],
  ['POST /members/{id}/unlink',              '401 403 403 403 403 404 ok'],
  ['DELETE /members/{id}',                   '401 403 403 403 403 404 ok', { fresh: 'member' }],

  ['GET /operations',                        '401 ok  ok  ok  ok  ok  ok', { input: { pageSize: '500' }, sees: [(body) => places(body.operations), OPERATIONS] }],
  ['GET /operations/export',                 '401 ok  ok  ok  ok  ok  ok', { input: { format: 'jsonl' }, sees: [(text) => places(lines(text).map((line) => JSON.parse(line))), OPERATIONS] }],
  ['GET /operations/chain',                  '401 403 403 403 403 ok  ok'],
  ['GET /operations/verification',           '401 403 403 403 403 ok  ok'],

  ['GET /webhooks',                          '401 403 403 403 403 ok  ok', { sees: [each('webhooks', 'format'), { owner: 'standard' }] }],
  ['POST /webhooks',                         '401 403 403 403 403 ok  ok', { input: inputs.newWebhook }],
  ['GET /webhooks/{id}',                     '401 403 403 403 403 404 ok'],
  ['PATCH /webhooks/{id}',                   '401 403 403 403 403 404 ok', { input: { name: 'Edited' } }],
  ['DELETE /webhooks/{id}',                  '401 403 403 403 403 404 ok', { fresh: 'webhook' }],
  ['POST /webhooks/{id}/rotate',             '401 403 403 403 403 404 ok'],
  ['POST /webhooks/{id}/test',               '401 403 403 403 403 404 ok'],
  ['GET /webhooks/{id}/deliveries',          '401 403 403 403 403 404 ok'],

  [`GET ${ACCOUNT}/reach`,                   '401 404 404 ok  404 404 ok'],
  [`GET ${ACCOUNT}/reach`,                   '401 ok  404 ok  404 404 ok', { on: 'shared' }],
  [`GET ${ACCOUNT}/reach`,                   '401 404 404 403 404 404 ok', { on: 'guest' }],
  [`PATCH ${ACCOUNT}`,                       '401 403 404 ok  404 404 ok', changing(inputs.sponsoredBy, { when: 'naming a sponsor', on: 'shared' })],
  ['GET /members/{id}/reach',                '401 403 403 403 403 404 ok'],
  ['POST /members/{id}/hand-over',           '401 403 403 403 403 404 ok', { input: { sponsor: null } }],
  ['GET /reviews/export',                    '401 403 403 403 403 ok  ok'],
  ['GET /mail',                              '401 403 403 403 403 ok  ok'],
  // Mail is off here, and the rest is for people alone. The table of actions has them as people.
  ['POST /mail/test',                        '401 403 403 403 403 409 409'],
  [`POST ${ACCOUNT}/reviews`,                '401 403 404 403 404 404 403', { input: {}, on: 'shared' }],
  ['PATCH /me',                              '401 403 403 403 403 403 403', { input: { wantsDigest: false } }],

  ['GET /policy',                            '401 ok  ok  ok  ok  ok  ok'],
  ['GET /policy/violations',                 '401 ok  ok  ok  ok  ok  ok', { input: { allowClientSecrets: 'false' }, sees: [each('violations', 'serviceAccountId'), ACCOUNTS] }],
  ['PATCH /policy',                          '401 403 403 403 403 ok  ok', { input: { accessTokenSeconds: 600 } }],
  ['GET /signing-keys',                      '401 403 403 403 403 ok  ok'],
  ['POST /signing-keys',                     '401 403 403 403 403 ok  ok'],
  ['GET /sso',                               '401 403 403 403 403 ok  ok'],
  ['POST /sso/check',                        '401 403 403 403 403 ok  ok', sso],
  ['PUT /sso',                               '401 403 403 403 403 ok  ok', sso],
  ['DELETE /sso',                            '401 403 403 403 403 ok  ok', { fresh: 'sso' }],
];
