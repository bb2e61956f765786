import { createHash, randomBytes } from 'node:crypto';
import { isObject } from '@/lib/contract/claims';

/** 24 hex digits. */
export function newId(): string {
  return randomBytes(12).toString('hex');
}

/** The bearer value of a cookie or a link. Only its digest is stored. */
export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Plain SHA-256 is enough for values with 256 random bits. */
export function digest(value: string): string {
  return createHash('sha256').update(value).digest('hex');
}

/** The order of an object's fields does not count. Idempotency keys store this. */
export function digestOfJson(json: unknown): string {
  const inOrder = (_: string, value: unknown): unknown =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return digest(JSON.stringify(json, inOrder));
}
