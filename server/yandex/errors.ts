import type { ErrorCode, FieldError } from '@/lib/contract/errors';
import { publicError } from '@/lib/platform/errors';
import { logFailure } from '@/lib/platform/log';

/** The gRPC status, and the HTTP status that stands for it. */
const STATUSES = {
  INVALID: [3, 400],
  NOT_FOUND: [5, 404],
  FORBIDDEN: [7, 403],
  RATE_LIMITED: [8, 429],
  CONFLICT: [9, 400],
  STALE: [10, 409],
  TOO_LARGE: [3, 413],
  INTERNAL: [13, 500],
  UNAVAILABLE: [14, 503],
  UNAUTHENTICATED: [16, 401],
} as const satisfies Record<ErrorCode, readonly [number, number]>;

const ALREADY_EXISTS = [6, 409] as const;

export const PERMISSION_DENIED = STATUSES.FORBIDDEN[0];

export interface YandexError {
  code: number;
  httpStatus: (typeof STATUSES)[ErrorCode][1];
  message: string;
  violations: FieldError[];
}

/** `spell` writes a field's name as the transport does. */
export function yandexError(
  thrown: unknown,
  requestId: unknown,
  spell = (field: string): string => field,
): YandexError {
  logFailure(thrown, { requestId });
  const error = publicError(thrown);
  const [code, httpStatus] = error.reason === 'ALREADY_EXISTS' ? ALREADY_EXISTS : STATUSES[error.code];
  const violations = error.details.map(({ field, message }) => ({
    // Neither a label's key nor a header is a field of a message.
    field: /^(labels\.|Idempotency)/.test(field) ? field : spell(field),
    message,
  }));
  const message = violations.map((each) => `${each.field}: ${each.message}`).join(' ') || error.message;
  return { code, httpStatus, message, violations };
}
