import { and, desc, eq, gt, sql } from 'drizzle-orm';
import { isAmong, offered, summed, t, type Transaction } from '@/db';
import { asRowsOf } from '@/db/many-rows';
import { DAY } from '@/lib/contract/time';
import { followers } from '@/lib/core/followers';
import { now } from '@/lib/platform/runtime';
import { counter, type Counted } from './counter';

/** How many uses of unregistered audiences are kept: the latest of an organization, and of those, of one account. */
const KEPT = { inOrganization: 1000, ofAccount: 20 };

interface Use {
  orgId: string;
  accountUid: string;
  audience: string;
  audienceKey: string;
  lastAt: number;
}

async function dropOldUnregistered(tx: Transaction, orgId: string): Promise<void> {
  const { accountUid, audienceKey, isRegistered, lastAt } = t.audienceUses;
  const rows = await tx
    .select({ accountUid, audienceKey })
    .from(t.audienceUses)
    .where(and(eq(t.audienceUses.orgId, orgId), eq(isRegistered, false)))
    .orderBy(desc(lastAt));
  const counts = new Map<string, number>();
  let kept = 0;
  const old = rows.filter((row) => {
    const count = (counts.get(row.accountUid) ?? 0) + 1;
    counts.set(row.accountUid, count);
    return count > KEPT.ofAccount || ++kept > KEPT.inOrganization;
  });
  for (const row of old)
    await tx
      .delete(t.audienceUses)
      .where(and(eq(accountUid, row.accountUid), eq(audienceKey, row.audienceKey)));
}

/** The uses are of one organization. Whether an audience is registered is decided here, under its lock. */
async function write(tx: Transaction, uses: Counted<Use>[]): Promise<void> {
  const { accounts, apis, audienceUses } = t;
  const orgId = uses[0]?.orgId ?? '';
  const [uids, keys] = [uses.map((use) => use.accountUid), uses.map((use) => use.audienceKey)];
  const found = await tx.select({ uid: accounts.uid }).from(accounts).where(isAmong(accounts.uid, uids));
  const known = new Set(found.map(({ uid }) => uid));
  const registered = await tx
    .select({ key: apis.audienceKey })
    .from(apis)
    .where(and(eq(apis.orgId, orgId), isAmong(apis.audienceKey, keys)));
  const rows = uses
    // An account may have been purged since it was counted.
    .filter((use) => known.has(use.accountUid))
    .map((use) => ({
      ...use,
      tokens: use.count,
      isRegistered: registered.some(({ key }) => key === use.audienceKey),
    }));
  const { accountUid, audienceKey, lastAt, tokens } = audienceUses;
  const lately = await tx
    .select({ accountUid, audienceKey })
    .from(audienceUses)
    .where(and(isAmong(accountUid, uids), isAmong(audienceKey, keys), gt(lastAt, now() - 30 * DAY)));
  const usual = new Set(lately.map((use) => `${use.accountUid} ${use.audienceKey}`));
  const news = rows
    .filter((use) => !usual.has(`${use.accountUid} ${use.audienceKey}`))
    .map((use) => use.accountUid);
  if (news.length > 0) await followers().afterActivity(tx, news, 'newAudience');
  await tx
    .insert(audienceUses)
    .select(asRowsOf(audienceUses, rows))
    .onConflictDoUpdate({
      target: [audienceUses.accountUid, audienceUses.audienceKey],
      // Another replica may have written a later use.
      set: {
        tokens: summed(tokens),
        lastAt: sql`case when ${lastAt} > ${offered(lastAt)} then ${lastAt} else ${offered(lastAt)} end`,
      },
    });
  if (rows.some((row) => !row.isRegistered)) await dropOldUnregistered(tx, orgId);
}

// Apart, so that a flood of invented audiences is bounded, and crowds out no use of an API.
const ofApis = counter('api-uses', write);
const ofOthers = counter('unregistered-uses', write, 2000);

export function countAudience(use: Use, isRegistered: boolean, count = 1): void {
  // Copied, because a slice of a string would keep the whole request in memory.
  const own = isRegistered ? use : structuredClone(use);
  (isRegistered ? ofApis : ofOthers).add(`${own.accountUid} ${own.audienceKey}`, own, count);
}

export const audienceCounters = [ofApis, ofOthers];
