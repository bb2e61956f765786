import { setTimeout as sleep } from 'node:timers/promises';
import { and, eq, getTableColumns, gt, isNotNull, lte, or, type SQL } from 'drizzle-orm';
import { store, t, type AccountRow } from '@/db';
import { liveAccounts } from '@/lib/accounts/scan';
import { systemActor } from '@/lib/core/actor';
import { atomically, type ChangeContext } from '@/lib/core/audit/change';
import { publicError } from '@/lib/platform/errors';
import { isThreadBusy } from '@/lib/platform/load';
import { now } from '@/lib/platform/runtime';
import { rowExists } from '@/lib/platform/scan';
import { setSweep } from './queue';
import { reviewAccounts } from './review';

/** Small, so that a batch holds the organization's lock and SQLite's thread for a moment only. */
const BATCH = 25;
/** A read waits for this many batches at most. */
const BATCHES_BEFORE_READ = 8;
const REST_MS = 500;

async function nextInSweep(context: ChangeContext): Promise<AccountRow[]> {
  if (context.org.sweptUpTo === null) return [];
  const accounts = await context.db
    .select()
    .from(t.accounts)
    .where(and(liveAccounts(context), gt(t.accounts.id, context.org.sweptUpTo)))
    .orderBy(t.accounts.id)
    .limit(BATCH);
  await setSweep(context, accounts[BATCH - 1]?.id ?? null);
  return accounts;
}

function reviewBatch(orgId: string): Promise<void> {
  return atomically(systemActor(orgId, { via: 'system' }), async ({ within: context }) => {
    const due = await context.db
      .select(getTableColumns(t.accounts))
      .from(t.reviews)
      .innerJoin(t.accounts, eq(t.accounts.uid, t.reviews.accountUid))
      .where(and(eq(t.reviews.orgId, orgId), lte(t.reviews.dueAt, context.now)))
      .orderBy(t.reviews.dueAt)
      .limit(BATCH);
    await reviewAccounts(context, due.length > 0 ? due : await nextInSweep(context));
  });
}

async function organizationsBehind(among?: SQL): Promise<string[]> {
  const { reader } = store();
  const { id, sweptUpTo } = t.organizations;
  const isDue = and(eq(t.reviews.orgId, id), lte(t.reviews.dueAt, now()));
  const hasDue = rowExists(reader.select({ dueAt: t.reviews.dueAt }).from(t.reviews).where(isDue));
  const rows = await reader
    .select({ id })
    .from(t.organizations)
    .where(and(among, or(isNotNull(sweptUpTo), hasDue)));
  return rows.map((row) => row.id);
}

/** Goes before a read of findings, so that it shows the caller's own last change. Tells whether it got to the end. */
export async function catchUp(orgId: string): Promise<boolean> {
  const isBehind = async (): Promise<boolean> =>
    (await organizationsBehind(eq(t.organizations.id, orgId))).length > 0;
  for (let batches = 0; await isBehind(); batches++) {
    if (batches === BATCHES_BEFORE_READ) return false;
    try {
      await reviewBatch(orgId);
    } catch (error) {
      // What is stored can still be read from a database that cannot be written.
      if (publicError(error).code === 'UNAVAILABLE') return false;
      throw error;
    }
  }
  return true;
}

/** The background job. Organizations take turns, and it rests while requests keep the thread busy. */
export async function reviewEverything(signal?: AbortSignal): Promise<void> {
  for (let behind = await organizationsBehind(); behind.length > 0; behind = await organizationsBehind()) {
    let isBusy = false;
    for (const orgId of behind) {
      if (signal?.aborted) return;
      await reviewBatch(orgId);
      isBusy = await isThreadBusy();
    }
    if (isBusy) await sleep(REST_MS);
  }
}
