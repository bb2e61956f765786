import { and, count, eq, gt, sql } from 'drizzle-orm';
import { t, type MemberRow, type Row } from '@/db';
import { sponsorsOf } from '@/lib/accounts/sponsors';
import type { Finding } from '@/lib/contract/findings';
import { emailSchema } from '@/lib/contract/members';
import { DAY } from '@/lib/contract/time';
import type { ChangeContext } from '@/lib/core/audit/change';
import { newId } from '@/lib/platform/identifiers';
import { sendsMail } from '@/lib/tenant/members/me';
import { findMember } from '@/lib/tenant/members/records';
import { administratorsOf, membersThrough, type Subject } from '../reach/subjects';

export type Mail = Row<'mails'>;

/** What one organization can send in a day: to one mailbox, and in all. */
const DAILY: Record<Mail['kind'], { mailbox: number; all: number }> = {
  invitation: { mailbox: 2, all: 200 },
  finding: { mailbox: 10, all: 1000 },
  // A digest goes once in each calendar day, which can be twice in 24 hours.
  digest: { mailbox: 2, all: 5000 },
  test: { mailbox: 5, all: 20 },
};

const MAX_READERS = 50;

/** `a+1@…` and `a+2@…` reach the same person, and so at some providers does `a.@…`. */
const mailboxOf = (address: string): string => address.replace(/\+[^@]*(?=@)|\.(?=.*@)/g, '');

/**
 * In the transaction of its cause, and only to an address that an owner typed or the provider verified. Gives nothing
 * where no mail is sent, or past a daily limit.
 */
export async function queueMail(
  context: ChangeContext,
  member: MemberRow,
  kind: Mail['kind'],
  findingId: string | null = null,
): Promise<Mail | undefined> {
  const { db, org, now } = context;
  const address = emailSchema.safeParse(member.trustedEmail).data;
  if (!address || !sendsMail(context)) return undefined;
  const mailbox = mailboxOf(address);
  const { mails } = t;
  const [sent] = await db
    .select({ all: count(), mailbox: count(sql`case when ${mails.mailbox} = ${mailbox} then 1 end`) })
    .from(mails)
    .where(and(eq(mails.orgId, org.id), gt(mails.createdAt, now - DAY), eq(mails.kind, kind)));
  if (sent && (sent.all >= DAILY[kind].all || sent.mailbox >= DAILY[kind].mailbox)) return undefined;
  const mail: Mail = {
    ...{ id: newId(), orgId: org.id, memberId: member.id, address, mailbox, kind, findingId },
    ...{ status: 'pending', attempts: 0, nextAttemptAt: now, lastResult: null, createdAt: now },
  };
  await db.insert(mails).values(mail);
  return mail;
}

/** Set-up and the command line invite people too, and print them a link instead. */
export async function mailInvitation(context: ChangeContext, operation: Row<'operations'>): Promise<void> {
  const { action, outcome, actorType, targetId } = operation;
  if (action !== 'member.invite' || outcome !== 'done' || actorType === 'system') return;
  const member = await findMember(context, targetId);
  if (member) await queueMail(context, member, 'invitation');
}

/** An account's sponsor, or where it has none, its administrators. */
async function readersOf(
  context: ChangeContext,
  { serviceAccountUid: uid, scopeId }: Finding,
): Promise<string[]> {
  const sponsor = (await sponsorsOf(context, [uid])).get(uid);
  const subjects: Subject[] =
    sponsor && !sponsor.hasLeft
      ? [{ subjectType: sponsor.type, subjectId: sponsor.id, issuer: sponsor.issuer }]
      : await administratorsOf(context, scopeId, MAX_READERS, ['member', 'group']);
  const members = [...subjects, ...(await membersThrough(context, subjects))].filter(
    ({ subjectType }) => subjectType === 'member',
  );
  return [...new Set(members.map(({ subjectId }) => subjectId))].slice(0, MAX_READERS);
}

/** Of findings that are new or worse. */
export async function mailCritical(context: ChangeContext, findings: Finding[]): Promise<void> {
  if (!sendsMail(context)) return;
  for (const finding of findings.filter(({ severity }) => severity === 'critical')) {
    for (const id of await readersOf(context, finding)) {
      const member = await findMember(context, id);
      if (member) await queueMail(context, member, 'finding', finding.id);
    }
  }
}
