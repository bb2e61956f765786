import { sql, type AnyColumn, type SQL } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import type { Dialect } from './dialects';
import type { Tables } from './schema';

export type Reader = Pick<NodePgDatabase, 'select' | 'selectDistinct'>;
export type Transaction = Reader & Pick<NodePgDatabase, 'insert' | 'update' | 'delete'>;
export type Row<Name extends keyof Tables> = Tables[Name]['$inferSelect'];
export type AccountRow = Row<'accounts'>;
export type AccessBindingRow = Row<'accessBindings'>;
/** One that is not the sponsor's. */
export type ShareRow = AccessBindingRow & { roleId: Exclude<AccessBindingRow['roleId'], 'sponsor'> };
export type CredentialRow = Row<'credentials'>;
export type MemberRow = Row<'members'>;
export type WebhookRow = Row<'webhooks'>;
export type SigningKeyRow = Row<'signingKeys'>;
export type ConnectionRow = Row<'ssoConnections'>;

/** A select whose condition compares one column with a list of keys. */
export type LookUp = (isAmong: (column: AnyColumn) => SQL) => { toSQL(): { sql: string; params: unknown[] } };

/** Rows as the driver gives them: an array each, with JSON as text, and on PostgreSQL integers as text too. */
export type RawRows = (string | number | null)[][];

export interface Store {
  dialect: 'sqlite' | 'postgres';
  tables: Tables;
  /** For a table that is not among `tables`. */
  builders: Dialect;
  /** Sees what is committed. Never use it inside `transaction`. */
  reader: Reader;
  /** Prepares a read for the path of tokens, where Drizzle's mapping of rows costs more than the query does. */
  prepareLookUp(name: string, lookUp: LookUp): (keys: string[]) => Promise<RawRows>;
  /**
   * Every write passes through here. It must not be nested, and `work` must not wait on the network. A write that a
   * tenant can repeat at will names a `line`, such as its organization's id: those of one line run one at a time.
   */
  transaction<Result>(work: (tx: Transaction) => Promise<Result>, line?: string): Promise<Result>;
  /** For a long read that must see the whole database as it was at one moment. It holds up no writer. */
  snapshot<Result>(work: (db: Reader) => Promise<Result>): Promise<Result>;
  /** Reads an organization's row, and holds off every other change to that organization until commit. */
  lockOrganization(tx: Transaction, orgId: string): Promise<Row<'organizations'> | undefined>;
  /** For a transaction that adds many rows to one organization, and goes on reading them. */
  noteGrowth(tx: Transaction): Promise<void>;
  close(): Promise<void>;
}

/** On `globalThis`, because Next.js bundles a copy of this module of its own. */
const shared = globalThis as { keywardStore?: Store };

export function setStore(opened: Store | undefined): void {
  shared.keywardStore = opened;
}

export function store(): Store {
  if (!shared.keywardStore) throw new Error('The database is not open.');
  return shared.keywardStore;
}

/** The tables of whichever database is open. */
export const t = new Proxy({} as Tables, { get: (_, name: keyof Tables) => store().tables[name] });

/** Splits rows so that one statement stays below both databases' limits on bound values. */
export function inBatches<Item>(items: readonly Item[], size = 500): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, batch) =>
    items.slice(batch * size, (batch + 1) * size),
  );
}

/** In an upsert, the value that the column would have had in the new row. */
export function offered(column: AnyColumn): SQL {
  return sql`excluded.${sql.identifier(toSnakeCase(column.name))}`;
}

/** In an upsert, the stored value and the new one together. */
export function summed(column: AnyColumn): SQL {
  return sql`${column} + ${offered(column)}`;
}

/** `inArray` with the list bound as one value, which for a long list is much cheaper to build. */
export function isAmong(column: AnyColumn, values: (string | number)[]): SQL {
  return store().dialect === 'sqlite'
    ? sql`${column} in (select value from json_each(${JSON.stringify(values)}))`
    : sql`${column} = any(${sql.param(values)})`;
}
