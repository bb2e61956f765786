import { getTableColumns, sql, type SQL, type Table } from 'drizzle-orm';
import { store } from './index';

/*
 * Many rows as one or a few bound values. Drizzle takes longer to build a statement with a value for each cell than
 * the database takes to run it.
 */

/** A select of these rows. Its columns have PostgreSQL's `types`, and are named `column1` and so on. */
function selectOf(rows: unknown[][], types: string[]): SQL {
  const names = types.map((_, at) => `column${at + 1}`);
  if (store().dialect === 'sqlite') {
    const cells = names.map((name, at) => `value ->> ${at} as ${name}`).join();
    // Without a `where`, SQLite would take an upsert's `on conflict` for the start of a join.
    return sql`select ${sql.raw(cells)} from json_each(${JSON.stringify(rows)}) where true`;
  }
  const columns = types.map(
    (type, at) => sql`${sql.param(rows.map((row) => row[at]))}::${sql.raw(type.replace(/ .*/, ''))}[]`,
  );
  return sql`select * from unnest${columns} as given (${sql.raw(names.join())})`;
}

/** For an update's `from`: a table named `given`. A column that is text in the first row, or null, is text in all. */
export function asTable(rows: (string | number | null)[][]): SQL {
  const types = (rows[0] ?? []).map((value) => (typeof value === 'number' ? 'bigint' : 'text'));
  return sql`(${selectOf(rows, types)}) as given`;
}

/** For `insert(table).select(…)`. */
export function asRowsOf<Target extends Table>(table: Target, rows: Target['$inferSelect'][]): SQL {
  const columns = Object.entries(getTableColumns(table));
  const cellsOf = (row: Record<string, unknown>): unknown[] =>
    columns.map(([name, column]) => (row[name] === null ? null : column.mapToDriverValue(row[name])));
  return selectOf(
    rows.map(cellsOf),
    columns.map(([, column]) => column.getSQLType()),
  );
}
