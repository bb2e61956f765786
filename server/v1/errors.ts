import type { z } from 'zod';
import type { errorSchema } from '@/lib/contract/errors';
import { publicError } from '@/lib/platform/errors';
import { logFailure } from '@/lib/platform/log';
import type { ApiContext } from '../api-context';
import { HTTP_STATUS } from '../status';

/** Logs it too, if it is a failure. */
export function errorBody(thrown: unknown, c: ApiContext): z.infer<typeof errorSchema> {
  const requestId = String(c.env.incoming.headers['x-request-id']);
  logFailure(thrown, { requestId });
  const { code, reason, message, details } = publicError(thrown);
  return { error: { code: HTTP_STATUS[code], reason, message, details, requestId } };
}

export function errorReply(thrown: unknown, c: ApiContext): Response {
  const { code, retryAfter } = publicError(thrown);
  c.header('retry-after', retryAfter?.toString());
  if (code === 'UNAUTHENTICATED') c.header('www-authenticate', 'Bearer realm="keyward"');
  return c.json(errorBody(thrown, c), HTTP_STATUS[code]);
}
