import { and, eq, gte, sum } from 'drizzle-orm';
import { isAmong, t, type AccountRow } from '@/db';
import { DAY, dayOf } from '@/lib/contract/time';
import type { RefusalReason } from '@/lib/contract/usage';
import type { Context } from '@/lib/core/context';
import { roleBindingsOf } from '@/lib/core/rights';
import { groupBy } from '@/lib/platform/grouping';
import { fetchAll } from '@/lib/platform/paging';
import { rowByRow } from '@/lib/platform/scan';

/** What an account's clients have been doing. */
export interface Activity {
  /** For each role that an API lists: the last time that it may have been used, or from which that is known. */
  roleUse: Map<string, number>;
  /** The latest, and how many there were today and yesterday. */
  refusal: { reason: RefusalReason; lastAt: number; count: number } | undefined;
}

async function roleUseOf(
  context: Context,
  uids: string[],
): Promise<(account: AccountRow) => Activity['roleUse']> {
  const { db, org } = context;
  const { id, orgId, roles, audienceKey, createdAt } = t.apis;
  const apis = await fetchAll({
    query: db.select({ id, roles, audienceKey, createdAt }).from(t.apis),
    where: eq(orgId, org.id),
    columns: [id],
  });
  if (apis.length === 0) return () => new Map();
  const listing = groupBy(
    apis.flatMap((api) => api.roles.map((role) => ({ role, api }))),
    ({ role }) => role,
  );
  const bindingsOf = await roleBindingsOf(context, 'serviceAccount', uids);
  const uses = await fetchAll({
    query: db.select().from(t.audienceUses),
    where: isAmong(t.audienceUses.accountUid, uids),
    columns: [t.audienceUses.accountUid, t.audienceUses.audienceKey],
  });
  const usesOf = groupBy(uses, ({ accountUid }) => accountUid);
  return ({ uid, createdAt: founded }) => {
    const lastAt = new Map(usesOf(uid).map((use) => [use.audienceKey, use.lastAt]));
    // A token for an audience that nobody registered carries every role, and may have used any.
    const unknown = usesOf(uid).flatMap((use) => (use.isRegistered ? [] : use.lastAt));
    const since = new Map<string, number>();
    for (const { role, grantedAt } of bindingsOf(uid)) {
      if (listing(role).length === 0) continue;
      const known = since.get(role);
      const used =
        known ??
        Math.max(
          founded,
          ...unknown,
          ...listing(role).map(({ api }) => Math.max(api.createdAt, lastAt.get(api.audienceKey) ?? 0)),
        );
      since.set(role, Math.max(used, grantedAt ?? 0));
    }
    return since;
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
  uids: string[],
): Promise<(account: AccountRow) => Activity> {
  const [roleUse, refusal] = [await roleUseOf(context, uids), await refusalOf(context, uids)];
  return (account) => ({ roleUse: roleUse(account), refusal: refusal(account.uid) });
}
