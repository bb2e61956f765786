import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { giveWay } from './turns';

test('work that arrives while a long job has the thread goes on before that job ends', async () => {
  const ended: string[] = [];
  async function work(name: string, steps: number) {
    for (let n = 0; n < steps; n++) {
      await giveWay();
      // Longer than a slice.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 11);
    }
    ended.push(name);
  }
  const long = work('long', 20);
  await sleep(1);
  await Promise.all([long, work('short', 2)]);
  expect(ended).toEqual(['short', 'long']);
});
