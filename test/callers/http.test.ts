import { ROUTES } from '@/lib/contract/routes';
import { signInCookieName } from '@/lib/tenant/sign-ins/sign-ins';
import { discovery } from '@/server/oauth/discovery';
import { OAUTH_ENDPOINTS, TOKEN_EXCHANGE } from '@/server/oauth/endpoints';
import { assertionOf, JWT_BEARER_GRANT } from '@/test/support/assertions';
import { basic, requestToken, send, tokenFor } from '@/test/support/http';
import { instance } from '@/test/support/instance';
import { AUDIENCE, CALLERS, HOME, READER, useFixture, WRITER, type Caller, type Scene } from './fixture';
import { testDoor, type Door, type Row } from './table';
import { V1_ROWS } from './v1-rows';

const fixture = useFixture();

type Headers = Record<string, string>;

const byToken = ({ token }: Caller): Headers => (token ? { authorization: `Bearer ${token}` } : {});
const bySecret = (caller: Caller) =>
  caller.secret ? basic(caller.secret.clientId, caller.secret.clientSecret) : byToken(caller);
const byCookie = ({ cookie, token }: Caller): Headers =>
  (cookie ?? token) ? { cookie: `${signInCookieName()}=${cookie ?? token}` } : {};

function fill(path: string, { account, api, project, role, member, webhook, findingOf }: Scene) {
  return path
    .replace('/service-accounts/{id}', `/service-accounts/${account.uid}`)
    .replace('/apis/{id}', `/apis/${api}`)
    .replace('/members/{id}', `/members/${member}`)
    .replace('/webhooks/{id}', `/webhooks/${webhook}`)
    .replace('/findings/{id}', `/findings/${findingOf[account.uid]}`)
    .replace('{credentialId}', account.credentialId)
    .replace(/(?<=\/projects\/){id}|{projectId}/, project)
    .replace('{slug}', role)
    .replace(':orgId', HOME);
}

/** An entry is a method and a path. A row's input is the query of a GET, and otherwise the body. */
function overHttp(base: string, credentials: (caller: Caller) => Headers): Door['call'] {
  return async (entry, input, scene) => {
    const [method, path] = entry.split(' ') as [string, string];
    const url = base + fill(path, scene);
    if (/[{}]/.test(url)) throw new Error(`Nothing fills the parameter in ${url}.`);
    const headers = { 'content-type': 'application/json', ...credentials(scene.caller) };
    const { status, body, text } = await (method === 'GET'
      ? send(method, `${url}?${new URLSearchParams(input as Headers)}`, undefined, headers)
      : send(method, url, JSON.stringify(input), headers));
    return { status, body: body ?? text };
  };
}

const entries = ROUTES.map(({ method, path }) => `${method} ${path}`);

const reads = (entry: string) => /^GET|secret-searches|token-inspections/.test(entry);

/** A token is no cookie. */
const signedOutWhenNarrowed = (outcomes: string) =>
  outcomes.split(/ +/).with(CALLERS.indexOf('narrowed'), '401').join(' ');

// The cookie counts for reads alone. This door goes first, since it changes nothing that a list would show.
testDoor(
  fixture,
  {
    name: '/v1/iam with a cookie',
    entries,
    derives: { reads, byCookie: true },
    call: overHttp('/v1/iam', byCookie),
  },
  V1_ROWS.map(([entry, outcomes, details]): Row => {
    if (entry.startsWith('GET')) return [entry, signedOutWhenNarrowed(outcomes), details];
    // A public route takes no notice of the cookie. It is given nothing to act on, so that the lists stay as they are.
    if (entry === 'POST /leaked-secrets') return [entry, outcomes, { isPublic: true, input: { secret: '' } }];
    return [entry, '401 401 401 401 401 401 401', details];
  }),
);

let calls = 0;

/** The calls take Keyward's base path and k0rdent's in turn. */
const withToken: Door['call'] = (...call) =>
  overHttp(calls++ % 2 ? '/v1/iam' : '/v1/regions/global/iam', byToken)(...call);

testDoor(
  fixture,
  { name: '/v1/iam with a token', entries, derives: { reads, byCookie: false }, call: withToken },
  V1_ROWS,
);

const grant = { grant_type: 'client_credentials' };
const targetsToken = async ({ account }: Scene) => ({ token: await tokenFor(account) });
const ownToken = async ({ caller }: Scene) => ({
  token: caller.secret ? await tokenFor(caller.secret) : caller.token,
});
const exchange = ({ caller, account }: Scene) => ({
  grant_type: TOKEN_EXCHANGE,
  subject_token: caller.token,
  requested_subject: account.clientId,
});
const assertion = async ({ account }: Scene) => ({
  grant_type: JWT_BEARER_GRANT,
  assertion: await assertionOf(account.clientId, `${instance.url}/orgs/${HOME}`, fixture.targetKey),
});
const ACTIVE = {
  nonAdmin: 'true',
  otherAdmin: 'true',
  weaker: 'true',
  narrowed: 'true',
  stranger: 'false',
  owner: 'true',
};

