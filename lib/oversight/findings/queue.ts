import { and, eq, inArray, notInArray } from 'drizzle-orm';
import { isAmong, t, type Row, type Transaction } from '@/db';
import { kindOf, type Invalidation } from '@/lib/contract/actions';
import { MAKER_FINDING_KINDS, type Finding } from '@/lib/contract/findings';
import { nowOrAtEnd } from '@/lib/core/audit/batch';
import type { ChangeContext } from '@/lib/core/audit/change';
import type { Activity } from '@/lib/core/followers';
import { accountsLeadingTo } from '@/lib/core/reach';
import { namesSubject } from '@/lib/core/subjects';
import { distinct } from '@/lib/platform/grouping';
import { rowByRow } from '@/lib/platform/scan';
import { reviewAccounts } from './review';

/*
 * Findings are stored, so that reading them costs the same in any tenant. Whatever may alter an account's findings
 * puts it in this queue, in the same transaction. The passing of time is covered by each review's next due time.
 */

/** Past this many accounts, a sweep is cheaper for the change than marking each. */
const MAX_MARKED = 250;

interface Locked {
  db: Transaction;
  org: Row<'organizations'>;
}

export async function markDue({ db, org }: Locked, uids: string[]): Promise<void> {
  if (uids.length === 0) return;
  await db
    .insert(t.reviews)
    .values(uids.map((accountUid) => ({ accountUid, orgId: org.id, dueAt: 0, tally: {} })))
    .onConflictDoUpdate({ target: t.reviews.accountUid, set: { dueAt: 0 } });
}

/** An empty id starts a review of every account, and null ends it. */
export async function setSweep({ db, org }: Locked, sweptUpTo: string | null): Promise<void> {
  await db.update(t.organizations).set({ sweptUpTo }).where(eq(t.organizations.id, org.id));
  org.sweptUpTo = sweptUpTo;
}

function markOrSweep(locked: Locked, uids: string[]): Promise<void> {
  return uids.length > MAX_MARKED ? setSweep(locked, '') : markDue(locked, distinct(uids));
}

/** For when the rights of a member or an account have changed: the accounts that they made a way into. */
export async function reviewMadeBy(locked: Locked, makerId: string): Promise<void> {
  const uids: string[] = [];
  for (const table of [t.credentials, t.accessBindings]) {
    const made = await locked.db
      .select({ uid: table.accountUid })
      .from(table)
      .where(eq(table.createdById, makerId))
      .limit(MAX_MARKED + 1);
    uids.push(...made.map(({ uid }) => uid));
  }
  await markOrSweep(locked, uids);
}

/** For when an account's roles or bindings have changed: the accounts whose reach includes it. */
async function reviewLeadingTo(locked: Locked, uid: string): Promise<void> {
  const { accountUid, subjectType, subjectId } = t.accessBindings;
  const sharers = await locked.db
    .selectDistinct({ uid: subjectId })
    .from(t.accessBindings)
    .where(and(eq(accountUid, uid), eq(subjectType, 'serviceAccount')));
  const uids = sharers.map((sharer) => sharer.uid);
  await markOrSweep(locked, await accountsLeadingTo(locked, uids, MAX_MARKED));
}

/** For when access bindings are gone. Nothing says any longer whose reach they were in, but it can only have shrunk. */
async function reviewMakerFindings(locked: Locked): Promise<void> {
  const { orgId, accountUid, kind } = t.findings;
  const found = await locked.db
    .select({ uid: accountUid })
    .from(t.findings)
    .where(and(eq(orgId, locked.org.id), inArray(kind, MAKER_FINDING_KINDS)))
    .limit(MAX_MARKED + 1);
  await markOrSweep(
    locked,
    found.map(({ uid }) => uid),
  );
}

const REVIEWS: Record<Invalidation, (context: ChangeContext, targetId: string) => Promise<void>> = {
  account: (context, uid) => nowOrAtEnd(context, markDue, uid, uid),
  rights: async (context, id) => {
    await reviewMadeBy(context, id);
    await reviewLeadingTo(context, id);
  },
  bindings: async (context, id) => {
    await reviewMakerFindings(context);
    await reviewLeadingTo(context, id);
  },
  deletion: async (context, uid) =>
    reviewAccounts(context, await context.db.select().from(t.accounts).where(eq(t.accounts.uid, uid))),
  sponsored: async (context, id) => {
    const sponsored = await context.db
      .select({ uid: t.accessBindings.accountUid })
      .from(t.accessBindings)
      .where(namesSubject(t.accessBindings, context.org.id, 'member', id))
      .limit(MAX_MARKED + 1);
    await markOrSweep(
      context,
      sponsored.map(({ uid }) => uid),
    );
  },
  everything: (context) => setSweep(context, ''),
};

export async function reviewAfter(
  context: ChangeContext,
  { action, targetId }: Row<'operations'>,
): Promise<void> {
  for (const what of kindOf(action).invalidates) await REVIEWS[what](context, targetId);
}

/** Which findings each kind of activity can end. */
const ENDS: Record<Exclude<Activity, 'refusal'>, Finding['kind'][]> = {
  use: ['account_unused', 'credential_unused'],
  newAudience: ['role_unused'],
};

/** A refusal can only start a finding, and one that is open looks again by itself. So a flood costs few reviews. */
export async function reviewAfterActivity(
  tx: Transaction,
  uids: string[],
  activity: Activity,
): Promise<void> {
  const { accountUid, kind } = t.findings;
  const kinds = activity === 'refusal' ? (['client_refused'] as const) : ENDS[activity];
  const having = tx
    .select({ accountUid })
    .from(t.findings)
    .where(and(isAmong(accountUid, uids), rowByRow(inArray(kind, kinds))));
  const due = t.reviews.accountUid;
  const isAffected =
    activity === 'refusal' ? and(isAmong(due, uids), notInArray(due, having)) : inArray(due, having);
  await tx.update(t.reviews).set({ dueAt: 0 }).where(isAffected);
}
