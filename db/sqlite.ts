import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { eq, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/sqlite-proxy';
import { LRUCache } from 'lru-cache';
import { asPostgres, sqliteDialect } from './dialects';
import { DatabaseUnavailable, errorCode } from './errors';
import type { RawRows, Store, Transaction } from './index';
import { waitingLines } from './lines';
import { migrate, type OpenOptions } from './migrate';
import { defineTables } from './schema';
import { giveWay } from './turns';

/** `maxSize` is in characters of SQL, with which a prepared statement's memory grows. */
const STATEMENT_CACHE = { max: 500, maxSize: 500_000 };
const MAX_LOCK_WAIT_MS = 5000;

function translate(error: unknown): unknown {
  const code = errorCode(error);
  if (/^SQLITE_(FULL|READONLY|IOERR|CANTOPEN)/.test(code)) {
    return new DatabaseUnavailable('cannot be written', error);
  }
  return /^SQLITE_(BUSY|LOCKED)/.test(code) ? new DatabaseUnavailable('is not answering', error) : error;
}

/** Drizzle's own better-sqlite3 driver cannot run an async transaction, so its proxy driver stands between. */
function drizzleOver(connection: Database.Database): Transaction {
  const statements = new LRUCache<string, Database.Statement<unknown[], unknown[]>>(STATEMENT_CACHE);

  function prepared(text: string): Database.Statement<unknown[], unknown[]> {
    let statement = statements.get(text);
    if (!statement) {
      statement = connection.prepare(text);
      if (statement.reader) statement.raw();
      statements.set(text, statement, { size: text.length });
    }
    return statement;
  }

  async function execute(text: string, values: unknown[]): Promise<{ rows: unknown[] }> {
    await giveWay();
    try {
      const statement = prepared(text);
      if (statement.reader) return { rows: statement.all(values) };
      statement.run(values);
      return { rows: [] };
    } catch (error) {
      throw translate(error);
    }
  }

  return asPostgres(drizzle(execute, undefined, { casing: 'snake_case' }));
}

/** Waits for another process's lock here, because SQLite's own wait would hold the thread. */
async function begin(writer: Database.Database): Promise<void> {
  const deadline = performance.now() + MAX_LOCK_WAIT_MS;
  for (;;) {
    try {
      writer.exec('begin immediate');
      return;
    } catch (error) {
      if (!errorCode(error).startsWith('SQLITE_BUSY') || performance.now() > deadline) throw error;
    }
    await sleep(5);
  }
}

async function inTransaction<Result>(
  writer: Database.Database,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    await begin(writer);
    const result = await work();
    writer.exec('commit');
    return result;
  } catch (error) {
    if (writer.inTransaction) writer.exec('rollback');
    throw translate(error);
  }
}

async function migrateFile(writer: Database.Database, options: OpenOptions): Promise<void> {
  // A table rebuild would cascade into child rows, and the pragma is ignored inside a transaction.
  writer.pragma('foreign_keys = off');
  await inTransaction(writer, async () => {
    const version = (): unknown => writer.pragma('schema_version', { simple: true });
    const before = version();
    await migrate(
      'sqlite',
      (text) => {
        const statement = writer.prepare<[], Record<string, unknown>>(text);
        if (statement.reader) return Promise.resolve(statement.all());
        statement.run();
        return Promise.resolve([]);
      },
      options,
    );
    if (version() !== before && writer.prepare('pragma foreign_key_check').get()) {
      throw new Error('A migration would leave rows without their parent, and was undone.');
    }
  });
  writer.pragma('foreign_keys = on');
}

export async function openSqlite(path: string, options: OpenOptions): Promise<Store> {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  closeSync(openSync(path, 'a', 0o600));

  const writer = new Database(path);
  try {
    writer.pragma('journal_mode = wal');
    // An acknowledged revocation must survive a power cut.
    writer.pragma('synchronous = full');
    await migrateFile(writer, options);
  } catch (error) {
    writer.close();
    throw error;
  }
  const reader = new Database(path, { readonly: true });
  // In KiB. A token reads about five pages, so this holds those of 1,500 busy accounts, however far apart they lie.
  // SQLite drops them when anything is written, so no revocation waits.
  reader.pragma('cache_size = -32000');
  writer.pragma('cache_size = -4000');
  writer.pragma('busy_timeout = 0');

  const tables = defineTables(sqliteDialect);
  const tx = drizzleOver(writer);
  const { inLine, emptied } = waitingLines();
  let queue: Promise<unknown> = Promise.resolve();

  return {
    dialect: 'sqlite',
    tables,
    builders: sqliteDialect,
    reader: drizzleOver(reader),
    prepareLookUp(_name, lookUp) {
      const { sql: text } = lookUp((column) => sql`${column} in (select value from json_each(?))`).toSQL();
      const statement = reader.prepare<[string], RawRows[number]>(text).raw();
      return (keys) => {
        try {
          return Promise.resolve(statement.all(JSON.stringify(keys)));
        } catch (error) {
          throw translate(error);
        }
      };
    },
    transaction: (work, line) =>
      inLine(line, () => {
        const turn = queue.then(() => inTransaction(writer, () => work(tx)));
        // The driver never waits, so without a pause a run of transactions would let no request in.
        queue = turn.catch(() => undefined).then(() => nextTurn());
        return turn;
      }),
    async snapshot(work) {
      const connection = new Database(path, { readonly: true });
      try {
        return await work(drizzleOver(connection.exec('begin')));
      } finally {
        connection.close();
      }
    },
    async lockOrganization(open, orgId) {
      // `begin immediate` has locked the whole file.
      const [row] = await open.select().from(tables.organizations).where(eq(tables.organizations.id, orgId));
      return row;
    },
    noteGrowth: () => Promise.resolve(),
    async close() {
      await emptied();
      await queue;
      reader.close();
      writer.close();
    },
  };
}
