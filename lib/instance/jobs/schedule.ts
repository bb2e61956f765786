import { setTimeout as sleep } from 'node:timers/promises';
import { flushUsageInSpareTime } from '@/lib/accounts/usage/flush';
import { MINUTE, SECOND } from '@/lib/contract/time';
import { reviewEverything } from '@/lib/oversight/findings/reviewer';
import { deliverMail, queueDigests } from '@/lib/oversight/mail/deliver';
import { finishDeliveries, startDeliveries } from '@/lib/oversight/webhooks/deliver';
import { logFailure } from '@/lib/platform/log';
import { removeOldSandboxes } from '../demo/sandboxes';
import { cleanUp } from './clean-up';
import { takeLease } from './lease';
import { rebuildDerived } from './rebuild';

interface Job {
  name: string;
  interval: number;
  /** Whether one replica runs it for all. The others are safe to run on each at once. */
  leased: boolean;
  run: (stop: AbortSignal) => Promise<void>;
}

const JOBS: Job[] = [
  { name: 'usage', interval: 5 * SECOND, leased: false, run: flushUsageInSpareTime },
  { name: 'reviews', interval: 2 * SECOND, leased: false, run: reviewEverything },
  { name: 'webhooks', interval: SECOND, leased: false, run: startDeliveries },
  { name: 'mail', interval: 2 * SECOND, leased: false, run: deliverMail },
  { name: 'digests', interval: 10 * MINUTE, leased: true, run: queueDigests },
  { name: 'sandboxes', interval: MINUTE, leased: false, run: removeOldSandboxes },
  { name: 'rebuild', interval: 10 * MINUTE, leased: true, run: rebuildDerived },
  { name: 'clean-up', interval: 10 * MINUTE, leased: true, run: cleanUp },
];

async function repeat({ name, interval, leased, run }: Job, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    try {
      if (!leased || (await takeLease(name, 2 * interval))) await run(signal);
    } catch (error) {
      logFailure(error, { job: name });
    }
    await sleep(interval, undefined, { signal }).catch(() => undefined);
  }
}

/** Starts the background jobs. The function that it returns stops them, and waits for any that is running. */
export function startJobs(): () => Promise<void> {
  const stop = new AbortController();
  const loops = JOBS.map((job) => repeat(job, stop.signal));
  return async () => {
    stop.abort();
    await Promise.all(loops);
    await finishDeliveries();
  };
}
