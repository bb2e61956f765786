import { isThreadBusy } from '@/lib/platform/load';
import { logFailure } from '@/lib/platform/log';
import { inLine } from '@/lib/platform/runtime';
import { addressUses } from './address-use';
import { audienceCounters } from './audiences';
import { tokenCounts } from './days';
import { lastUses } from './last-use';
import { refusalCounters } from './refusals';

/** In keys, of which a credential in use has two or three. Past this, memory matters more than the rate of tokens. */
const MAX_WAITING = 200_000;

/** One runs at a time, since two would add the same counts twice. What cannot be written is kept for the next. */
function writeUntil(isEnough: (left: number) => boolean | Promise<boolean>): Promise<void> {
  return inLine('usage', async () => {
    for (;;) {
      let left = 0;
      for (const counter of [lastUses, addressUses, tokenCounts, ...audienceCounters, ...refusalCounters])
        left += await counter.flush();
      if (left === 0 || (await isEnough(left))) return;
    }
  }).catch((error: unknown) => logFailure(error, { job: 'usage' }));
}

/** Writes all that has gathered. */
export function flushUsage(): Promise<void> {
  return writeUntil(() => false);
}

/**
 * The background job. In a large tenant a use costs more to write than its token did to sign. So while requests keep
 * the thread busy, each organization gets one turn, and the rest goes on gathering.
 */
export function flushUsageInSpareTime(): Promise<void> {
  return writeUntil((left) => left < MAX_WAITING && isThreadBusy());
}
