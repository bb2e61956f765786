import { setImmediate as nextTurn } from 'node:timers/promises';
import { and, between, eq, inArray, max, sql, type SQLWrapper } from 'drizzle-orm';
import { sqliteDialect } from './dialects';
import { store, type AccountRow, type Reader, type Transaction } from './index';

/*
 * An inverted index of every run of one to three characters in each account's text, in the tables of migration
 * 0001: FTS5 on SQLite, GIN on PostgreSQL. The runs are cut here because the databases' own trigram indexes
 * cannot find a term of one or two characters, and pg_trgm is an extension that not every server allows.
 */

const LONGEST_GRAM = 3;
/** More would narrow a search little, and each is a list to walk. */
const MAX_GRAMS_SOUGHT = 10;
/** FTS5 may walk far to learn that common grams never meet, so it is asked about this many accounts at a time. */
const NUMBERS_PER_QUERY = 25_000;

function gramsOnPostgres() {
  const { table, text } = store().builders;
  return table('account_grams', { accountUid: text().notNull(), grams: text().notNull() });
}
const sqliteNumbers = sqliteDialect.table('account_numbers', {
  number: sqliteDialect.integer(),
  accountUid: sqliteDialect.text().notNull(),
});
const sqliteGrams = sqliteDialect.table('account_grams', {
  rowid: sqliteDialect.integer().notNull(),
  grams: sqliteDialect.text().notNull(),
});

const codePoints = (text: string): number[] => Array.from(text, (character) => character.codePointAt(0) ?? 0);
/** A step of FNV-1a. A collision only adds a candidate, which the caller's own comparison then drops. */
const mix = (hash: number, point: number): number => Math.imul(hash ^ point, 0x01000193);

/** A number for each run of `length` characters. It depends on the tenant, so that tenants share no list. */
function gramsOf(orgId: string, points: number[], length: number): number[] {
  const seed = codePoints(orgId).reduce(mix, 0x811c9dc5);
  const grams: number[] = [];
  for (let start = 0; start + length <= points.length; start++) {
    let hash = seed;
    for (let at = start; at < start + length; at++) hash = mix(hash, points[at] ?? 0);
    grams.push(hash >>> 1);
  }
  return grams;
}

type Indexed = Pick<AccountRow, 'orgId' | 'uid' | 'searchText'>;

function everyGram({ orgId, searchText }: Indexed): number[] {
  const points = codePoints(searchText);
  const byLength = Array.from({ length: LONGEST_GRAM }, (_, index) => gramsOf(orgId, points, index + 1));
  return [...new Set(([] as number[]).concat(...byLength))];
}

/** Replaces what the index holds for these accounts. An account's entry is deleted with its row. */
export async function writeSearchIndex(tx: Transaction, accounts: Indexed[]): Promise<void> {
  const uids = accounts.map(({ uid }) => uid);
  if (store().dialect === 'postgres') {
    const postgresGrams = gramsOnPostgres();
    await tx.delete(postgresGrams).where(inArray(postgresGrams.accountUid, uids));
    const rows = accounts.map((account) => ({
      accountUid: account.uid,
      grams: `{${everyGram(account).join()}}`,
    }));
    await tx.insert(postgresGrams).values(rows);
    return;
  }
  await tx.delete(sqliteNumbers).where(inArray(sqliteNumbers.accountUid, uids));
  const first = (await lastNumber(tx)) + 1;
  await tx.insert(sqliteNumbers).values(uids.map((accountUid, n) => ({ number: first + n, accountUid })));
  await tx
    .insert(sqliteGrams)
    .values(accounts.map((account, n) => ({ rowid: first + n, grams: everyGram(account).join(' ') })));
}

async function lastNumber(db: Reader): Promise<number> {
  const [row] = await db.select({ last: max(sqliteNumbers.number) }).from(sqliteNumbers);
  return row?.last ?? 0;
}

/** Spread over the whole term, both ends included. */
function gramsToSeek(orgId: string, term: string): number[] {
  const points = codePoints(term);
  const grams = gramsOf(orgId, points, Math.min(points.length, LONGEST_GRAM));
  const step = (grams.length - 1) / (MAX_GRAMS_SOUGHT - 1);
  return [...new Set(Array.from({ length: MAX_GRAMS_SOUGHT }, (_, n) => grams[Math.round(n * step)] ?? 0))];
}

/** As one text, which is several times quicker to read than a row for each. */
async function idsIn(db: Reader, select: SQLWrapper): Promise<{ id: string }[]> {
  const [row] = await db
    .select({ ids: sql<string | null>`string_agg(account_uid, ' ')` })
    .from(sql`${select} as found`);
  return row?.ids?.split(' ').map((id) => ({ id })) ?? [];
}

/** Up to `limit` accounts whose text may hold the term. If they are fewer, no other account's does. */
export async function searchCandidates(
  db: Reader,
  orgId: string,
  term: string,
  limit: number,
): Promise<{ id: string }[]> {
  const grams = gramsToSeek(orgId, term);
  if (store().dialect === 'postgres') {
    const postgresGrams = gramsOnPostgres();
    const hasAll = sql`${postgresGrams.grams} @> ${`{${grams.join()}}`}`;
    return idsIn(
      db,
      db.select({ id: postgresGrams.accountUid }).from(postgresGrams).where(hasAll).limit(limit),
    );
  }
  const hasAll = sql`${sqliteGrams} match ${grams.join(' ')}`;
  const last = await lastNumber(db);
  let found: { id: string }[] = [];
  for (let first = 1; first <= last && found.length < limit; first += NUMBERS_PER_QUERY) {
    if (first > 1) await nextTurn();
    // The driver binds a number as a real, which FTS5 does not take for a bound on `rowid`.
    const bound = (number: number) => sql`cast(${number} as integer)`;
    const isInTurn = between(sqliteGrams.rowid, bound(first), bound(first + NUMBERS_PER_QUERY - 1));
    const more = db
      .select({ id: sqliteNumbers.accountUid })
      .from(sqliteGrams)
      .crossJoin(sqliteNumbers)
      .where(and(hasAll, isInTurn, eq(sqliteNumbers.number, sqliteGrams.rowid)))
      .limit(limit - found.length);
    found = found.concat(await idsIn(db, more));
  }
  return found;
}
