import { setImmediate as nextTurn } from 'node:timers/promises';
import { and, count, sql, type AnyColumn, type SQL, type SQLWrapper } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import { inBatches, isAmong, type Reader } from '@/db';
import type { Page } from '@/lib/contract/routes/route';
import {
  inOrder,
  isPast,
  keyOf,
  pageOf,
  startOf,
  type ColumnOf,
  type Key,
  type PageRequest,
  type Query,
} from './paging';

/*
 * Lists of tables that grow large. SQLite runs on the thread that issues tokens, so no query here reads more than
 * a window of rows, and other requests get a turn between queries. The index is chosen here too: SQLite keeps no
 * statistics, and PostgreSQL's say little about one tenant.
 */

/** In rows: of a walk, of a shortlist that one query gives, and of those that one query sorts. */
export const scanLimits = { window: 500, shortlist: 20_000, sorted: 1000 };

/** A shortlist is tried after the first window, and again whenever the walk has grown by this factor. */
const GROWTH = 8;
/** It may be as long as the rest of the walk promises to be, up to this many times what has been walked. */
const BOLDNESS = 4;

/** A stretch of one index that holds every row of a list, in the list's order, and maybe others. */
export interface Range {
  /** Fixes the index's leading columns. */
  where: SQL | undefined;
  /** The rest of the index: unique together, and never null. */
  columns: PgColumn[];
}

export interface Shortlist {
  /** Up to `limit` ids. If they are fewer, every row of the list is among them. */
  (limit: number): PromiseLike<{ id: string | number }[]>;
  /** It lets other requests in as it reads, so it may be of any length. */
  isStepwise?: boolean;
}

export interface Scan<Row> {
  db: Reader;
  /** The sparsest is walked. */
  ranges: [Range, ...Range[]];
  descending?: boolean;
  /** The list lies after the first key, and up to the second. */
  bounds?: { after?: Key; until?: Key };
  /** A new select of whole rows: through the range's table if one is given. */
  select: (range?: Range) => Query<Row>;
  /** Decides alone which rows are in the list. It is tested row by row. */
  filter?: SQL;
}

export interface ScannedList<Row> extends Scan<Row> {
  /** As for `fetchPage`. */
  identity: unknown[];
  /** The columns of the rows' own table that the list is ordered by. */
  columns: ColumnOf<Row>[];
  /** With `within`, finds a row by the id that shortlists give. */
  id: { column: ColumnOf<Row>; within?: SQL };
  shortlists?: (Shortlist | undefined)[];
}

/** The same condition, in a form for which neither database will reach for an index. */
export function rowByRow(condition: SQL | undefined): SQL | undefined {
  return condition && sql`coalesce(${condition}, false)`;
}

/** `exists`, in a form that PostgreSQL cannot turn into a hash of the whole table. Selects a value that is never null. */
export function rowExists(select: { limit(count: number): SQLWrapper }): SQL {
  return sql`${select.limit(1)} is not null`;
}

function isBetween(columns: AnyColumn[], descending: boolean, after?: Key, until?: Key): SQL | undefined {
  return and(
    after && isPast(columns, after, descending),
    until && sql`${columns} ${sql.raw(descending ? '>=' : '<=')} ${until}`,
  );
}

/** The last key of the window that starts after a key; none if the range ends first. Reads the index alone. */
async function edgeOf(
  { db, descending = false, bounds }: Scan<unknown>,
  { where, columns }: Range,
  after: Key | undefined,
): Promise<Key | undefined> {
  const [edge] = await db
    .select(Object.fromEntries(columns.entries()))
    .from((columns[0] as PgColumn).table)
    .where(and(where, isBetween(columns, descending, after, bounds?.until)))
    .orderBy(...inOrder(columns, descending))
    .limit(1)
    .offset(scanLimits.window - 1);
  return edge && (Object.values(edge) as Key);
}

/** The range whose first window reaches furthest. A wrong choice costs only time. */
async function sparsest(scan: Scan<unknown>, after: Key | undefined): Promise<{ range: Range; edge?: Key }> {
  const [first, ...others] = scan.ranges;
  let best = { range: first, edge: await edgeOf(scan, first, after) };
  for (const range of others) {
    if (!best.edge) break;
    const edge = await edgeOf(scan, range, after);
    const [reach = 0, bestReach = 0] = [edge?.[0], best.edge[0]];
    if (!edge || (scan.descending ? reach < bestReach : reach > bestReach)) best = { range, edge };
  }
  return best;
}

interface Window {
  range: Range;
  /** Selects the list's rows in this window. */
  where: SQL | undefined;
  /** None for the last window. */
  edge: Key | undefined;
}

