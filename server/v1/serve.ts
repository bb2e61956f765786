import { pipeline } from 'node:stream/promises';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { Hono } from 'hono';
import { z } from 'zod';
import { isObject } from '@/lib/contract/claims';
import { ROUTES, takesIdempotencyKey, type ListedRoute } from '@/lib/contract/routes';
import type { Actor } from '@/lib/core/actor';
import { once, onceInSteps } from '@/lib/core/audit/once';
import type { Download } from '@/lib/oversight/exports/download';
import { errorCode } from '@/lib/platform/errors';
import { logFailure } from '@/lib/platform/log';
import type { ApiContext, ApiEnvironment } from '../api-context';
import { parseJson } from '../json';
import { narrowsToken } from '../oauth/narrowing';
import { originOf, queryOf, readText } from '../request';
import { refuseHoldingBack, refuseUncheckedConditions, refuseUnheeded } from '../unheeded';
import { authenticate } from './authenticate';
import type { RawCall } from './call';
import { HANDLERS } from './handlers';
import { withProgress } from './progress';
import { withoutReadOnly } from './write-back';

const headerFields = z.object({ etag: z.string().optional(), selfLink: z.string().optional() });

/** A change that takes no query ignores one, unless that asks for less than the change would do. */
function refuseStrayQuery(route: ListedRoute, names: string[]): void {
  if (route.query || route.method === 'GET') return;
  refuseHoldingBack(names);
  if (route.body) refuseUnheeded(names.find(narrowsToken));
}

/** The body of a route that takes none may ask for less than the route does. Some clients send the resource itself with a DELETE. */
function withStrayBody(route: ListedRoute, call: RawCall, text: string): RawCall {
  const body = text.trimStart().startsWith('{') ? parseJson(text) : undefined;
  if (!isObject(body)) return call;
  const { etag, ...fields } = body;
  refuseHoldingBack(Object.keys(fields));
  refuseUnheeded(Object.keys(fields).find((name) => route.query && Object.hasOwn(route.query.shape, name)));
  return typeof etag === 'string'
    ? { ...call, precondition: { ifMatch: call.precondition.ifMatch ?? etag } }
    : call;
}

async function readCall(c: ApiContext): Promise<RawCall> {
  return {
    actor: await authenticate(c),
    path: c.req.param(),
    query: queryOf(c.req.url),
    body: undefined,
    precondition: { ifMatch: c.req.header('if-match') },
  };
}

async function readJsonCall(route: ListedRoute, c: ApiContext): Promise<RawCall> {
  // The body first: rights are those of the moment when the call is made, however slowly it was sent.
  const text = route.method === 'GET' ? '' : await readText(c.env.incoming, route.bodyLimits?.bytes);
  const call = await readCall(c);
  refuseStrayQuery(route, Object.keys(call.query));
  refuseUncheckedConditions(c, route.conditional ?? false);
  if (route.body) return withoutReadOnly(route, { ...call, body: parseJson(text, route.bodyLimits?.values) });
  return withStrayBody(route, call, text);
}

/** The one place where what a client sent is taken for a route's input. Each use case parses it. */
function handle({ name }: ListedRoute, call: object): Promise<unknown> {
  return HANDLERS[name](call as never);
}

function handleOnce(route: ListedRoute, call: RawCall, key: string | undefined): Promise<unknown> {
  if (!takesIdempotencyKey(route)) return handle(route, call);
  const repeatable = { key, call: route.path, request: [call.path, call.body] };
  const work = async (actor: Actor): Promise<object> => (await handle(route, { ...call, actor })) as object;
  return (route.runs === 'inSteps' ? onceInSteps : once)(call.actor, repeatable, work);
}

/** A failure on the way breaks the connection, so that no client takes part of a file for the whole. */
async function sendFile({ env }: ApiContext, { fileName, mediaType, chunks }: Download): Promise<Response> {
  env.outgoing.writeHead(200, {
    'content-type': mediaType,
    'content-disposition': `attachment; filename="${fileName}"`,
  });
  await pipeline(chunks, env.outgoing).catch((error: unknown) => {
    if (errorCode(error) !== 'ERR_STREAM_PREMATURE_CLOSE') logFailure(error);
  });
  return RESPONSE_ALREADY_SENT;
}

async function serve(route: ListedRoute, c: ApiContext): Promise<Response> {
  if (route.isPublic) {
    refuseHoldingBack(Object.keys(queryOf(c.req.url)));
    await handle(route, {
      body: parseJson(await readText(c.env.incoming)),
      origin: originOf(c.env.incoming, 'api'),
    });
    return c.body(null, 202);
  }
  if (route.produces) return sendFile(c, (await handle(route, await readCall(c))) as Download);
  const call = await readJsonCall(route, c);
  return withProgress(
    c,
    (progress) => handleOnce(route, { ...call, progress }, c.req.header('idempotency-key')),
    (result) => jsonReply(route, c, result),
  );
}

function jsonReply(route: ListedRoute, c: ApiContext, result: unknown): Response {
  if (!route.reply) return c.body(null, route.status ?? 204);
  const { etag, selfLink } = headerFields.parse(result);
  c.header('etag', etag);
  if (route.status === 201) c.header('location', selfLink);
  return c.json(route.reply.parse(result), route.status ?? 200);
}

export const managementApi = new Hono<ApiEnvironment>();

for (const route of ROUTES) {
  managementApi.on(route.method, route.path.replace(/{(\w+)}/g, ':$1'), (c) => serve(route, c));
}
