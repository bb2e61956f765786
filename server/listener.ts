import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { SECOND } from '@/lib/contract/time';
import { MAX_HEADER_BYTES } from '@/lib/contract/token-size';
import { logFailure } from '@/lib/platform/log';
import { runtime } from '@/lib/platform/runtime';
import { API_PATHS, serveApi } from './api';
import { bind, unbind } from './bind';
import type { Handler } from './console';
import { CHECK_PATH, serveCheck } from './oauth/check';
import { OAUTH_ENDPOINTS } from './oauth/endpoints';
import { serveOAuth } from './oauth/serve';
import { addressOf } from './request';
import { apiHeaders } from './security-headers';

/** For the work that is under way when the process is told to stop. */
export const SHUTDOWN_GRACE = 8 * SECOND;
const ROUTINE_PATHS =
  /^\/((api\/)?oauth\/|v1\/regions\/global\/auth\/|orgs\/[^/]+\/apis\/|_next\/|healthz|readyz)/;

/** Hears of each request once it is answered. There are few groups, so one can be a metric's label. */
export type Observer = (group: string, status: number, ms: number) => void;

/** OAuth's URLs are typed into other programs' settings, where a slash too many is common. */
function routedPath(request: IncomingMessage): string {
  const url = request.url ?? '';
  const path = url.split('?', 1)[0] ?? '';
  if (OAUTH_ENDPOINTS.has(path)) return path;
  const tidied = path.replace(/\/+/g, '/').replace(/\/$/, '');
  if (!OAUTH_ENDPOINTS.has(tidied)) return path;
  request.url = tidied + url.slice(path.length);
  return tidied;
}

function endpointGroupOf(path: string): string {
  if (OAUTH_ENDPOINTS.has(path)) return path.slice(path.lastIndexOf('/') + 1);
  if (CHECK_PATH.test(path)) return 'check';
  return API_PATHS.test(path) ? 'api' : 'console';
}

/** Never the query, which can hold a link's token. Routine successes are logged only at `debug`. */
function logRequest(request: IncomingMessage, response: ServerResponse, path: string, started: number): void {
  const { log } = runtime();
  const status = response.statusCode;
  const level = status < 400 && ROUTINE_PATHS.test(path) ? 'debug' : 'info';
  if (!log.isLevelEnabled(level)) return;
  const requestId = request.headers['x-request-id'];
  const ms = Math.round(performance.now() - started);
  // In case someone sends a secret where an id belongs.
  const shown = path.slice(0, 300).replace(/kw_sk_\w+/g, 'kw_sk_...');
  log[level](
    { requestId, method: request.method, path: shown, status, ms, address: addressOf(request) },
    'request',
  );
}

function dispatch(
  path: string,
  serveConsole: Handler,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const endpoint = OAUTH_ENDPOINTS.get(path);
  if (endpoint) return serveOAuth(endpoint, request, response);
  if (CHECK_PATH.test(path)) return serveCheck(path, request, response);
  response.setHeader('x-request-id', String(request.headers['x-request-id']));
  if (!API_PATHS.test(path)) return serveConsole(request, response);
  for (const [name, value] of Object.entries(apiHeaders())) response.setHeader(name, value);
  return serveApi(request, response);
}

async function respond(
  serveConsole: Handler,
  observe: Observer | undefined,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const started = performance.now();
  const path = routedPath(request);
  const requestId = (request.headers['x-request-id'] = randomUUID());
  try {
    await dispatch(path, serveConsole, request, response);
  } catch (error) {
    logFailure(error, { requestId });
    if (response.headersSent) response.destroy();
    else response.writeHead(500).end();
  }
  logRequest(request, response, path, started);
  observe?.(endpointGroupOf(path), response.statusCode, performance.now() - started);
}

/** Serves machines and the console on one port. The function that it returns lets requests finish, and stops. */
export async function listen(serveConsole: Handler, observe?: Observer): Promise<() => Promise<void>> {
  const limits = {
    headersTimeout: 10 * SECOND,
    requestTimeout: 30 * SECOND,
    connectionsCheckingInterval: SECOND,
    // Longer than the usual load balancer's, which would otherwise reuse a connection as it closes.
    keepAliveTimeout: 65 * SECOND,
    // A token lists its roles and permissions, and can outgrow the default of 16 KiB.
    maxHeaderSize: MAX_HEADER_BYTES,
  };
  const server = createServer(limits, (request, response) => {
    if (!server.listening) response.setHeader('connection', 'close');
    void respond(serveConsole, observe, request, response);
  });
  await bind(server, 'PORT', runtime().settings.port);
  return () => unbind(server, SHUTDOWN_GRACE);
}