async function* eachWindow(scan: Scan<unknown>, start?: Key): AsyncGenerator<Window, void> {
  const { descending = false, bounds, filter } = scan;
  let after = start ?? bounds?.after;
  const { range, edge: firstEdge } = await sparsest(scan, after);
  for (let edge = firstEdge; ; edge = await edgeOf(scan, range, after)) {
    const isInWindow = isBetween(range.columns, descending, after, edge ?? bounds?.until);
    yield { range, edge, where: and(range.where, isInWindow, rowByRow(filter)) };
    if (!edge) return;
    after = edge;
    await nextTurn();
  }
}

/** The next rows after a key, if some shortlist is short enough to be read whole and sorted. */
async function fromShortlist<Row>(
  list: ScannedList<Row>,
  after: Key,
  wanted: number,
  longest: number,
): Promise<Row[] | undefined> {
  const { shortlists = [], columns, descending = false, id } = list;
  for (const shortlist of shortlists) {
    if (!shortlist) continue;
    await nextTurn();
    const limit = shortlist.isStepwise ? longest : Math.min(longest, scanLimits.shortlist);
    const found = await shortlist(limit + 1);
    if (found.length > limit) continue;
    const isWanted = and(list.filter, isBetween(columns, descending, after, list.bounds?.until));
    // Ordering by the bare columns would tempt the planner to walk their index.
    const unindexed = columns.map((column) => sql`coalesce(${column}, ${column})`);
    let best: Row[] = [];
    for (const batch of inBatches(found, scanLimits.sorted)) {
      await nextTurn();
      const ids = [...best.flatMap((row) => keyOf(row, [id.column])), ...batch.map((row) => row.id)];
      best = await list
        .select()
        .where(and(id.within, isAmong(id.column, ids), rowByRow(isWanted)))
        .orderBy(...inOrder(unindexed, descending))
        .limit(wanted);
    }
    return best;
  }
  return undefined;
}

/** One page. What is common fills it from the first window, and what is rare is on a shortlist. */
export async function scanPage<Row>(page: PageRequest, list: ScannedList<Row>): Promise<Page<'rows', Row>> {
  const start = startOf(page, list.identity);
  const wanted = page.pageSize + 1;
  if (page.offset !== undefined) {
    const { results, totalCount } = await scanSlice(list, page.offset, wanted);
    return { ...pageOf(results, page, list), total: totalCount };
  }
  // By id, since a row that changes between two queries may be met twice.
  const found = new Map<string, Row>();
  const keep = (rows: Row[]): void =>
    rows.forEach((row) => found.set(keyOf(row, [list.id.column]).join(), row));
  let [windows, nextTry] = [0, 1];
  for await (const { range, where, edge } of eachWindow(list, start)) {
    const order = inOrder(range.columns, list.descending ?? false);
    keep(
      await list
        .select(range)
        .where(where)
        .orderBy(...order)
        .limit(wanted),
    );
    if (found.size >= wanted) break;
    if (++windows < nextTry || !edge) continue;
    nextTry *= GROWTH;
    const times = Math.min(BOLDNESS, Math.ceil(wanted / (found.size + 1)));
    const rest = await fromShortlist(list, edge, wanted, times * windows * scanLimits.window);
    if (!rest) continue;
    keep(rest);
    break;
  }
  return pageOf([...found.values()], page, list);
}

export interface PageNumber {
  /** From 1. */
  pageNum: number;
  itemsPerPage: number;
}

export interface NumberedPage<Item> {
  results: Item[];
  totalCount: number;
}

/** The count takes a walk of the whole range. */
async function scanSlice<Row>(scan: Scan<Row>, skipped: number, limit: number): Promise<NumberedPage<Row>> {
  const results: Row[] = [];
  let totalCount = 0;
  for await (const { range, where } of eachWindow(scan)) {
    const [counted] = await scan.db
      .select({ rows: count() })
      .from(sql`${scan.select(range).where(where)} as listed`);
    const offset = Math.max(0, skipped - totalCount);
    totalCount += counted?.rows ?? 0;
    if (totalCount <= skipped || results.length === limit) continue;
    const ordered = scan
      .select(range)
      .where(where)
      .orderBy(...inOrder(range.columns, scan.descending ?? false));
    results.push(...(await ordered.limit(limit - results.length).offset(offset)));
  }
  return { results, totalCount };
}

/** Only for an API whose clients ask for a page by its number. */
export function scanNumberedPage<Row>(
  { pageNum, itemsPerPage }: PageNumber,
  scan: Scan<Row>,
): Promise<NumberedPage<Row>> {
  return scanSlice(scan, (pageNum - 1) * itemsPerPage, itemsPerPage);
}
