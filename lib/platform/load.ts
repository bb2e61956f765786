import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

const WATCH_MS = 10;
const BUSY = 0.7;

/** Waits a moment, and tells whether others kept the thread busy meanwhile. Background work then gives way. */
export async function isThreadBusy(): Promise<boolean> {
  const before = performance.eventLoopUtilization();
  await sleep(WATCH_MS);
  return performance.eventLoopUtilization(before).utilization > BUSY;
}
