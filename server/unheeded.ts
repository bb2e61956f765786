import { storableExcerpt } from '@/lib/contract/fields';
import { invalid, KeywardError } from '@/lib/platform/errors';
import type { ApiContext } from './api-context';

/** What other APIs call a change that is only tried, or made on a condition. */
const HOLDS_BACK =
  /dry.?run|validate|preview|simulat|what.?if|no.?op|check.?(only|mode)|etag|if.?match|update.?mask/i;

export function refuseUnheeded(name: string | undefined): void {
  if (name !== undefined)
    throw invalid(storableExcerpt(name, 80), 'Is not supported here. Nothing was done.');
}

/** For a place where unknown names are otherwise ignored. */
export function refuseHoldingBack(names: string[]): void {
  refuseUnheeded(names.find((name) => HOLDS_BACK.test(name)));
}

/** RFC 9110, section 13: a change is never made in spite of a condition that the client put on it. */
export function refuseUncheckedConditions(c: ApiContext, hasEtag: boolean): void {
  const { method } = c.req;
  if (method === 'GET' || method === 'HEAD') return;
  const ifMatch = c.req.header('if-match')?.trim();
  if (ifMatch && ifMatch !== '*' && !hasEtag)
    throw new KeywardError('STALE', 'STALE', 'If-Match cannot match: this has no ETag. Nothing was done.');
  if (!ifMatch && c.req.header('if-unmodified-since')) refuseUnheeded('If-Unmodified-Since');
  // A POST never overwrites, which is all that this header would ask of it.
  if (method !== 'POST' && c.req.header('if-none-match')) refuseUnheeded('If-None-Match');
}
