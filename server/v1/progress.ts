import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { PROGRESS_TYPE } from '@/lib/contract/constants';
import type { ApiContext } from '../api-context';
import type { RawCall } from './call';
import { errorBody } from './errors';

const EVERY_MS = 250;

/**
 * Answers with what `work` gives. For a client that accepts lines, work that takes long becomes a stream, which also
 * keeps a proxy from giving up. Its status is then 200 whatever follows, and its last line is the reply or the error.
 */
export async function withProgress<Result>(
  c: ApiContext,
  work: (progress: RawCall['progress']) => Promise<Result>,
  reply: (result: Result) => Response,
): Promise<Response> {
  if (!c.req.header('accept')?.includes(PROGRESS_TYPE)) return reply(await work(undefined));
  const { outgoing } = c.env;
  let lastAt = performance.now();
  function progress(done: number, total: number): void {
    if (performance.now() - lastAt < EVERY_MS) return;
    lastAt = performance.now();
    if (!outgoing.headersSent)
      outgoing.writeHead(200, { 'content-type': PROGRESS_TYPE, 'x-accel-buffering': 'no' });
    outgoing.write(`${JSON.stringify({ progress: { done, total } })}\n`);
  }
  try {
    const response = reply(await work(progress));
    if (!outgoing.headersSent) return response;
    outgoing.end(`${await response.text()}\n`);
  } catch (error) {
    if (!outgoing.headersSent) throw error;
    outgoing.end(`${JSON.stringify(errorBody(error, c))}\n`);
  }
  return RESPONSE_ALREADY_SENT;
}
