import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 10;

/** When this turn of the event loop first asked. */
let busySince: number | undefined;

/** Those who wait go on in order. Otherwise one long job could take every slice, and starve the rest. */
let line = Promise.resolve();

function isSliceSpent(): boolean {
  if (busySince !== undefined) return performance.now() - busySince > SLICE_MS;
  busySince = performance.now();
  setImmediate(() => (busySince = undefined));
  return false;
}

/**
 * Lets other requests run once this turn has lasted a slice. Every query does so already, so call it in long work
 * that makes none. After a step that is known to be heavy, wait for `nextTurn` itself.
 */
export async function giveWay(): Promise<void> {
  if (!isSliceSpent()) return;
  line = line.then(async () => {
    while (isSliceSpent()) await nextTurn();
  });
  await line;
}
