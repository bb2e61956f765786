import { and, eq, sql, type SQL } from 'drizzle-orm';
import { isAmong, t, type AccountRow } from '@/db';
import type { Sponsor } from '@/lib/contract/accounts';
import { openAccount } from '@/lib/core/account-access';
import { creation, type ChangeContext } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import type { Context } from '@/lib/core/context';
import { requireOwnIdentity } from '@/lib/core/escalation';
import { invalid } from '@/lib/platform/errors';
import { newId } from '@/lib/platform/identifiers';
import { findMember } from '@/lib/tenant/members/records';
import { currentIssuer, requireGroupIssuer } from '@/lib/tenant/sso/connection';

/** The condition on `accessBindings`. */
export const isSponsorship = (): SQL => sql`(${t.accessBindings.roleId} = 'sponsor')`;

/** The same, of a sponsor who is still a member, or a group of the present provider. */
export function isLiveSponsorship(): SQL {
  const { accessBindings: bound, members, ssoConnections: sso } = t;
  return sql`(${isSponsorship()} and (
    exists (select 1 from ${members} where ${bound.subjectType} = 'member' and ${members.id} = ${bound.subjectId} and ${members.removedAt} is null)
    or exists (select 1 from ${sso} where ${sso.orgId} = ${bound.orgId} and ${sso.issuer} = ${bound.issuer})))`;
}

export interface NamedSponsor extends NonNullable<Sponsor> {
  name: string;
  issuer: string;
  hasLeft: boolean;
}

/** By account. */
export async function sponsorsOf({ db }: Context, uids: string[]): Promise<Map<string, NamedSponsor>> {
  const { accountUid, subjectType, subjectId, issuer } = t.accessBindings;
  const rows = await db
    .select({
      accountUid,
      subjectType,
      id: subjectId,
      issuer,
      name: t.members.name,
      isLive: isLiveSponsorship().mapWith(Boolean),
    })
    .from(t.accessBindings)
    .leftJoin(t.members, and(eq(subjectType, 'member'), eq(t.members.id, subjectId)))
    .where(and(isAmong(accountUid, uids), isSponsorship()));
  return new Map(
    rows.map((row) => {
      const type = row.subjectType === 'group' ? 'group' : 'member';
      return [
        row.accountUid,
        { type, id: row.id, issuer: row.issuer, name: row.name ?? row.id, hasLeft: !row.isLive },
      ];
    }),
  );
}

async function identify(context: Context, given: Sponsor): Promise<NamedSponsor | undefined> {
  if (!given) return undefined;
  if (given.type === 'group')
    return { ...given, name: given.id, issuer: (await currentIssuer(context)) ?? '', hasLeft: false };
  const member = await findMember(context, given.id);
  // Not refused yet: who is a member is only for someone who may share the account to learn.
  return {
    type: 'member',
    id: member?.id ?? given.id,
    name: member?.name ?? '',
    issuer: '',
    hasLeft: !member,
  };
}

/** A sponsor may read the account, so a change needs the right to share it. */
export async function setSponsor(
  context: ChangeContext,
  { uid, orgId }: AccountRow,
  given: Sponsor,
  attempt: Attempt,
): Promise<NamedSponsor | undefined> {
  const [before, after] = [(await sponsorsOf(context, [uid])).get(uid), await identify(context, given)];
  const keyOf = (sponsor?: NamedSponsor): string =>
    JSON.stringify([sponsor?.type, sponsor?.id, sponsor?.issuer]);
  if (keyOf(before) === keyOf(after) && !after?.hasLeft) return after;
  await openAccount(context, uid, 'share');
  await context.db.delete(t.accessBindings).where(and(eq(t.accessBindings.accountUid, uid), isSponsorship()));
  if (!after) return undefined;

  requireOwnIdentity(context, attempt);
  if (after.hasLeft) throw invalid('sponsor.id', 'No such member.');
  if (after.type === 'group') await requireGroupIssuer(context, after.issuer, 'sponsor');
  const subject = { subjectType: after.type, subjectId: after.id, issuer: after.issuer };
  await context.db
    .insert(t.accessBindings)
    .values({ id: newId(), orgId, accountUid: uid, roleId: 'sponsor', ...subject, ...creation(context) });
  return after;
}
