import { configSchema } from '@/lib/contract/config';
import { errorSchema } from '@/lib/contract/errors';
import { ROUTES, takesIdempotencyKey, type ListedRoute } from '@/lib/contract/routes';
import { publicUrl } from '@/lib/core/urls';
import { perRuntime } from '@/lib/platform/runtime';
import manifest from '@/package.json';
import { AS_READ } from '../v1/as-read';
import { oauthPaths } from './oauth-paths';
import { Schemas } from './schemas';

const DESCRIPTION =
  'Manages the service accounts of one organization. Send an access token that was issued with no `resource`, or ' +
  "a member's access token from the identity provider with the `Keyward-Organization` header.";

const ERRORS = {
  400: ['BadInput', 'Bad input. `details` names each field.'],
  401: ['Unauthenticated', 'No usable token.'],
  403: ['Refused', 'Refused by a rule or by policy.'],
  404: ['NotFound', 'Not there, or not for the caller to see.'],
  409: ['Conflict', 'A duplicate, a limit, or something still in use.'],
  412: ['Stale', 'It has changed since the caller read it.'],
  413: ['TooLarge', 'The body is larger than 1 MiB, or 4 MiB for a configuration file.'],
  429: ['TooMany', 'Too many requests. `Retry-After` says how long to wait.'],
  503: ['Unavailable', 'The database is away. Try again.'],
} as const;

const IF_MATCH = {
  name: 'If-Match',
  in: 'header',
  description: "The account's `etag`. The change fails with 412 if that is stale.",
  schema: { type: 'string' },
};

const IDEMPOTENCY_KEY = {
  name: 'Idempotency-Key',
  in: 'header',
  description:
    'Any unique text. For a day, a repeat of the request changes nothing and gets the first reply, or 409 ' +
    '`ALREADY_SHOWN` if that contained a secret or a token. The same key with another request is 400.',
  schema: { type: 'string' },
};

const WRITE_BACK =
  'The body may be all that a GET gave. Read-only fields must be unchanged, and are ignored.';

const ORGANIZATION = {
  name: 'Keyward-Organization',
  in: 'header',
  description: "The organization's id. Needed only with an identity provider's access token.",
  schema: { type: 'string' },
};

/** `List service accounts` becomes `listServiceAccounts`. */
function operationIdOf(summary: string): string {
  const words = summary.toLowerCase().match(/\b(?!(?:an?|the)\b)[a-z]+/g) ?? [];
  return words
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join('');
}

function success(route: ListedRoute, schemas: Schemas): object {
  if (route.produces) {
    const content = Object.fromEntries(route.produces.map((type) => [type, { schema: { type: 'string' } }]));
    return { 200: { description: 'The file, sent as it is made.', content } };
  }
  if (route.isPublic) return { 202: { description: 'Accepted, whatever came of it.' } };
  const { reply, status = reply ? 200 : 204 } = route;
  return { [status]: { description: 'Done.', content: reply && schemas.json(reply, 'output') } };
}

function describe(route: ListedRoute, schemas: Schemas): object {
  const { body, isPublic, section } = route;
  const inPath = [...route.path.matchAll(/{(\w+)}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const errors = Object.entries(ERRORS).filter(([status]) =>
    isPublic ? !/401|403|404|409|412/.test(status) : route.method !== 'GET' || !/409|412|413/.test(status),
  );
  return {
    operationId: operationIdOf(route.summary),
    summary: route.summary,
    description: AS_READ[route.name]?.current ? WRITE_BACK : undefined,
    tags: [section],
    parameters: [
      ...inPath,
      ...schemas.parametersOf(route.query),
      ...(route.conditional ? [IF_MATCH] : []),
      ...(takesIdempotencyKey(route) ? [IDEMPOTENCY_KEY] : []),
      ...(isPublic ? [] : [ORGANIZATION]),
    ],
    security: isPublic ? [] : undefined,
    requestBody: body && { required: true, content: schemas.json(body, 'input') },
    responses: {
      ...success(route, schemas),
      ...Object.fromEntries(
        errors.map(([status, [name]]) => [status, { $ref: `#/components/responses/${name}` }]),
      ),
    },
  };
}

/** JSON Schema 2020-12, by which an editor completes and checks a configuration file. */
export const configJsonSchema = perRuntime('config-schema', (): object => ({
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  title: 'Keyward configuration file',
  ...new Schemas().of(configSchema, 'input'),
}));

/** OpenAPI 3.1, made from the table of routes and the schemas that validate them. */
export const openApiDocument = perRuntime('openapi', (): object => {
  const schemas = new Schemas();
  const paths: Record<string, object> = {};
  for (const route of ROUTES) {
    const path = `/v1/iam${route.path}`;
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: describe(route, schemas) };
  }
  const content = schemas.json(errorSchema, 'output');
  return {
    openapi: '3.1.0',
    info: {
      title: 'Keyward',
      version: manifest.version,
      description: DESCRIPTION,
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: publicUrl('') }],
    security: [{ accessToken: [] }],
    tags: [...new Set(ROUTES.map(({ section }) => section)), 'OAuth'].map((name) => ({
      name,
      description: `${name} routes.`,
    })),
    paths: { ...paths, ...oauthPaths(schemas) },
    components: {
      schemas: schemas.named,
      responses: Object.fromEntries(
        Object.values(ERRORS).map(([name, description]) => [name, { description, content }]),
      ),
      securitySchemes: {
        accessToken: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
        clientSecret: { type: 'http', scheme: 'basic' },
      },
    },
  };
});
