import { z } from 'zod';
import { tokenReplySchema } from '@/lib/contract/tokens';
import { OAUTH_ERRORS } from '@/lib/tokens/errors';
import { GRANTS } from '../oauth/endpoints';
import { JWT_BEARER } from '../oauth/parameters';
import type { Schemas } from './schemas';

const client = {
  client_id: z.string().optional(),
  client_secret: z.string().optional(),
  client_assertion: z
    .string()
    .optional()
    .describe("A JWT signed with the account's key, or a platform's token."),
  client_assertion_type: z.literal(JWT_BEARER).optional(),
};

const tokenRequest = z.object({
  grant_type: z.enum([...GRANTS.keys()]),
  assertion: z.string().optional().describe("For the jwt-bearer grant: a JWT signed with the account's key."),
  subject_token: z.string().optional().describe("For an exchange: the caller's own access token."),
  requested_subject: z
    .string()
    .optional()
    .describe('For an exchange: the client id of the account to act as.'),
  scope: z
    .string()
    .optional()
    .describe(
      'Keeps only these roles and permissions, separated by spaces. `AUDIENCE/.default` names an API.',
    ),
  project: z.string().optional().describe("Narrows an organization account's token to one project."),
  resource: z
    .array(z.string())
    .optional()
    .describe("The token's audience (RFC 8707). The account's default API when left out."),
  audience: z.string().optional().describe('The same as `resource`. Several are separated by spaces.'),
  expires_in: z.int().min(1).optional().describe('A shorter lifetime, in seconds.'),
  ...client,
});

const aboutToken = z.object({ token: z.string(), ...client });

const oauthError = z
  .object({ error: z.enum(OAUTH_ERRORS), error_description: z.string() })
  .meta({ id: 'OAuthError' });

const CHECK_HEADERS = {
  'X-Keyward-Subject': "The account's uid.",
  'X-Keyward-Client-Id': "The account's client id.",
  'X-Keyward-Roles': "The API's roles that the token has and the account still has, separated by spaces.",
  'X-Keyward-Scope-Type': '`organization` or `project`.',
  'X-Keyward-Scope-Id': 'Where those roles apply.',
};

const STRING = { type: 'string' };
const inPath = (name: string): object => ({ name, in: 'path', required: true, schema: STRING });

function check(failure: (description: string) => object): object {
  const requirements = ['role', 'permission'].map((name) => ({
    name,
    in: 'query',
    description: 'Each one is required of the token.',
    schema: { type: 'array', items: { ...STRING, minLength: 1 } },
  }));
  const headers = Object.fromEntries(
    Object.entries(CHECK_HEADERS).map(([name, description]) => [name, { description, schema: STRING }]),
  );
  return {
    operationId: 'checkToken',
    summary: 'Check a token for a gateway',
    description: "Send the caller's own Authorization header. Any method works, and the body is not read.",
    tags: ['OAuth'],
    security: [{ accessToken: [] }],
    parameters: [inPath('orgId'), inPath('id'), ...requirements],
    responses: {
      200: { description: 'The request may pass.', headers },
      400: failure('A query parameter is unknown or empty.'),
      401: failure('There is no token, or it is not live, or it is for another audience.'),
      403: failure('A role or a permission is lacking.'),
      404: failure('There is no such API.'),
      503: { description: 'The database is away.' },
    },
  };
}

/** These routes follow their RFCs and are read by hand for speed, so they have no validating schema to draw on. */
export function oauthPaths(schemas: Schemas): Record<string, object> {
  const failure = (description: string): object => ({
    description,
    content: schemas.json(oauthError, 'output'),
  });
  const post = (operationId: string, summary: string, body: z.ZodType, reply: z.ZodType): object => ({
    post: {
      operationId,
      summary,
      tags: ['OAuth'],
      security: [{ clientSecret: [] }, {}],
      requestBody: {
        required: true,
        content: {
          'application/x-www-form-urlencoded': { schema: schemas.of(body, 'input') },
          ...schemas.json(body, 'input'),
        },
      },
      responses: {
        200: { description: 'Done.', content: schemas.json(reply, 'output') },
        400: failure('The request is not valid.'),
        401: failure('The client is not authenticated.'),
        429: failure('It failed, as many from this address have. See Retry-After.'),
      },
    },
  });
  const get = (operationId: string, summary: string): object => ({
    get: {
      operationId,
      summary,
      tags: ['OAuth'],
      security: [],
      parameters: [inPath('orgId')],
      responses: {
        200: { description: 'Done.', content: schemas.json(z.looseObject({}), 'output') },
        404: { description: 'There is no such organization.' },
      },
    },
  });
  return {
    '/oauth/token': post('getToken', 'Get an access token (RFC 6749)', tokenRequest, tokenReplySchema),
    '/oauth/introspect': post(
      'introspectToken',
      'Introspect a token (RFC 7662)',
      aboutToken,
      z.looseObject({ active: z.boolean() }),
    ),
    '/oauth/revoke': post('revokeToken', 'Revoke a token (RFC 7009)', aboutToken, z.object({})),
    '/.well-known/oauth-authorization-server/orgs/{orgId}': get(
      'getIssuerMetadata',
      "Get an issuer's metadata (RFC 8414)",
    ),
    '/orgs/{orgId}/.well-known/openid-configuration': get(
      'getOpenIdConfiguration',
      'Get the same metadata where OpenID libraries look',
    ),
    '/orgs/{orgId}/apis/{id}/check': { get: check(failure) },
    '/orgs/{orgId}/jwks': get('getKeySet', "Get an issuer's public keys (RFC 7517)"),
  };
}
