import { and, eq, max } from 'drizzle-orm';
import { t, type CredentialRow } from '@/db';
import { USAGE_DAYS_KEPT } from '@/lib/contract/constants';
import type { Rotation } from '@/lib/contract/credentials';
import { dayOf, HOUR, SECOND } from '@/lib/contract/time';
import type { DayOfUse } from '@/lib/contract/usage';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { read, type Context } from '@/lib/core/context';
import { notFound } from '@/lib/platform/errors';
import { useByDay } from '../usage/read';
import { presentCredential } from './present';
import { credentialOf } from './read';
import { statusOf } from './status';

const DAYS_BEFORE = 6;

/** Of the policy's lifetime, and those of the APIs that the account has had a token for. */
async function longestTokenSeconds({ db, policy }: Context, uid: string): Promise<number> {
  const { apis, audienceUses: uses } = t;
  const [longest] = await db
    .select({ seconds: max(apis.tokenSeconds) })
    .from(uses)
    .innerJoin(apis, and(eq(apis.orgId, uses.orgId), eq(apis.audienceKey, uses.audienceKey)))
    .where(eq(uses.accountUid, uid));
  return Math.max(policy.accessTokenSeconds, longest?.seconds ?? 0);
}

async function stateOf(
  context: Context,
  old: CredentialRow,
  successor: CredentialRow,
): Promise<Rotation['state']> {
  const { now } = context;
  if (statusOf(old, now) !== 'active') return 'ended';
  // Until then, the old one's silence may only mean that its client has not run.
  if (successor.lastUsedAt === null) return 'waiting';
  // A client that is at work comes back when its token runs out.
  const silence = Math.max(HOUR, 2 * (await longestTokenSeconds(context, old.accountUid)) * SECOND);
  return (old.lastUsedAt ?? 0) + silence <= now ? 'quiet' : 'moving';
}

/** How far use has moved from a rotated secret to its successor. */
export async function getRotation(actor: Actor, reference: string, id: string): Promise<Rotation> {
  const context = await read(actor);
  const { now } = context;
  const account = await openAccount(context, reference, 'read');
  const old = await credentialOf(context, account, id);
  if (old.successorId === null) throw notFound('Rotation');
  const successor = await credentialOf(context, account, old.successorId);

  const span = Math.min(dayOf(now) - dayOf(successor.createdAt) + 1 + DAYS_BEFORE, USAGE_DAYS_KEPT);
  const { accountUid, credentialId } = t.accountDays;
  const daysOf = (credential: CredentialRow): Promise<DayOfUse[]> =>
    useByDay(context, span, [
      t.accountDays,
      and(eq(accountUid, account.uid), eq(credentialId, credential.id)),
    ]);
  const [ofOld, ofSuccessor] = [await daysOf(old), await daysOf(successor)];
  return {
    state: await stateOf(context, old, successor),
    old: presentCredential(account, old, now),
    successor: presentCredential(account, successor, now),
    days: ofOld.map(({ date, tokens }, index) => ({
      date,
      old: tokens,
      successor: ofSuccessor[index]?.tokens ?? 0,
    })),
  };
}
