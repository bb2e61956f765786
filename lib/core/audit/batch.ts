import { inBatches } from '@/db';
import type { ActorWithin, ChangeContext } from './change';

type Work<Item> = (context: ChangeContext, items: Item[]) => Promise<void>;

export type Batch = Map<Work<never>, Map<string, unknown>>;

/** Small enough for one statement to hold SQLite's thread only a moment. */
const ITEMS_PER_WRITE = 50;

/** For a write that no later change reads. In a batch it waits for the end, and the last item under a key counts. */
export async function nowOrAtEnd<Item>(
  context: ChangeContext,
  work: Work<Item>,
  key: string,
  item: Item,
): Promise<void> {
  const { batch } = context;
  if (batch) batch.set(work, (batch.get(work) ?? new Map<string, unknown>()).set(key, item));
  else await work(context, [item]);
}

/**
 * Makes very many changes in one transaction. Without this, PostgreSQL would keep a version of the organization's row
 * for each, and every later statement would walk them all.
 */
export async function inBatch<Result>(
  { within }: ActorWithin,
  changes: () => Promise<Result>,
): Promise<Result> {
  const batch: Batch = new Map();
  within.batch = batch;
  const result = await changes().finally(() => delete within.batch);
  for (const [work, items] of batch)
    for (const some of inBatches([...items.values()], ITEMS_PER_WRITE)) await work(within, some as never[]);
  return result;
}
