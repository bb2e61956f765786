import type { PgColumn } from 'drizzle-orm/pg-core';
import { isAmong, summed, t, type Row, type Transaction } from '@/db';
import { asRowsOf } from '@/db/many-rows';
import { dayOf } from '@/lib/contract/time';
import { EVERY_SCOPE } from '@/lib/core/totals';
import { keyOf, type ColumnOf } from '@/lib/platform/paging';
import { counter } from './counter';

type AccountDay = Row<'accountDays'>;

async function addCounts<Entry extends AccountDay | Row<'scopeDays'>>(
  tx: Transaction,
  table: typeof t.accountDays | typeof t.scopeDays,
  target: (PgColumn & ColumnOf<Entry>)[],
  rows: Entry[],
): Promise<void> {
  // One row for each key, since an upsert may not meet the same row twice.
  const totals = new Map<string, Entry>();
  for (const row of rows) {
    const key = keyOf(row, target).join();
    const { tokens = 0, refusals = 0 } = totals.get(key) ?? {};
    totals.set(key, { ...row, tokens: tokens + row.tokens, refusals: refusals + row.refusals });
  }
  const set = { tokens: summed(table.tokens), refusals: summed(table.refusals) };
  await tx
    .insert(table)
    .select(asRowsOf(table, [...totals.values()]))
    .onConflictDoUpdate({ target, set });
}

/** Adds to the accounts' counts and to those of their scopes. The accounts are of one organization. */
export async function addToDays(tx: Transaction, counted: AccountDay[]): Promise<void> {
  const { accounts, accountDays, scopeDays } = t;
  const uids = [...new Set(counted.map(({ accountUid }) => accountUid))];
  const found = await tx
    .select({ uid: accounts.uid, scopeId: accounts.scopeId })
    .from(accounts)
    .where(isAmong(accounts.uid, uids));
  const scopeOf = new Map(found.map(({ uid, scopeId }) => [uid, scopeId]));
  // An account may have been purged since it was counted.
  const rows = counted.filter(({ accountUid }) => scopeOf.has(accountUid));
  const byScope = rows.flatMap(({ accountUid, credentialId, ...row }) =>
    [EVERY_SCOPE, scopeOf.get(accountUid) ?? ''].map((scopeId) => ({ ...row, scopeId })),
  );
  await addCounts(tx, accountDays, [accountDays.accountUid, accountDays.day, accountDays.credentialId], rows);
  await addCounts(tx, scopeDays, [scopeDays.orgId, scopeDays.scopeId, scopeDays.day], byScope);
}

export const tokenCounts = counter<Omit<AccountDay, 'tokens' | 'refusals'>>('token-counts', (tx, batch) => {
  const days = batch.map(({ count, ...issue }) => ({ ...issue, tokens: count, refusals: 0 }));
  return addToDays(tx, days);
});

export function countToken(
  { orgId, uid }: { orgId: string; uid: string },
  credentialId: string | undefined,
  at: number,
): void {
  const issue = { orgId, accountUid: uid, credentialId: credentialId ?? '', day: dayOf(at) };
  tokenCounts.add(`${credentialId ?? uid}/${issue.day}`, issue);
}
