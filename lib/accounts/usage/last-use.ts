import { and, eq, lt, sql } from 'drizzle-orm';
import { t, type Transaction } from '@/db';
import { asTable } from '@/db/many-rows';
import { followers } from '@/lib/core/followers';
import { counter } from './counter';

interface Use {
  orgId: string;
  accountUid: string;
  /** None for an impersonation. */
  credentialId: string | undefined;
  at: number;
  address: string | undefined;
}

export const lastUses = counter('last-use', write);

/** Kept in memory until `flushUsage`, so that issuing a token writes nothing. */
export function recordUse(use: Use): void {
  lastUses.add(use.credentialId ?? use.accountUid, use);
}

async function write(tx: Transaction, uses: Use[]): Promise<void> {
  const { accounts, credentials } = t;
  const [id, at, address] = [sql`given.column1`, sql`given.column2`, sql`given.column3`];
  const latestOfEachAccount = new Map(
    uses.toSorted((a, b) => a.at - b.at).map((use) => [use.accountUid, use.at]),
  );
  // Only forward: another replica may have written a later use.
  await tx
    .update(credentials)
    .set({ lastUsedAt: at, lastUsedIp: address })
    .from(asTable(uses.map((use) => [use.credentialId ?? null, use.at, use.address ?? null])))
    .where(and(eq(credentials.id, id), sql`coalesce(${credentials.lastUsedAt}, 0) <= ${at}`));
  await tx
    .update(accounts)
    .set({ lastAuthenticatedAt: at })
    .from(asTable([...latestOfEachAccount]))
    .where(and(eq(accounts.uid, id), lt(accounts.lastAuthenticatedAt, at)));
  await followers().afterActivity(tx, [...latestOfEachAccount.keys()], 'use');
}
