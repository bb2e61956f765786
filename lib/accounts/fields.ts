import { and, eq, notInArray } from 'drizzle-orm';
import { t, type AccountRow, type Transaction } from '@/db';
import { writeSearchIndex } from '@/db/search-index';
import { MAX_ADDRESSES, type Precondition } from '@/lib/contract/accounts';
import { hasPassed } from '@/lib/contract/time';
import { findAccount, openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { nowOrAtEnd } from '@/lib/core/audit/batch';
import { atomically, type ChangeContext } from '@/lib/core/audit/change';
import type { Context } from '@/lib/core/context';
import { fieldError, invalid, KeywardError } from '@/lib/platform/errors';
import { addressListSchema } from '@/lib/platform/network/address-schema';
import { blockOf } from '@/lib/platform/network/blocks';
import { searchTextOf, sortNameOf } from '@/lib/platform/search';
import { findApi } from '@/lib/tenant/apis/read';
import { writeFacets } from './facets';
import { etagOf } from './present';

/** The contract takes addresses as text. The use cases read them with the same parse as the other fields. */
export const READ_ADDRESSES = { allowedAddresses: addressListSchema(MAX_ADDRESSES).optional() };

/** The columns that lists sort and search by. */
export function derivedColumns(
  account: Pick<AccountRow, 'id' | 'clientId' | 'displayName' | 'description'>,
): Pick<AccountRow, 'sortName' | 'searchText'> {
  return {
    sortName: sortNameOf(account.displayName),
    searchText: searchTextOf(account.id, account.displayName, account.clientId, account.description),
  };
}

export async function requireFreeId(context: Context, id: string): Promise<void> {
  if (!(await findAccount(context, id))) return;
  throw fieldError('CONFLICT', 'ALREADY_EXISTS', 'id', `A service account named ${id} already exists.`);
}

export async function requireApi(context: Context, id: string | null): Promise<void> {
  if (id !== null && !(await findApi(context, id))) throw invalid('defaultApi', `No such API: ${id}.`);
}

export function requireFutureExpiry({ now }: Context, expiresAt: number | null): void {
  if (hasPassed(expiresAt, now)) throw invalid('expiresAt', 'Must be in the future.');
}

/**
 * RFC 9110, section 13.1.1. A proxy that compresses makes our tag weak, or adds a suffix such as `-gzip`, and a
 * client may drop or escape its quotes. So only its digits count.
 */
export function requireMatch(etag: string, { ifMatch }: Precondition): void {
  if (ifMatch === undefined) return;
  const digitsOf = (tag: string): string | undefined =>
    /^(?:W\/|[\s"\\]){0,20}(\*|[0-9a-f]{16}(?![a-z0-9]))/i.exec(tag)?.[1];
  const tags = ifMatch.split(',', 100).map(digitsOf);
  if (tags.includes('*') || tags.includes(digitsOf(etag))) return;
  throw new KeywardError(
    'STALE',
    'STALE',
    'Someone else has changed this account since you read it. Nothing was saved.',
  );
}

export function requireUnchanged(account: AccountRow, precondition: Precondition): void {
  requireMatch(etagOf(account), precondition);
}

/** Does `work` on something that belongs to an account, such as a credential, unless the account has changed. */
export function whileUnchanged<Result>(
  actor: Actor,
  reference: string,
  precondition: Precondition,
  work: (actor: Actor) => Promise<Result>,
): Promise<Result> {
  if (precondition.ifMatch === undefined) return work(actor);
  return atomically(actor, async (inner) => {
    requireUnchanged(await openAccount(inner.within, reference, 'name'), precondition);
    return work(inner);
  });
}

export async function addLabels(
  { db, org }: ChangeContext,
  uid: string,
  labels: Record<string, string>,
): Promise<void> {
  const rows = Object.entries(labels).map(([key, value]) => ({ accountUid: uid, orgId: org.id, key, value }));
  if (rows.length > 0) await db.insert(t.accountLabels).values(rows);
}

export async function setLabels(
  context: ChangeContext,
  uid: string,
  labels: Record<string, string>,
): Promise<void> {
  await context.db.delete(t.accountLabels).where(eq(t.accountLabels.accountUid, uid));
  await addLabels(context, uid, labels);
}

/** Goes with every write of `allowedAddresses`. An entry that stays keeps its age and its count. */
export async function setAddressEntries(
  { db, org, now }: ChangeContext,
  uid: string,
  addresses: string[],
): Promise<void> {
  const entries = t.addressEntries;
  const blocks = addresses.map(blockOf);
  await db.delete(entries).where(and(eq(entries.accountUid, uid), notInArray(entries.block, blocks)));
  const rows = blocks.map((block) => ({
    accountUid: uid,
    orgId: org.id,
    block,
    createdAt: now,
    requestCount: 0,
  }));
  if (rows.length > 0) await db.insert(entries).values(rows).onConflictDoNothing();
}

/** Makes lists find new accounts of one organization, once their rows, labels and roles are written. */
export async function indexAccounts(tx: Transaction, orgId: string, accounts: AccountRow[]): Promise<void> {
  await writeFacets(tx, orgId, accounts);
  await writeSearchIndex(tx, accounts);
}

const index = ({ db, org }: ChangeContext, accounts: AccountRow[]): Promise<void> =>
  indexAccounts(db, org.id, accounts);

export const indexAccount = (context: ChangeContext, account: AccountRow): Promise<void> =>
  nowOrAtEnd(context, index, account.uid, account);

/** Writes changed columns, and moves the account on to its next version. Call it after its labels and roles are set. */
export async function saveAccount(
  context: ChangeContext,
  account: AccountRow,
  changes: Partial<AccountRow> = {},
): Promise<AccountRow> {
  const { db, now, batch } = context;
  const columns = { ...changes, version: account.version + 1, updatedAt: now };
  await db.update(t.accounts).set(columns).where(eq(t.accounts.uid, account.uid));
  const saved = { ...account, ...columns };
  // A batch may hold an earlier version of the row, which this must replace.
  if (batch?.get(index)?.has(saved.uid) || saved.searchText !== account.searchText)
    await indexAccount(context, saved);
  else await writeFacets(db, saved.orgId, [saved]);
  return saved;
}
