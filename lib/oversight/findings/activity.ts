import { and, eq, gte, sum } from 'drizzle-orm';
import { isAmong, t, type AccountRow } from '@/db';
import { DAY, dayOf } from '@/lib/contract/time';
import type { RefusalReason } from '@/lib/contract/usage';
import type { Context } from '@/lib/core/context';
import { roleBindingsOf } from '@/lib/core/rights';
import { groupBy } from '@/lib/platform/grouping';
import { fetchAll } from '@/lib/platform/paging';
import { rowByRow } from '@/lib/platform/scan';

export const UNUSED_AFTER = 90 * DAY;

/** What an account's clients have been doing. */
export interface Activity {
  /** For each role that an API lists: the last time that it may have been used, or from which that is known. */
  roleUse: Map<string, number>;
  /** The latest, and how many there were today and yesterday. */
  refusal: { reason: RefusalReason; lastAt: number; count: number } | undefined;
}

/** The latest time that is given for each role. */
function latestByRole(times: [roles: string[], at: number][]): Map<string, number> {
  const latest = new Map<string, number>();
  for (const [roles, at] of times)
    for (const role of roles) latest.set(role, Math.max(at, latest.get(role) ?? 0));
  return latest;
}

async function roleUseOf(
  context: Context,
  accounts: AccountRow[],
): Promise<(account: AccountRow) => Activity['roleUse']> {
  const { db, org, now } = context;
  // This reads every API, and a younger account can have no unused role.
  const uids = accounts.flatMap(({ uid, createdAt }) => (createdAt + UNUSED_AFTER <= now ? uid : []));
  if (uids.length === 0) return () => new Map();
  const { id, orgId, roles, audienceKey, createdAt } = t.apis;
  const apis = await fetchAll({
    query: db.select({ id, roles, audienceKey, createdAt }).from(t.apis),
    where: eq(orgId, org.id),
    columns: [id],
  });
  if (apis.length === 0) return () => new Map();
  const listedAt = latestByRole(apis.map((api) => [api.roles, api.createdAt]));
  const rolesFor = new Map(apis.map((api) => [api.audienceKey, api.roles]));
  const bindingsOf = await roleBindingsOf(context, 'serviceAccount', uids);
  const uses = await fetchAll({
    query: db.select().from(t.audienceUses),
    where: isAmong(t.audienceUses.accountUid, uids),
    columns: [t.audienceUses.accountUid, t.audienceUses.audienceKey],
  });
  const usesOf = groupBy(uses, ({ accountUid }) => accountUid);
  return ({ uid, createdAt: founded }) => {
    const usedAt = latestByRole(usesOf(uid).map((use) => [rolesFor.get(use.audienceKey) ?? [], use.lastAt]));
    // A token for an audience that nobody registered carries every role, and may have used any.
    const known = Math.max(founded, ...usesOf(uid).flatMap((use) => (use.isRegistered ? [] : use.lastAt)));
    return latestByRole(
      bindingsOf(uid)
        .filter(({ role }) => listedAt.has(role))
        .map(({ role, grantedAt }) => [
          [role],
          Math.max(known, grantedAt ?? 0, listedAt.get(role) ?? 0, usedAt.get(role) ?? 0),
        ]),
    );
  };
}

async function refusalOf(
  { db, now }: Context,
  uids: string[],
): Promise<(uid: string) => Activity['refusal']> {
  const { accountUid, reason, lastAt } = t.refusals;
  const lately = await db
    .select({ accountUid, reason, lastAt })
    .from(t.refusals)
    .where(and(isAmong(accountUid, uids), rowByRow(gte(lastAt, now - 2 * DAY))))
    .orderBy(lastAt);
  if (lately.length === 0) return () => undefined;
  const latest = new Map(lately.map((row) => [row.accountUid, row]));
  const days = t.accountDays;
  const counts = await db
    .select({ uid: days.accountUid, count: sum(days.refusals) })
    .from(days)
    .where(and(isAmong(days.accountUid, [...latest.keys()]), rowByRow(gte(days.day, dayOf(now) - 1))))
    .groupBy(days.accountUid);
  return (uid) => {
    const refusal = latest.get(uid);
    return refusal && { ...refusal, count: Number(counts.find((row) => row.uid === uid)?.count ?? 0) };
  };
}

/** Reads for all of these accounts together, and gives the look-up. */
export async function activityOf(
  context: Context,
  accounts: AccountRow[],
): Promise<(account: AccountRow) => Activity> {
  const uids = accounts.map(({ uid }) => uid);
  const [roleUse, refusal] = [await roleUseOf(context, accounts), await refusalOf(context, uids)];
  return (account) => ({ roleUse: roleUse(account), refusal: refusal(account.uid) });
}
