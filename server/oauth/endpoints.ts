import type { IncomingMessage } from 'node:http';
import { isKeywardError } from '@/lib/platform/errors';
import { unverifiedClaims } from '@/lib/platform/foreign-tokens/verify';
import { authenticateClient } from '@/lib/tokens/client';
import { oauthError } from '@/lib/tokens/errors';
import { exchangeToken } from '@/lib/tokens/impersonate';
import { introspect } from '@/lib/tokens/introspect';
import { grantClientCredentials } from '@/lib/tokens/issue';
import { grantJwtBearer } from '@/lib/tokens/jwt-bearer';
import { revokeToken } from '@/lib/tokens/revoke';
import { accountActor, actorForToken } from '@/lib/tokens/verify';
import { addressOf, bearerToken, originOf } from '../request';
import { clientCredentials, endpointOf, optional, required, valuesOf } from './parameters';
import { tokenRequestOf } from './token-request';

export type Endpoint = (request: IncomingMessage, parameters: URLSearchParams) => Promise<object>;

export const TOKEN_EXCHANGE = 'urn:ietf:params:oauth:grant-type:token-exchange';
const ACCESS_TOKEN = 'urn:ietf:params:oauth:token-type:access_token';

async function exchange(request: IncomingMessage, parameters: URLSearchParams): Promise<object> {
  const asked = tokenRequestOf(request, parameters);
  for (const name of ['subject_token_type', 'requested_token_type']) {
    const type = optional(parameters, name) ?? ACCESS_TOKEN;
    if (type !== ACCESS_TOKEN && type !== 'urn:ietf:params:oauth:token-type:jwt') {
      throw oauthError('invalid_request', `${name} must be ${ACCESS_TOKEN}.`);
    }
  }
  const [subjectToken, clientId] = [
    required(parameters, 'subject_token'),
    required(parameters, 'requested_subject'),
  ];
  return {
    ...(await exchangeToken(subjectToken, clientId, asked, originOf(request, 'oauth'))),
    issued_token_type: ACCESS_TOKEN,
  };
}

/** Google's and Go's clients put these in the assertion, where they narrow the token as they would in the form. */
const NARROWING_CLAIMS = ['scope', 'resource', 'audience', 'target_audience', 'project'];

function jwtBearer(request: IncomingMessage, parameters: URLSearchParams): Promise<object> {
  const assertion = required(parameters, 'assertion');
  const claims = unverifiedClaims(assertion) ?? {};
  const signed = NARROWING_CLAIMS.flatMap((name) =>
    valuesOf(name, claims[name] ?? null).map((value) => [name, value]),
  );
  const asked = tokenRequestOf(request, new URLSearchParams([...parameters, ...signed]));
  const authenticates =
    /^basic /i.test(request.headers.authorization ?? '') ||
    optional(parameters, 'client_secret') ||
    optional(parameters, 'client_assertion');
  return grantJwtBearer(
    { assertion, clientId: optional(parameters, 'client_id'), endpoint: endpointOf(request) },
    authenticates ? clientCredentials(request, parameters) : undefined,
    asked,
    addressOf(request),
  );
}

export const GRANTS: ReadonlyMap<string, Endpoint> = new Map([
  [
    'client_credentials',
    (request, parameters) => {
      const asked = tokenRequestOf(request, parameters);
      return grantClientCredentials(clientCredentials(request, parameters), asked, addressOf(request));
    },
  ],
  [TOKEN_EXCHANGE, exchange],
  ['urn:ietf:params:oauth:grant-type:jwt-bearer', jwtBearer],
]);

const token: Endpoint = (request, parameters) => {
  const grantType = required(parameters, 'grant_type');
  const grant = GRANTS.get(grantType);
  if (!grant)
    throw oauthError(
      'unsupported_grant_type',
      `grant_type must be one of: ${[...GRANTS.keys()].join(', ')}.`,
    );
  // Or the client would get a token with its own roles, and take it for the other account's.
  if (grantType !== TOKEN_EXCHANGE && optional(parameters, 'requested_subject'))
    throw oauthError('invalid_request', `requested_subject needs grant_type=${TOKEN_EXCHANGE}.`);
  return grant(request, parameters);
};

/** RFC 7662, section 2.3, answers a bad bearer token as RFC 6750 does. */
function asInvalidToken(error: unknown): never {
  const isRefused = isKeywardError(error) && error.code === 'UNAUTHENTICATED';
  throw isRefused ? oauthError('invalid_token', error.message) : error;
}

/** RFC 7662, section 2.1 lets the caller authenticate as a client, or with a token of its own. */
const introspection: Endpoint = async (request, parameters) => {
  const bearer = bearerToken(request.headers.authorization);
  const { orgId } = bearer
    ? await actorForToken(bearer, originOf(request, 'oauth')).catch(asInvalidToken)
    : (await authenticateClient(clientCredentials(request, parameters), addressOf(request))).account;
  return introspect(orgId, required(parameters, 'token'));
};

const revocation: Endpoint = async (request, parameters) => {
  const client = await authenticateClient(clientCredentials(request, parameters), addressOf(request));
  await revokeToken(accountActor(client.account, originOf(request, 'oauth')), required(parameters, 'token'));
  return {};
};

export const OAUTH_ENDPOINTS: ReadonlyMap<string, Endpoint> = new Map([
  ['/oauth/token', token],
  ['/oauth/introspect', introspection],
  ['/oauth/revoke', revocation],
  // Where MongoDB's clients look for them.
  ['/api/oauth/token', token],
  ['/api/oauth/revoke', revocation],
  // Where k0rdent's clients do.
  ['/v1/regions/global/auth/token', token],
]);