// A token stands in for a secret at introspection alone. Another tenant's token needs no revoking (RFC 7009).
// prettier-ignore
testDoor(fixture, { name: 'OAuth', entries: [...OAUTH_ENDPOINTS.keys()].map((path) => `POST ${path}`), call: overHttp('', bySecret) }, [
  ['POST /oauth/token',      '401 ok  ok  ok  401 ok  ok', { input: grant }],
  ['POST /oauth/token',      '401 ok  ok  400 401 400 ok', { input: { ...grant, scope: WRITER }, when: 'for a role' }],
  ['POST /oauth/token',      '401 ok  400 ok  401 400 ok', { input: { ...grant, project: 'alpha' }, when: 'for a project' }],
  ['POST /oauth/token',      '400 ok  400 400 400 400 400', { input: exchange, fresh: 'loan', when: 'by exchange' }],
  ['POST /oauth/token',      '401 ok  ok  400 401 ok  ok', { input: { ...grant, audience: AUDIENCE }, when: 'for an API' }],
  ['POST /oauth/token',      '401 ok  ok  400 401 400 ok', { input: { ...grant, scope: `${AUDIENCE}/.default` }, when: 'by .default' }],
  ['POST /oauth/token',      'ok  400 400 400 ok  400 400', { input: assertion, when: "by another's assertion, which must come with no client's secret" }],
  ['POST /oauth/introspect', '401 ok  ok  ok  ok  ok  ok', { input: targetsToken, sees: [({ active }) => [active], ACTIVE] }],
  ['POST /oauth/revoke',     '401 400 400 400 401 ok  400', { input: targetsToken, when: "another's token" }],
  ['POST /oauth/revoke',     '401 ok  ok  ok  401 ok  ok', { input: ownToken, when: 'its own token' }],
  ['POST /v1/regions/global/auth/token', '401 ok  ok  ok  401 ok  ok', { input: grant }],
  ['POST /v1/regions/global/auth/token', '401 ok  400 400 401 400 ok', { input: { ...grant, scope_narrowing: { scope: 'project', scopeId: 'alpha', roles: [WRITER] } }, when: 'narrowed' }],
  ['POST /api/oauth/token',  '401 ok  ok  ok  401 ok  ok', { input: grant }],
  ['POST /api/oauth/revoke', '401 400 400 400 401 ok  400', { input: targetsToken, when: "another's token" }],
  ['POST /api/oauth/revoke', '401 ok  ok  ok  401 ok  ok', { input: ownToken, when: 'its own token' }],
]);

const CHECK = 'GET /orgs/:orgId/apis/{id}/check';

/** With a token for the API's audience, where the caller can get one, and else with its usual one. */
const checking: Door['call'] = async (entry, input, scene) => {
  const { secret, token } = scene.caller;
  const forApi = secret && (await requestToken(secret, { audience: AUDIENCE })).body.access_token;
  return overHttp('', byToken)(entry, input, { ...scene, caller: { token: forApi ?? token } });
};

// prettier-ignore
testDoor(fixture, { name: 'the check', entries: [CHECK], call: checking }, [
  [CHECK, '401 ok  ok  401 401 401 ok'],
  [CHECK, '401 ok  ok  401 401 401 ok',  { input: { role: WRITER }, when: "for the API's role" }],
  [CHECK, '401 403 403 401 401 401 403', { input: { role: READER }, when: "for a role that is held, and not the API's" }],
]);

// prettier-ignore
testDoor(fixture, { name: 'discovery', entries: discovery.routes.map(({ method, path }) => `${method} ${path}`), call: overHttp('', byToken) }, [
  ['GET /.well-known/oauth-authorization-server/orgs/:orgId', 'ok ok ok ok ok ok ok', { isPublic: true }],
  ['GET /orgs/:orgId/.well-known/openid-configuration',       'ok ok ok ok ok ok ok', { isPublic: true }],
  ['GET /oauth/authorize',                                    '400 400 400 400 400 400 400', { isPublic: true }],
  ['POST /oauth/authorize',                                   '400 400 400 400 400 400 400', { isPublic: true }],
  ['GET /orgs/:orgId/jwks',                                   'ok ok ok ok ok ok ok', { isPublic: true }],
]);
