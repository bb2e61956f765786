import { and, count, eq } from 'drizzle-orm';
import { describe, expect, test } from 'vitest';
import { store, t } from '@/db';
import { CALLERS, HOME, type AccountName, type CallerName, type Fixture, type Scene } from './fixture';

export interface Answer {
  /** The HTTP status, or the one that the door's own error stands for. */
  status: number;
  body: ReturnType<typeof JSON.parse>;
}

export interface Details {
  /** Tells apart several rows of one entry. */
  when?: string;
  /** The account that it aims at: `target` when left out. */
  on?: AccountName;
  /** The project that it aims at: `alpha` when left out. */
  project?: string;
  /** What to make anew for each call that is to succeed. */
  fresh?: keyof Fixture['fresh'];
  /** What the door sends: a body, a query or arguments. */
  input?: object | ((scene: Scene) => unknown);
  /** The outcome, where it lies inside a reply that succeeds as a whole. */
  status?: (body: Answer['body']) => number;
  /** Names what a reply holds, and gives the names that each caller must get, separated by spaces. */
  sees?: [names: (body: Answer['body']) => unknown[], expected: Partial<Record<CallerName, string>>];
  /** Whether the input alone gives the right, so that the other tenant's owner has it as anyone does. */
  isPublic?: true;
  /** Where a derived caller's outcome does not follow the door's rule. */
  except?: Partial<Record<CallerName, string>>;
}

/** `outcomes` has `ok` or a status for each of `CALLERS`. */
export type Row = [entry: string, outcomes: string, details?: Details];

export interface Door {
  name: string;
  /** Every way in, from the table or the files that serve them. */
  entries: string[];
  /** Adds the auditor, and if `byCookie`, the sponsor. `reads` says whether an entry changes nothing. */
  derives?: { reads(entry: string): boolean; byCookie: boolean };
  call(entry: string, input: unknown, scene: Scene): Promise<Answer>;
}

/** Use is written in batches, at any moment. */
const withoutUse = (key: string, value: unknown) =>
  /^last(Used|Authenticated)/.test(key) ? undefined : value;

/** Every row of the tenant's, but of its operations only how many were done: a refusal may be recorded. */
async function homeState() {
  const { reader, tables } = store();
  const { operations, ...others } = tables;
  const isDone = and(eq(operations.orgId, HOME), eq(operations.outcome, 'done'));
  const rows = await Promise.all([
    reader.select({ done: count() }).from(operations).where(isDone),
    reader
      .select({ policy: t.organizations.policy })
      .from(t.organizations)
      .where(eq(t.organizations.id, HOME)),
    ...Object.values(others).flatMap((table) =>
      'orgId' in table ? [reader.select().from(table).where(eq(table.orgId, HOME))] : [],
    ),
  ]);
  return rows
    .flat()
    .map((row) => JSON.stringify(row, withoutUse))
    .sort();
}

async function leavingHomeUnchanged(work: () => Promise<unknown>) {
  const before = await homeState();
  await work();
  expect.soft(await homeState(), 'the tenant').toEqual(before);
}

const sorted = (names: unknown[]) => [...new Set(names.map(String).filter(Boolean))].sort();

/**
 * An auditor reads what the owner does, and is refused every change. A sponsor fares as the viewer `nonAdmin` does.
 */
function outcomesOf({ derives }: Door, [entry, outcomes, details = {}]: Row) {
  const words = outcomes.split(/ +/);
  expect(words).toHaveLength(CALLERS.length);
  const given = Object.fromEntries(CALLERS.map((name, index) => [name, words[index]]));
  if (!derives || given.none !== '401' || given.owner === '401') return given;
  const {
    auditor = derives.reads(entry) ? given.owner : '403',
    sponsor = details.fresh === 'loan' ? '404' : given.nonAdmin,
  } = details.except ?? {};
  return { ...given, auditor, ...(derives.byCookie && { sponsor }) };
}

const SEES_AS = { auditor: 'owner', sponsor: 'nonAdmin' };

async function checkRow(fixture: Fixture, door: Door, row: Row) {
  const [entry, , details = {}] = row;
  const { on = 'target', project = fixture.shared.project, fresh, input, status, sees, isPublic } = details;
  const outcomes = outcomesOf(door, row);
  const names = Object.keys(outcomes) as CallerName[];
  const outcomeOf = (name: CallerName) => outcomes[name];
  const sceneOf = (name: CallerName) => ({
    ...fixture.shared,
    project,
    caller: fixture.callers[name],
    account: fixture.accounts[on],
  });

  async function check(name: CallerName, scene: Scene) {
    const answer = await door.call(entry, typeof input === 'function' ? await input(scene) : input, scene);
    const got = answer.status < 300 && status ? status(answer.body) : answer.status;
    const text = JSON.stringify(answer.body) ?? '';
    expect
      .soft(got < 300 ? 'ok' : String(got), `${name}, who got ${text.slice(0, 200)}`)
      .toBe(outcomeOf(name));
    if (got >= 300) return;
    if (sees)
      expect
        .soft(sorted(sees[0](answer.body)), `what ${name} sees`)
        .toEqual(sorted((sees[1][name] ?? sees[1][SEES_AS[name]] ?? '').split(' ')));
    if (name === 'stranger' && !isPublic) expect.soft(text).not.toMatch(new RegExp(`\\b${HOME}\\b`));
  }

  await leavingHomeUnchanged(async () => {
    for (const name of names) if (outcomeOf(name) !== 'ok') await check(name, sceneOf(name));
  });
  for (const name of names.filter((name) => outcomeOf(name) === 'ok')) {
    const scene = { ...sceneOf(name), ...(fresh && (await fixture.fresh[fresh](on, fixture.callers[name]))) };
    if (name === 'stranger' && !isPublic) await leavingHomeUnchanged(() => check(name, scene));
    else await check(name, scene);
  }
}

/**
 * Calls each entry of a door as every caller. A refusal, and whatever the other tenant's owner does, must leave
 * the tenant as it was. Rows with `sees` go first, before any change adds to a list.
 */
export function testDoor(fixture: Fixture, door: Door, rows: Row[]) {
  describe(door.name, () => {
    test('every entry has a row, and every row an entry', () => {
      expect(sorted(rows.map(([entry]) => entry))).toEqual(door.entries.toSorted());
    });
    for (const row of rows.toSorted((a, b) => Number(!a[2]?.sees) - Number(!b[2]?.sees))) {
      const [entry, , { when, on, project } = {}] = row;
      test([entry, when, on && `on ${on}`, project && `in ${project}`].filter(Boolean).join(', '), () =>
        checkRow(fixture, door, row),
      );
    }
  });
}
