import { createHash } from 'node:crypto';
import { eq, sql } from 'drizzle-orm';
import { drizzle, type NodePgDatabase } from 'drizzle-orm/node-postgres';
import pg from 'pg';
import { postgresDialectIn } from './dialects';
import { DatabaseUnavailable, DatabaseUnfit, errorCode, findUnavailable } from './errors';
import type { RawRows, Store, Transaction } from './index';
import { waitingLines } from './lines';
import { migrate, type OpenOptions, type RunSql } from './migrate';
import { enterSchema } from './postgres-schema';
import { remedyFor } from './remedies';
import { defineTables } from './schema';

/** Any constant will do, so long as every version of Keyward uses the same. */
const MIGRATION_LOCK = 0x6b657977;
/** Or a line would take a time limit for each of its transactions to empty, while the database hangs. */
const MAX_LINE_WAIT_MS = 30_000;

function translate(error: unknown): never {
  // Whatever the server itself did not send is a failure of the connection.
  const code = error instanceof pg.DatabaseError ? errorCode(error) : '08000';
  if (/^(25006|53100)$/.test(code)) throw new DatabaseUnavailable('cannot be written', error);
  if (/^(08|28|3D|53|57|58)/.test(code)) throw new DatabaseUnavailable('is not answering', error);
  throw error;
}

function drizzleOver(connection: pg.Pool | pg.PoolClient): Transaction {
  const query = (config: pg.QueryConfig, values: unknown[]): Promise<unknown> =>
    connection.query(config, values).catch(translate);
  return drizzle({
    client: Object.assign(Object.create(connection) as pg.Pool, { query }),
    casing: 'snake_case',
  });
}

function createPool(connectionString: string, config: pg.PoolConfig): pg.Pool {
  const pool = new pg.Pool({
    connectionString,
    keepAlive: true,
    application_name: 'keyward',
    // The default of ten seconds makes the first requests after every lull wait for new connections.
    idleTimeoutMillis: 600_000,
    ...config,
  });
  // A dropped connection fails the query that is on it. Unheard, its event would end the process too.
  const ignore = (): void => undefined;
  return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
}

async function inTransaction<Result>(
  pool: pg.Pool,
  work: (client: pg.PoolClient) => Promise<Result>,
  // Named, because a check made after taking a lock must see what the lock's last holder committed.
  mode: 'read committed' | 'repeatable read, read only' = 'read committed',
): Promise<Result> {
  const client = await pool.connect().catch(translate);
  let broken = false;
  try {
    await client.query(`begin isolation level ${mode}`).catch(translate);
    const result = await work(client);
    await client.query('commit').catch(translate);
    return result;
  } catch (error) {
    // After a failover, a connection to the standby would stay read-only. A new one may reach the primary.
    broken = findUnavailable(error) !== undefined;
    if (!broken) await client.query('rollback').catch(() => (broken = true));
    throw error;
  } finally {
    client.release(broken);
  }
}

/** No such prepared statement, or one of that name already: the connection's session is not its own. */
const NAME_DID_NOT_LAST = /^(26000|42P05)$/;

/**
 * Reads through a named statement, which is planned once. Behind a pooler that changes sessions between
 * transactions, such as PgBouncer, names do not last, and from the first sign of that it does without.
 */
function preparedRead(pool: pg.Pool, stem: string, text: string): (keys: string[]) => Promise<RawRows> {
  // A pooler can pass on a session in which another version of Keyward prepared other columns.
  let name: string | undefined = `${stem}_${createHash('sha256').update(text).digest('hex').slice(0, 16)}`;
  const read = (keys: string[]): Promise<RawRows> =>
    pool.query<RawRows[number]>({ name, text, values: [keys], rowMode: 'array' }).then(({ rows }) => rows);
  return (keys) =>
    read(keys).catch((error: unknown) => {
      if (!NAME_DID_NOT_LAST.test(errorCode(error))) translate(error);
      name = undefined;
      return read(keys).catch(translate);
    });
}

/** The driver reads the URL, and the files that it names, for each new connection. */
function requireReadable(url: string): void {
  try {
    new pg.Client(url);
  } catch (error) {
    if (error instanceof URIError) throw new DatabaseUnfit('Write a % in the password as %25.');
    const { path, message } = error as NodeJS.ErrnoException;
    throw new DatabaseUnfit(
      path ? `Cannot read ${path}, which sslrootcert, sslcert or sslkey names.` : message,
    );
  }
}

/** Gives the schema that holds the tables. */
async function migrateDatabase(url: string, options: OpenOptions): Promise<string> {
  const pool = createPool(url, { max: 1, connectionTimeoutMillis: 10_000 });
  try {
    return await inTransaction(pool, async (client) => {
      const run: RunSql = async (text) =>
        (await client.query<Record<string, unknown>>(text).catch(translate)).rows;
      await run(`select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
      const schema = await enterSchema(run, url, (message) => options.warn?.(message));
      await migrate('postgres', run, options);
      return schema;
    });
  } catch (error) {
    const remedy = error instanceof pg.DatabaseError && remedyFor(error);
    throw remedy ? new DatabaseUnfit(remedy) : error;
  } finally {
    await pool.end();
  }
}

export async function openPostgres(url: string, connections: number, options: OpenOptions): Promise<Store> {
  requireReadable(url);
  const builders = postgresDialectIn(await migrateDatabase(url, options));

  // Two pools, so that changes that wait for an organization's lock cannot starve the token endpoint, nor each other
  // of the connection for a read.
  const forWrites = Math.ceil(connections / 3);
  const readers = createPool(url, {
    max: connections - forWrites,
    connectionTimeoutMillis: 3000,
    query_timeout: 10_000,
  });
  const writers = createPool(url, { max: forWrites, connectionTimeoutMillis: 10_000, query_timeout: 30_000 });
  const tables = defineTables(builders);
  const { inLine, emptied } = waitingLines();

  return {
    dialect: 'postgres',
    tables,
    builders,
    reader: drizzleOver(readers),
    prepareLookUp(name, lookUp) {
      const { sql: text } = lookUp((column) => sql`${column} = any($1)`).toSQL();
      return preparedRead(readers, name, text);
    },
    transaction(work, line) {
      const deadline = performance.now() + MAX_LINE_WAIT_MS;
      return inLine(line, () => {
        if (performance.now() > deadline) throw new DatabaseUnavailable('is not answering', undefined);
        return inTransaction(writers, (client) => work(drizzleOver(client)));
      });
    },
    snapshot: (work) =>
      inTransaction(writers, (client) => work(drizzleOver(client)), 'repeatable read, read only'),
    async lockOrganization(tx, orgId) {
      const { organizations } = tables;
      const [row] = await tx
        .select()
        .from(organizations)
        .where(eq(organizations.id, orgId))
        .for('no key update');
      return row;
    },
    async noteGrowth(tx) {
      // The planner takes an organization that it has no figures for to have one row, and then any index seems as good
      // as the right one. A table that is locked, or that this role does not own, is passed over.
      const { accounts, roleBindings, accessBindings, roles, projects } = tables;
      const columns = [accounts, roleBindings, accessBindings, roles, projects].map(
        (table) => sql`${table} (org_id)`,
      );
      await (tx as NodePgDatabase).execute(sql`analyze (skip_locked) ${sql.join(columns, sql`, `)}`);
    },
    async close() {
      await emptied();
      await Promise.all([readers.end(), writers.end()]);
    },
  };
}
