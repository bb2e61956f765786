import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { CONFIG_SCHEMA_PATH } from '@/lib/contract/constants';
import { checkDatabase } from '@/lib/instance/health';
import { notFound } from '@/lib/platform/errors';
import type { ApiEnvironment } from './api-context';
import { mongodbApi } from './mongodb/serve';
import { discovery } from './oauth/discovery';
import { configJsonSchema, openApiDocument } from './openapi/document';
import { errorReply } from './v1/errors';
import { managementApi } from './v1/serve';
import { yandexApi } from './yandex/rest';

/** The paths that are for machines. The console gets the rest. */
export const API_PATHS =
  /^\/(v1|oauth|orgs|\.well-known|healthz|readyz|iam|operations|endpoints|api\/public|api\/atlas)(\/|$)/;

const api = new Hono<ApiEnvironment>({ strict: false })
  .get('/healthz', (c) => c.json({ status: 'ok' }))
  .get('/readyz', async (c) => {
    await checkDatabase();
    return c.json({ status: 'ok' });
  })
  .route('/', discovery)
  .get('/v1/openapi.json', (c) => c.json(openApiDocument()))
  .get(CONFIG_SCHEMA_PATH, (c) => c.json(configJsonSchema()))
  .route('/v1/iam', managementApi)
  // Where k0rdent's clients look for it.
  .route('/v1/regions/global/iam', managementApi)
  .route('/', yandexApi)
  .route('/', mongodbApi)
  .notFound((c) => errorReply(notFound('Route'), c))
  .onError(errorReply);

// Next.js runs in this process too, and needs the real Request and Response.
export const serveApi = getRequestListener(api.fetch, { overrideGlobalObjects: false, hostname: 'keyward' });
