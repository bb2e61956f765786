import { beforeAll, expect, it } from 'vitest';
import { ROUTES } from '@/lib/contract/routes';
import type { JsonSchema } from '@/server/openapi/schemas';
import { basic, ok, send, tokenFor } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { LOOPBACK_EGRESS, startProvider, type Provider } from '@/test/support/provider';
import { fuzz, type Draft } from './probe';
import { ROUNDS, type Random } from './random';
import { createScene, type Scene } from './scene';

useInstance({ ...LOOPBACK_EGRESS, KEYWARD_TRUSTED_PROXIES: '127.0.0.1' });

interface Operation {
  method: string;
  path: string;
  tags: string[];
  parameters?: { name: string; in: string; required?: boolean; schema: JsonSchema }[];
  requestBody?: { content: Record<string, { schema: JsonSchema }> };
}

/** They succeed only by calling out, which nothing may do here. */
const NEED_EGRESS = ['PUT /v1/iam/sso', 'POST /v1/iam/webhooks', 'POST /v1/iam/mail/test'];
/** And these only for a person, where the caller here is an account. */
const NEED_PERSON = ['PATCH /v1/iam/me', 'POST /v1/iam/service-accounts/{id}/reviews'];

let provider: Provider;
let operations: Operation[];
let named: Record<string, JsonSchema>;

beforeAll(async () => {
  provider = await startProvider();
  const document = await ok(send('GET', '/v1/openapi.json'));
  named = document.components.schemas;
  operations = Object.entries<Record<string, Operation>>(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      path,
      method: method.toUpperCase(),
    })),
  );
});

/** A value that fits the schema, and where the scene has one for that name, a real one. */
function sample(schema: JsonSchema, name: string, scene: Scene, random: Random): unknown {
  const inner = (part: unknown, key = name) => sample(part as JsonSchema, key, scene, random);
  const choices = schema.oneOf ?? schema.anyOf;
  if (schema.$ref) return inner(named[String(schema.$ref.split('/').at(-1))]);
  if (choices) return inner(random.pick(choices));
  if (schema.const !== undefined || schema.enum) return schema.const ?? random.pick(schema.enum ?? []);
  const typeOf = (value: unknown) => (Array.isArray(value) ? 'array' : typeof value);
  const real = (scene.values[name] ?? []).filter((value) => typeOf(value) === schema.type);
  if (real.length > 0) return random.pick(real);
  if (schema.type === 'array') return [inner(schema.items)];
  if (schema.type === 'object') {
    const fields = Object.entries(schema.properties ?? {});
    const given = fields.filter(([key]) => schema.required?.includes(key) || random.chance(0.4));
    return Object.fromEntries(given.map(([key, part]) => [key, inner(part, key)]));
  }
  if (schema.type === 'integer') return random.pick([schema.minimum ?? 1, schema.maximum ?? 1, 600]);
  if (schema.type === 'boolean') return random.chance(0.5);
  if (schema.type === 'null') return null;
  return schema.format === 'date-time' ? clock.in(0) : `sample-${random.below(1000)}`;
}

function draw(
  { method, path, parameters = [], requestBody, tags }: Operation,
  scene: Scene,
  random: Random,
): Draft {
  const ids = scene.ids[path.split('/')[3]];
  const fieldsIn = (place: string) =>
    Object.fromEntries(
      parameters
        .filter((parameter) => parameter.in === place && (parameter.required || random.chance(0.4)))
        .map(({ name, schema }) => [
          name,
          name === 'id' ? random.pick(ids) : sample(schema, name, scene, random),
        ]),
    );
  const [mediaType, content] = random.pick(Object.entries(requestBody?.content ?? {})) ?? [];
  const asClient = random.chance(0.7) ? basic(scene.account.clientId, scene.account.clientSecret) : {};
  return {
    method,
    path,
    parameters: fieldsIn('path'),
    query: fieldsIn('query'),
    headers: tags.includes('OAuth') ? asClient : scene.headers,
    body: content && sample(content.schema, '', scene, random),
    isForm: mediaType?.includes('form'),
  };
}

it.each([...new Set(ROUTES.map(({ section }) => section)), 'OAuth'])(
  'answers bad input to the routes of %s with no failure',
  async (tag) => {
    // The check needs a token for an API, and has a test of its own.
    const section = operations.filter(
      ({ tags, path }) => tags.includes(tag) && !path.startsWith('/orgs/{orgId}/apis/'),
    );
    expect(section).not.toEqual([]);
    const unchanged = await createScene(provider);
    for (const operation of section) {
      const name = `${operation.method} ${operation.path}`;
      const scene = operation.method === 'GET' ? unchanged : await createScene(provider);
      const rounds = operation.requestBody ? 2 * ROUNDS : operation.parameters?.length === 1 ? 5 : ROUNDS;
      const outcome = await fuzz(name, (random) => draw(operation, scene, random), rounds);
      expect
        .soft(outcome, name)
        .toEqual({ problems: [], succeeded: ![...NEED_EGRESS, ...NEED_PERSON].includes(name) });
    }
  },
);

it('answers bad input to the check with no failure', async () => {
  const { org, account, api } = await createScene(provider);
  const draft = {
    method: 'GET',
    path: '/orgs/{orgId}/apis/{id}/check',
    parameters: { orgId: org.id, id: api.id },
    query: { role: api.roles, permission: 'shared.use' },
    headers: { authorization: `Bearer ${await tokenFor(account, { audience: api.audience })}` },
  };
  expect(await fuzz('check', () => draft, 4 * ROUNDS)).toEqual({ problems: [], succeeded: true });
});
