import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { requireMatch } from '@/lib/accounts/fields';
import { isObject } from '@/lib/contract/claims';
import type { ListedRoute } from '@/lib/contract/routes';
import { invalidFields } from '@/lib/platform/errors';
import { AS_READ } from './as-read';
import type { RawCall } from './call';

/** They change with no edit, so what was read a moment ago may differ already. */
const MOVING_FIELDS = [
  'activeCredentialCount',
  'lastFailure',
  'sponsorName',
  'disabledReason',
  'pausedUntil',
];
const ADVANCING_TIMES = ['lastAuthenticatedAt', 'lastSignInAt', 'lastReviewedAt', 'updatedAt'];

function hasField(schema: z.ZodType | undefined, name: string): boolean {
  return schema instanceof z.ZodObject && Object.hasOwn(schema.shape, name);
}

/** Not a number unless it is a time. A client's library may have spelt it anew, or dropped its milliseconds. */
function secondOf(value: unknown): number {
  const isTime = typeof value === 'string' && /^\d{4}-\d\d-\d\dT[\d:.]{8,18}(Z|[+-]\d\d:\d\d)$/.test(value);
  return isTime ? Math.floor(Date.parse(value) / 1000) : NaN;
}

function isAsRead(name: string, given: unknown, current: unknown): boolean {
  if (MOVING_FIELDS.includes(name) || isDeepStrictEqual(given ?? null, current ?? null)) return true;
  if (ADVANCING_TIMES.includes(name)) return given === null || secondOf(given) <= secondOf(current);
  return secondOf(given) === secondOf(current);
}

/**
 * Lets a client send back all that it read. A read-only field is dropped if it is as it was read, and refused if it
 * is not. An `etag` among them is a precondition, unless If-Match gives one.
 */
export async function withoutReadOnly(route: ListedRoute, call: RawCall): Promise<RawCall> {
  const { current: readCurrent, asInput = (fields: Record<string, unknown>) => fields } =
    AS_READ[route.name] ?? {};
  if (!isObject(call.body)) return call;
  const body = asInput(call.body);
  const isWritable = (name: string): boolean => hasField(route.body, name);
  if (!readCurrent || Object.keys(body).every(isWritable)) return { ...call, body };

  const current = asInput({ ...(await readCurrent(call as never)) });
  const isRead = (name: string): boolean => Object.hasOwn(current, name) || hasField(route.reply, name);
  const readOnly = Object.keys(body).filter((name) => !isWritable(name) && isRead(name));
  const hasEtag = readOnly.includes('etag') && typeof body.etag === 'string';
  const precondition = { ifMatch: call.precondition.ifMatch ?? (hasEtag ? String(body.etag) : undefined) };
  // First, since another's edit also explains any field that differs.
  if (typeof current.etag === 'string') requireMatch(current.etag, precondition);
  const changed = readOnly.filter((name) => name !== 'etag' && !isAsRead(name, body[name], current[name]));
  if (changed.length > 0)
    throw invalidFields(
      changed.map((field) => ({ field, message: 'Is read-only. Send it unchanged, or leave it out.' })),
    );

  // Naming a field can mean more than its value does: an owner who sets a member's email vouches for it.
  const isEdit = ([name, value]: [string, unknown]): boolean =>
    !readOnly.includes(name) && !(route.method === 'PATCH' && isDeepStrictEqual(value, current[name]));
  return { ...call, precondition, body: Object.fromEntries(Object.entries(body).filter(isEdit)) };
}
