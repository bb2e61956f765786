import { and, eq, sql } from 'drizzle-orm';
import { t, type AccountRow, type Transaction } from '@/db';
import { asTable } from '@/db/many-rows';
import { narrowestCovering } from '@/lib/platform/network/blocks';
import { counter, type Counted } from './counter';

type Account = Pick<AccountRow, 'orgId' | 'uid' | 'allowedAddresses'>;

type AddressUse = Counted<Account & { address: string; at: number }>;

export const addressUses = counter<Omit<AddressUse, 'count'>>('address-use', write);

const keyOf = (uid: string, address: string): string => `${uid} ${address}`;

/** Counts in memory. Which entry of the list the address falls under is worked out later, off this path. */
export function recordAddressUse(
  { orgId, uid, allowedAddresses }: Account,
  address: string | undefined,
  at: number,
): void {
  if (allowedAddresses.length === 0 || address === undefined) return;
  addressUses.add(keyOf(uid, address), { orgId, uid, allowedAddresses, address, at });
}

/** One row for each entry, since an update takes only one of the rows that match. */
function totalsByEntry(uses: AddressUse[]): (AddressUse & { block: string })[] {
  const totals = new Map<string, AddressUse & { block: string }>();
  for (const use of uses.toSorted((a, b) => a.at - b.at)) {
    const block = narrowestCovering(use.allowedAddresses, use.address) ?? '';
    const key = keyOf(use.uid, block);
    totals.set(key, { ...use, block, count: use.count + (totals.get(key)?.count ?? 0) });
  }
  return [...totals.values()];
}

async function write(tx: Transaction, uses: AddressUse[]): Promise<void> {
  const entries = t.addressEntries;
  const rows = totalsByEntry(uses).map((use) => [use.uid, use.block, use.at, use.address, use.count]);
  // Another replica may have written a later use.
  const isLatest = sql`coalesce(${entries.lastUsedAt}, 0) <= given.column3`;
  await tx
    .update(entries)
    .set({
      lastUsedAt: sql`case when ${isLatest} then given.column3 else ${entries.lastUsedAt} end`,
      lastUsedAddress: sql`case when ${isLatest} then given.column4 else ${entries.lastUsedAddress} end`,
      requestCount: sql`${entries.requestCount} + given.column5`,
    })
    .from(asTable(rows))
    .where(and(eq(entries.accountUid, sql`given.column1`), eq(entries.block, sql`given.column2`)));
}
