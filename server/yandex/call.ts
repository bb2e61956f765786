import type { Actor } from '@/lib/core/actor';
import { operationOnce } from '@/lib/core/audit/once';
import { isKeywardError, KeywardError } from '@/lib/platform/errors';
import type { Json } from './messages';
import { presentOperation } from './present';

export interface Call {
  actor: Actor;
  request: Json;
  idempotencyKey: string | undefined;
}

/** Keyward's names for what this API calls otherwise. */
const FIELDS = new Map([
  ['id', 'name'],
  ['displayName', 'name'],
  ['scope', 'folderId'],
  ['scopeId', 'folderId'],
  ['deltas', 'accessBindingDeltas'],
]);

/** Only for what a use case throws. An error about the request itself already names what the client sent. */
function inOwnTerms(error: unknown): never {
  if (!isKeywardError(error)) throw error;
  const details = error.details.map(({ field, message }) => ({
    field: field.replace(/^\w+/, (name) => FIELDS.get(name) ?? name),
    message,
  }));
  throw new KeywardError(error.code, error.reason, error.message, details, error.retryAfter);
}

/** Makes a change and answers with its operation. `call` is what an idempotency key is tied to. */
export async function operationOf(
  { actor, request, idempotencyKey: key }: Call,
  call: string,
  work: (inner: Actor) => Promise<unknown>,
): Promise<Json> {
  return presentOperation(await operationOnce(actor, { key, call, request }, work).catch(inOwnTerms));
}
