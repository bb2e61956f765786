import { inBatches, store, type Transaction } from '@/db';
import { perRuntime } from '@/lib/platform/runtime';

/** In keys. A batch holds SQLite's thread for a moment only, and a turn keeps no other tenant's usage waiting long. */
export const usageLimits = { batch: 100, turn: 2000 };

interface Counter<Event> {
  /** The latest event under a key stands for all of them. */
  add(key: string, event: Event, count?: number): void;
  /** Gives each organization a turn, for its oldest keys. Tells how many did not fit. */
  flush(): Promise<number>;
}

export type Counted<Event> = Event & { count: number };

type Entries<Event> = Map<string, { event: Event; count: number }>;

function firstOf<Item>(items: Iterable<Item>, count: number): Item[] {
  const first: Item[] = [];
  for (const item of items) if (first.push(item) === count) break;
  return first;
}

/** Counts events in memory, so that the path of tokens writes nothing. What cannot be written is kept. */
export function counter<Event extends { orgId: string }>(
  name: string,
  write: (tx: Transaction, batch: Counted<Event>[]) => Promise<void>,
  maxKeys = Infinity,
): Counter<Event> {
  const pending = perRuntime(name, () => ({ size: 0, byOrg: new Map<string, Entries<Event>>() }));

  async function writeBatch(orgId: string, entries: Entries<Event>, keys: string[]): Promise<void> {
    const batch = keys.flatMap((key) => {
      const entry = entries.get(key);
      return entry ? [{ ...entry.event, key, entry, count: entry.count }] : [];
    });
    await store().transaction(async (tx) => {
      // Changes take this lock before they touch these rows, so taking it too rules out a deadlock.
      if (await store().lockOrganization(tx, orgId)) await write(tx, batch);
    });
    for (const { key, entry, count } of batch) {
      entries.delete(key);
      // What was counted during the write stays for another, at the back.
      if ((entry.count -= count) > 0) entries.set(key, entry);
      else pending().size--;
    }
  }

  return {
    add(key, event, count = 1) {
      const all = pending();
      const entries = all.byOrg.get(event.orgId);
      const entry = entries?.get(key);
      if (entry) {
        entry.event = event;
        entry.count += count;
      } else if (all.size < maxKeys) {
        all.size++;
        all.byOrg.set(event.orgId, (entries ?? (new Map() as Entries<Event>)).set(key, { event, count }));
      }
    },
    async flush() {
      let left = 0;
      for (const [orgId, entries] of [...pending().byOrg]) {
        const keys = firstOf(entries.keys(), usageLimits.turn);
        left += entries.size - keys.length;
        // In order, so that the rows of one batch share pages of the database.
        for (const batch of inBatches(keys.sort(), usageLimits.batch))
          await writeBatch(orgId, entries, batch);
        if (entries.size === 0) pending().byOrg.delete(orgId);
      }
      return left;
    },
  };
}
