import Database from 'better-sqlite3';
import { getTableName, type Table } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import pg from 'pg';
import { runtime } from '@/lib/platform/runtime';

/** Every row must have the keys of the first, in the same order. */
export type Insert = <Target extends Table>(
  table: Target,
  rows: Target['$inferInsert'][],
) => Promise<unknown>;

interface Connection {
  run(statement: string): Promise<Record<string, string>[]>;
  close(): unknown;
}

async function connect(): Promise<Connection> {
  const { database } = runtime().settings;
  if (database.dialect === 'postgres') {
    const client = new pg.Client(database.url);
    await client.connect();
    return {
      run: async (text) => (await client.query<Record<string, string>>(text)).rows,
      close: () => client.end(),
    };
  }
  const file = new Database(database.path);
  return {
    run(text) {
      const statement = file.prepare<[], Record<string, string>>(text);
      if (statement.reader) return Promise.resolve(statement.all());
      statement.run();
      return Promise.resolve([]);
    },
    close: () => file.close(),
  };
}

const DIALECTS = {
  sqlite: {
    before: ['pragma synchronous = off', 'pragma cache_size = -2000000'],
    indexes: "select name, sql as definition from sqlite_master where type = 'index' and sql is not null",
    loaded: 'pragma wal_checkpoint(truncate)',
    after: 'pragma wal_checkpoint(truncate)',
  },
  postgres: {
    before: ["set maintenance_work_mem = '1GB'"],
    indexes:
      'select indexname as name, indexdef as definition from pg_indexes where schemaname = current_schema() ' +
      'and indexname not in (select conname from pg_constraint)',
    loaded: 'analyze',
    // What autovacuum would have done while a real database grew, and would otherwise do during the measuring.
    after: 'vacuum analyze',
  },
};

function literal(value: unknown): string {
  if (value === null || typeof value === 'number') return String(value);
  return `'${(typeof value === 'string' ? value : JSON.stringify(value)).replaceAll("'", "''")}'`;
}

/** With the indexes away, which is several times quicker, `load` writes rows as plain SQL, and then `follow` runs. */
export async function bulkLoad(
  load: (insert: Insert) => Promise<void>,
  follow: () => Promise<void>,
): Promise<void> {
  const { before, indexes, loaded, after } = DIALECTS[runtime().settings.database.dialect];
  const connection = await connect();
  try {
    for (const statement of before) await connection.run(statement);
    const dropped = await connection.run(indexes);
    for (const { name = '' } of dropped) await connection.run(`drop index "${name}"`);
    await connection.run('begin');
    await load((table, rows) => {
      const columns = Object.keys(rows[0] ?? {}).map((key) => `"${toSnakeCase(key)}"`);
      const values = rows.map((row) => `(${Object.values(row).map(literal).join()})`);
      return connection.run(`insert into ${getTableName(table)} (${columns.join()}) values ${values.join()}`);
    });
    await connection.run('commit');
    await connection.run(loaded);
    await follow();
    for (const { definition = '' } of dropped) await connection.run(definition);
    await connection.run(after);
  } finally {
    await connection.close();
  }
}

/** For the tables that were filled after the load. Without their statistics, PostgreSQL sorts every finding for a page. */
export async function settle(): Promise<void> {
  const connection = await connect();
  try {
    await connection.run(DIALECTS[runtime().settings.database.dialect].after);
  } finally {
    await connection.close();
  }
}
