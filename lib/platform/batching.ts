import { setImmediate as nextTurn } from 'node:timers/promises';

/** Keeps one read short enough not to hold up the requests behind it. */
const MAX_BATCH = 128;

/**
 * Answers the look-ups of one turn of the event loop with one read. That read starts after each of them was asked
 * for, and nothing is kept from it, so an answer is as fresh as that of a read of its own.
 */
export function batched<Value>(
  read: (keys: string[]) => Promise<Map<string, Value>>,
): (key: string) => Promise<Value | undefined> {
  let open: { keys: string[]; found: Promise<Map<string, Value>> } | undefined;

  async function readSoon(keys: string[]): Promise<Map<string, Value>> {
    await nextTurn();
    if (open?.keys === keys) open = undefined;
    return read(keys);
  }

  return (key) => {
    if (!open || open.keys.length >= MAX_BATCH) {
      const keys: string[] = [];
      open = { keys, found: readSoon(keys) };
    }
    open.keys.push(key);
    return open.found.then((found) => found.get(key));
  };
}
