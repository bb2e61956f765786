import { timingSafeEqual } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { and, asc, desc, sql, type AnyColumn, type SQL, type SQLWrapper } from 'drizzle-orm';
import type { Page } from '@/lib/contract/routes/route';
import { invalid } from './errors';
import { macOf } from './keyring/keyring';

const MAC_BYTES = 12;
/** A page ends early with the row that takes it past this, so that no reply holds the thread for long. */
export const PAGE_BYTES = 1024 * 1024;
const ROWS_PER_READ = 2000;

export type Key = (string | number)[];

/** A column that is selected under its own name. */
export type ColumnOf<Row> = AnyColumn<{ name: keyof NoInfer<Row> & string }>;

export function keyOf<Row>(row: Row, columns: ColumnOf<Row>[]): Key {
  return columns.map(({ name }) => row[name as keyof Row]) as Key;
}

export interface PageRequest {
  pageSize: number;
  pageToken?: string;
  /** How many rows to skip, in place of a token. */
  offset?: number;
}

/** A select, as far as its `from` and joins. */
export interface Query<Row> {
  where(condition?: SQL): SQLWrapper & {
    orderBy(...order: SQL[]): {
      limit(count: number): PromiseLike<Row[]> & { offset(count: number): PromiseLike<Row[]> };
    };
  };
}

interface Listing<Row> {
  /** Tells this list from every other: its name, its tenant and its filters. A token fits no other. */
  identity: unknown[];
  /** Unique together, and never null. */
  columns: ColumnOf<Row>[];
  descending?: boolean;
  query: Query<Row>;
  where: SQL | undefined;
  /** For rows that can be large: the same select, of their `bytesIn`. */
  sizes?: Query<{ bytes: number }>;
}

function signature(identity: unknown[], key: string): Buffer {
  return macOf('paging', [identity, key]).subarray(0, MAC_BYTES);
}

function writeToken(identity: unknown[], key: Key): string {
  const text = JSON.stringify(key);
  return Buffer.concat([signature(identity, text), Buffer.from(text)]).toString('base64url');
}

function readToken(identity: unknown[], token: string): Key {
  const bytes = Buffer.from(token, 'base64url');
  const text = bytes.subarray(MAC_BYTES).toString();
  if (!text || !timingSafeEqual(bytes.subarray(0, MAC_BYTES), signature(identity, text))) {
    throw invalid(
      'pageToken',
      'Is not from this list. Keep the filters and order of the request that gave it.',
    );
  }
  return JSON.parse(text) as Key;
}

/** The key that the page comes after. */
export function startOf({ pageToken, offset }: PageRequest, identity: unknown[]): Key | undefined {
  if (pageToken && offset !== undefined) throw invalid('offset', 'Cannot be given together with pageToken.');
  return pageToken ? readToken(identity, pageToken) : undefined;
}

export function isPast(columns: AnyColumn[], key: Key, descending: boolean): SQL {
  return sql`${columns} ${sql.raw(descending ? '<' : '>')} ${key}`;
}

export function inOrder(columns: SQLWrapper[], descending: boolean): SQL[] {
  return columns.map((column) => (descending ? desc(column) : asc(column)));
}

/** Neither database reads a value to tell its length. */
export function bytesIn(...columns: AnyColumn[]): SQL<number> {
  const lengths = columns.map((column) => sql`coalesce(octet_length(${column}), 0)`);
  return sql.join(lengths, sql` + `).mapWith(Number);
}

export function rowsThatFit(sizes: { bytes: number }[], wanted: number): number {
  let total = 0;
  return sizes.slice(0, wanted).findIndex(({ bytes }) => (total += bytes) > PAGE_BYTES) + 1 || wanted;
}

/** `found` is longer than the page if another follows. */
export function pageOf<Row>(
  found: Row[],
  { pageSize }: PageRequest,
  { identity, columns }: Pick<Listing<Row>, 'identity' | 'columns'>,
): Page<'rows', Row> {
  const rows = found.slice(0, pageSize);
  const last = rows.at(-1);
  return found.length > pageSize && last
    ? { rows, nextPageToken: writeToken(identity, keyOf(last, columns)) }
    : { rows };
}

function rowsAfter<Row>(
  key: Key | undefined,
  query: Query<Row>,
  { columns, descending = false, where }: { columns: AnyColumn[]; descending?: boolean; where?: SQL },
  limit: number,
  offset = 0,
): PromiseLike<Row[]> {
  return query
    .where(and(where, key && isPast(columns, key, descending)))
    .orderBy(...inOrder(columns, descending))
    .limit(limit)
    .offset(offset);
}

/** One page, found by key and not by offset: it costs the same at any depth, and skips no row. */
export async function fetchPage<Row>(page: PageRequest, listing: Listing<Row>): Promise<Page<'rows', Row>> {
  const key = startOf(page, listing.identity);
  const sizes = listing.sizes ? await rowsAfter(key, listing.sizes, listing, page.pageSize, page.offset) : [];
  const pageSize = rowsThatFit(sizes, page.pageSize);
  const found = await rowsAfter(key, listing.query, listing, pageSize + 1, page.offset);
  return pageOf(found, { pageSize }, listing);
}

/** Every row of a select that has no useful bound, read in steps so that other requests run between them. */
export async function fetchAll<Row>(
  listing: Pick<Listing<Row>, 'columns' | 'query' | 'where'>,
): Promise<Row[]> {
  const all: Row[] = [];
  for (let key: Key | undefined; ;) {
    const rows = await rowsAfter(key, listing.query, listing, ROWS_PER_READ);
    all.push(...rows);
    const last = rows[ROWS_PER_READ - 1];
    if (!last) return all;
    key = keyOf(last, listing.columns);
  }
}

/** The items of every page in turn. Other requests get a turn of the event loop between pages. */
export async function* eachPage<Name extends string, Item>(
  name: Name,
  list: (pageToken: string | undefined) => Promise<Page<Name, Item>>,
): AsyncGenerator<Item[], void> {
  let pageToken: string | undefined;
  do {
    const page = await list(pageToken);
    yield page[name];
    pageToken = page.nextPageToken;
    await nextTurn();
  } while (pageToken);
}
