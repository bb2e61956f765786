import { isDeepStrictEqual } from 'node:util';
import { inArray } from 'drizzle-orm';
import { inBatches, offered, summed, t, type AccountRow, type Row } from '@/db';
import { giveWay } from '@/db/turns';
import { SEVERITIES } from '@/lib/contract/constants';
import type { ChangeContext } from '@/lib/core/audit/change';
import { EVERY_SCOPE } from '@/lib/core/totals';
import { groupBy } from '@/lib/platform/grouping';
import { digest } from '@/lib/platform/identifiers';
import { fetchAll } from '@/lib/platform/paging';
import { mailCritical } from '../mail/outbox';
import { findingEvent } from '../webhooks/events';
import { enqueue } from '../webhooks/outbox';
import { NEVER, ReviewClock } from './clock';
import { gatherEvidence, type Evidence } from './evidence';
import { findingMessage, roleIn, type Facts } from './facts';
import { presentFinding, severityOf } from './present';
import { expiriesOf, findingsOf, type Detected } from './rules';

type FindingRow = Row<'findings'>;
type Tally = Row<'reviews'>['tally'];

interface Outcome {
  account: AccountRow;
  findings: FindingRow[];
  dueAt: number;
  tally: Tally;
}

function tallyOf(names: string[]): Tally {
  const tally: Tally = {};
  for (const name of names) tally[name] = (tally[name] ?? 0) + 1;
  return tally;
}

/** Whoever snoozed it did not agree to a nearer expiry, or to other roles within a maker's reach. */
function outgrowsSnooze(before: FindingRow, { facts, severity }: Detected): boolean {
  const known = before.facts as Facts | null;
  if (known && 'lacks' in known && 'lacks' in facts) return known.lacks.digest !== facts.lacks.digest;
  return SEVERITIES.indexOf(severity) < before.rank;
}

/** A finding that is still there keeps its age, and its snooze unless it has grown. */
function assess({ policy, now }: ChangeContext, evidence: Evidence, known: Map<string, FindingRow>): Outcome {
  const { account } = evidence;
  const clock = new ReviewClock(now);
  const about = { ...evidence, policy, clock };
  const findings = [...findingsOf(about)].map((current) => {
    const { severity, credentialId = null, bindingId, facts, action } = current;
    const id = digest([account.uid, facts.kind, credentialId ?? bindingId ?? roleIn(facts)].join()).slice(
      0,
      24,
    );
    const before = known.get(id);
    const snooze = before && !outgrowsSnooze(before, current) ? before.snooze : null;
    const isSnoozed = snooze !== null && !clock.reached(snooze.until);
    return {
      id,
      orgId: account.orgId,
      accountUid: account.uid,
      scopeId: account.scopeId,
      kind: facts.kind,
      facts,
      message: findingMessage(facts),
      action,
      rank: SEVERITIES.indexOf(severity),
      credentialId,
      since: before?.since ?? now,
      isSnoozed,
      snooze: isSnoozed ? snooze : null,
    };
  });
  const tally = tallyOf([
    'accounts',
    ...expiriesOf(about).map((within) => `expiry:${within}`),
    ...findings.flatMap((row) =>
      row.isSnoozed ? 'snoozed' : [`kind:${row.kind}`, `severity:${severityOf(row)}`],
    ),
  ]);
  return { account, findings, tally, dueAt: clock.nextChange };
}

async function saveFindings(
  context: ChangeContext,
  outcomes: Outcome[],
  stored: FindingRow[],
): Promise<void> {
  const byId = (rows: FindingRow[]): Map<string, FindingRow> => new Map(rows.map((row) => [row.id, row]));
  const [known, current] = [byId(stored), byId(outcomes.flatMap(({ findings }) => findings))];
  const stale = stored.filter((row) => !isDeepStrictEqual(row, current.get(row.id)));
  const fresh = [...current.values()].filter((row) => !isDeepStrictEqual(row, known.get(row.id)));
  for (const ids of inBatches(stale.map(({ id }) => id)))
    await context.db.delete(t.findings).where(inArray(t.findings.id, ids));
  for (const rows of inBatches(fresh, 200)) await context.db.insert(t.findings).values(rows);

  const news = outcomes.flatMap(({ account, findings }) =>
    findings
      .filter((row) => !row.isSnoozed && row.rank < (known.get(row.id)?.rank ?? Infinity))
      .map((row) => presentFinding(row, account)),
  );
  await enqueue(
    context,
    news.map((finding) => findingEvent(known.has(finding.id) ? 'escalated' : 'opened', finding)),
  );
  await mailCritical(context, news);
}

async function saveTallies({ db, org }: ChangeContext, outcomes: Outcome[]): Promise<void> {
  const { reviews, tallies } = t;
  const rows = outcomes.map(({ account, dueAt, tally }) => ({
    accountUid: account.uid,
    orgId: org.id,
    dueAt,
    tally,
  }));
  const uids = rows.map(({ accountUid }) => accountUid);
  const earlier = groupBy(
    await db.select().from(reviews).where(inArray(reviews.accountUid, uids)),
    ({ accountUid }) => accountUid,
  );
  const changes = new Map<string, Row<'tallies'>>();
  for (const { account, tally } of outcomes) {
    const before = earlier(account.uid)[0]?.tally ?? {};
    for (const name of Object.keys({ ...before, ...tally })) {
      for (const scopeId of [EVERY_SCOPE, account.scopeId]) {
        const change = changes.get(`${scopeId} ${name}`) ?? { orgId: org.id, scopeId, name, count: 0 };
        change.count += (tally[name] ?? 0) - (before[name] ?? 0);
        changes.set(`${scopeId} ${name}`, change);
      }
    }
  }
  for (const batch of inBatches([...changes.values()].filter(({ count }) => count !== 0))) {
    await db
      .insert(tallies)
      .values(batch)
      .onConflictDoUpdate({
        target: [tallies.orgId, tallies.scopeId, tallies.name],
        set: { count: summed(tallies.count) },
      });
  }
  await db
    .insert(reviews)
    .values(rows)
    .onConflictDoUpdate({
      target: reviews.accountUid,
      set: { dueAt: offered(reviews.dueAt), tally: offered(reviews.tally) },
    });
}

/** Works out these accounts' findings anew, and tells webhooks and people of those that are new or worse. */
export async function reviewAccounts(context: ChangeContext, accounts: AccountRow[]): Promise<void> {
  if (accounts.length === 0) return;
  const uids = accounts.map(({ uid }) => uid);
  const stored = await fetchAll({
    query: context.db.select().from(t.findings),
    where: inArray(t.findings.accountUid, uids),
    columns: [t.findings.accountUid, t.findings.id],
  });
  const storedOn = groupBy(stored, ({ accountUid }) => accountUid);
  const outcomes: Outcome[] = accounts
    .filter(({ deletedAt }) => deletedAt !== null)
    .map((account) => ({ account, findings: [], dueAt: NEVER, tally: {} }));
  const live = accounts.filter(({ deletedAt }) => deletedAt === null);
  for await (const evidence of gatherEvidence(context, live)) {
    const known = new Map(storedOn(evidence.account.uid).map((row) => [row.id, row]));
    outcomes.push(assess(context, evidence, known));
    await giveWay();
  }
  await saveFindings(context, outcomes, stored);
  await saveTallies(context, outcomes);
}
