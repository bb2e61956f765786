import { Hono } from 'hono';
import { issuerOf, publicUrl, tokenEndpoint } from '@/lib/core/urls';
import { ALGORITHMS } from '@/lib/platform/foreign-tokens/keys';
import { publicKeySet } from '@/lib/tenant/signing-keys/key-set';
import { GRANTS } from './endpoints';

const AUTH_METHODS = ['client_secret_basic', 'client_secret_post', 'private_key_jwt'];

const CLAIMS =
  'iss sub aud iat exp jti client_id scope roles permissions principal_type tenant_id scope_type scope_id'.split(
    ' ',
  );
const AUTHORIZATION_PATH = '/oauth/authorize';

/** RFC 8414. */
async function metadata(orgId: string): Promise<object> {
  const { keys } = await publicKeySet(orgId);
  return {
    issuer: issuerOf(orgId),
    jwks_uri: `${issuerOf(orgId)}/jwks`,
    token_endpoint: tokenEndpoint(),
    introspection_endpoint: publicUrl('/oauth/introspect'),
    revocation_endpoint: publicUrl('/oauth/revoke'),
    grant_types_supported: [...GRANTS.keys()],
    ...Object.fromEntries(
      ['token', 'introspection', 'revocation'].flatMap((endpoint) => [
        [`${endpoint}_endpoint_auth_methods_supported`, AUTH_METHODS],
        [`${endpoint}_endpoint_auth_signing_alg_values_supported`, ALGORITHMS],
      ]),
    ),
    // Keyward has no browser flow and issues no ID tokens. But MCP's SDKs require this endpoint, Authlib a response
    // type, and AWS and other OpenID verifiers the rest, from which they take their algorithms.
    authorization_endpoint: publicUrl(AUTHORIZATION_PATH),
    response_types_supported: ['id_token'],
    scopes_supported: ['openid'],
    claims_supported: CLAIMS,
    subject_types_supported: ['public'],
    id_token_signing_alg_values_supported: [...new Set(keys.map(({ alg }) => alg))],
  };
}

const PUBLIC = { 'cache-control': 'public, max-age=60', 'access-control-allow-origin': '*' };

const NO_BROWSER_FLOW = {
  error: 'unsupported_response_type',
  error_description:
    'Keyward issues tokens to service accounts, and has no browser flow. Use grant_type=client_credentials at the token endpoint.',
};

export const discovery = new Hono()
  // No client has a redirect URI, so it must never redirect (RFC 6749, section 4.1.2.1).
  .on(['GET', 'POST'], AUTHORIZATION_PATH, (c) => c.json(NO_BROWSER_FLOW, 400))
  .on(
    'GET',
    ['/.well-known/oauth-authorization-server/orgs/:orgId', '/orgs/:orgId/.well-known/openid-configuration'],
    async (c) => c.json(await metadata(c.req.param('orgId')), 200, PUBLIC),
  )
  .get('/orgs/:orgId/jwks', async (c) => c.json(await publicKeySet(c.req.param('orgId')), 200, PUBLIC));
