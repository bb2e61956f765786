import { STATUS_CODES } from 'node:http';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { LOCKS_OUT_CALLER } from '@/lib/accounts/address-list';
import type { ErrorCode, FieldError, PublicError } from '@/lib/contract/errors';
import { invalidFields, publicError } from '@/lib/platform/errors';
import { logFailure } from '@/lib/platform/log';
import type { ApiContext } from '../api-context';
import { HTTP_STATUS } from '../status';
import { entityReply } from './reply';

/** Any other failure goes by Keyward's own reason, such as `ROLE_NOT_HELD`. */
const ERROR_CODES: Partial<Record<ErrorCode, string>> = {
  INVALID: 'VALIDATION_ERROR',
  NOT_FOUND: 'RESOURCE_NOT_FOUND',
  INTERNAL: 'UNEXPECTED_ERROR',
};

/** Of the fields that policy can refuse, this API sends only the expiry, and by another name. */
function inOwnTerms({ reason, details }: PublicError): FieldError[] {
  if (reason !== 'POLICY_VIOLATION') return details;
  return details
    .filter(({ field }) => field === 'expiresAt')
    .map(({ message }) => ({ field: 'secretExpiresAfterHours', message }));
}

export function failureReply(
  c: ApiContext,
  status: ContentfulStatusCode,
  errorCode: string,
  detail: string,
  parameters: string[] = [],
): Response {
  return entityReply(c, status, {
    error: status,
    errorCode,
    detail,
    reason: STATUS_CODES[status],
    parameters,
  });
}

export function errorReply(thrown: unknown, c: ApiContext): Response {
  logFailure(thrown, { requestId: c.env.incoming.headers['x-request-id'] });
  const error = publicError(thrown);
  const { code, reason, message } = error;
  if (code === 'UNAUTHENTICATED') c.header('www-authenticate', 'Bearer realm="keyward"');
  const fields = inOwnTerms(error);
  return failureReply(
    c,
    HTTP_STATUS[code],
    reason === LOCKS_OUT_CALLER ? reason : (ERROR_CODES[code] ?? reason),
    fields.length > 0 ? invalidFields(fields).message : message,
    fields.map(({ field }) => field),
  );
}
