import { Hono } from 'hono';
import { isObject } from '@/lib/contract/claims';
import { invalid, notFound } from '@/lib/platform/errors';
import type { ApiContext, ApiEnvironment } from '../api-context';
import { parseJson } from '../json';
import { originOf, queryOf, readText } from '../request';
import { refuseUncheckedConditions } from '../unheeded';
import { yandexError } from './errors';
import { requestFromJson, responseToJson, typesOf, type Json } from './messages';
import { METHODS } from './methods';

// Matched here and not by Hono, whose patterns have no place for the `:verb` after an id.
const ROUTES = METHODS.map((method) => ({
  method,
  pattern: new RegExp(`^${method.path.replace(/{(\w+)}/, '(?<$1>[^/:]+)')}$`),
}));

function bodyOf(text: string): Json {
  const body = parseJson(text);
  if (!isObject(body)) throw invalid('body', 'Must be a JSON object.');
  return body;
}

async function serve(c: ApiContext): Promise<Response> {
  const path = c.req.path.replace(/%3A/gi, ':');
  const route = ROUTES.find(({ method, pattern }) => method.verb === c.req.method && pattern.test(path));
  if (!route) throw notFound('Route');
  const { method, pattern } = route;
  const types = typesOf(method);
  const text = await readText(c.env.incoming);
  refuseUncheckedConditions(c, false);
  const response = await method.answer(
    (name) => c.req.header(name),
    originOf(c.env.incoming, 'yandex'),
    () => ({
      ...requestFromJson(types.request, { ...queryOf(c.req.url), ...bodyOf(text) }),
      ...pattern.exec(path)?.groups,
    }),
  );
  return c.json(responseToJson(types.response, response));
}

function errorReply(thrown: unknown, c: ApiContext): Response {
  const { code, httpStatus, message, violations } = yandexError(
    thrown,
    c.env.incoming.headers['x-request-id'],
  );
  const fieldViolations = violations.map(({ field, message: description }) => ({ field, description }));
  const details =
    violations.length > 0 ? [{ '@type': 'type.googleapis.com/google.rpc.BadRequest', fieldViolations }] : [];
  if (httpStatus === 401) c.header('www-authenticate', 'Bearer realm="keyward"');
  return c.json({ code, message, details }, httpStatus);
}

export const yandexApi = new Hono<ApiEnvironment>().onError(errorReply);

for (const path of ['/iam/*', '/operations/*', '/endpoints/*']) yandexApi.all(path, serve);
