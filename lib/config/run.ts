import { store } from '@/db';
import { giveWay } from '@/db/turns';
import type { PlannedChange } from '@/lib/contract/config';
import type { ActorWithin } from '@/lib/core/audit/change';
import { invalid, isKeywardError, KeywardError } from '@/lib/platform/errors';

/** Bounds how long one request holds the organization's lock, and on SQLite the only writer. */
const MAX_CHANGES = 10_000;
const MAX_PROBLEMS = 200;
/** The database is told of growth after this many changes, and whenever they have quadrupled. */
const FIRST_GROWTH = 100;

/** A bad file is worse than a refusal, which is worse than a conflict. */
const WORST_FIRST = ['INVALID', 'FORBIDDEN', 'CONFLICT'];

/** All that is wrong with a file, each under the path of its field. */
export class Problems {
  readonly found: { path: string; error: KeywardError }[] = [];

  /** Keeps what `work` refuses, and gives its result if there is one. */
  async catching<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result | undefined> {
    await giveWay();
    try {
      return await work();
    } catch (error) {
      if (!isKeywardError(error)) throw error;
      this.found.push({ path, error });
      if (this.found.length >= MAX_PROBLEMS) this.throwIfAny();
      return undefined;
    }
  }

  throwIfAny(): void {
    const errors = this.found.map(({ error }) => error);
    const [worst] = [
      ...WORST_FIRST.flatMap((code) => errors.filter((error) => error.code === code)),
      ...errors,
    ];
    if (!worst) return;
    const details = this.found.flatMap(({ path, error }) =>
      (error.details.length > 0 ? error.details : [{ field: 'body', message: error.message }]).map(
        ({ field, message }) => ({ field: field === 'body' ? path : `${path}.${field}`, message }),
      ),
    );
    const more = details.length > 1 ? ` There are ${details.length - 1} more problems in details.` : '';
    const message = `${details[0]?.field ?? ''}: ${details[0]?.message ?? ''}${more}`;
    throw new KeywardError(worst.code, worst.reason, message, details);
  }
}

/** One pass over a file, inside its transaction. */
export interface Run {
  actor: ActorWithin;
  /** The file's name. */
  file: string;
  prune: boolean;
  problems: Problems;
  changes: PlannedChange[];
  /** How many there were when the database was last told of growth. */
  grownAt: number;
  /** The objects that could not be read or made, as `kind id`. What refers to one is passed over, to spare an echo. */
  missing: Set<string>;
  /** Tells that one more object is dealt with. */
  advance: () => void;
}

/** A declared object, and where the file has it. */
export interface Entry<Item> {
  path: string;
  item: Item;
}

type Fields = PlannedChange['before'];

export function noteChange(
  run: Run,
  kind: PlannedChange['kind'],
  id: string,
  before: Fields,
  after: Fields,
): void {
  run.changes.push({ action: before ? (after ? 'update' : 'delete') : 'create', kind, id, before, after });
}

export async function afterObject(run: Run): Promise<void> {
  const { length } = run.changes;
  if (length > MAX_CHANGES)
    throw invalid(
      'config',
      `Makes more than ${MAX_CHANGES.toLocaleString('en')} changes. Apply it in parts.`,
    );
  if (length < Math.max(FIRST_GROWTH, 4 * run.grownAt)) return;
  run.grownAt = length;
  await store().noteGrowth(run.actor.within.db);
}
