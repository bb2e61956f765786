import { setImmediate as nextTurn } from 'node:timers/promises';
import { lt, lte } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import { store, t } from '@/db';
import { purgeDeletedAccounts } from '@/lib/accounts/purge';
import { USAGE_DAYS_KEPT } from '@/lib/contract/constants';
import { DAY, dayOf, HOUR } from '@/lib/contract/time';
import { now } from '@/lib/platform/runtime';

/** Rows are kept this much longer than they matter, in case a replica's clock is behind. */
const MARGIN = HOUR;
/** Of refusals, webhook deliveries and mail. */
const LOG_KEPT = 30 * DAY;
const BATCH = 1000;
/** A delivery's body can be 1 MiB. */
const DELIVERY_BATCH = 50;

/** Deletes the rows whose column is below a limit, about a batch at a time. */
async function dropBefore(column: PgColumn, limit: number, batch = BATCH): Promise<void> {
  for (;;) {
    const [edge] = await store()
      .reader.select({ value: column })
      .from(column.table)
      .where(lt(column, limit))
      .orderBy(column)
      .limit(1)
      .offset(batch);
    await store().transaction((tx) =>
      tx.delete(column.table).where(edge ? lte(column, edge.value) : lt(column, limit)),
    );
    if (!edge) return;
    await nextTurn();
  }
}

/** Drops what only mattered for a time. Credentials and operations are records, and are never dropped. */
export async function cleanUp(): Promise<void> {
  for (const table of [t.signIns, t.loginLinks, t.setupLinks, t.spentTokens, t.idempotencyKeys])
    await dropBefore(table.expiresAt, now() - MARGIN);
  await dropBefore(t.signingKeys.publishedUntil, now() - MARGIN);
  for (const table of [t.accountDays, t.scopeDays])
    await dropBefore(table.day, dayOf(now()) - USAGE_DAYS_KEPT);
  await dropBefore(t.refusals.lastAt, now() - LOG_KEPT);
  await dropBefore(t.deliveries.createdAt, now() - LOG_KEPT, DELIVERY_BATCH);
  await dropBefore(t.mails.createdAt, now() - LOG_KEPT);
  await purgeDeletedAccounts();
}
