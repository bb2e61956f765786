import { and, eq, isNotNull, isNull, lt, lte } from 'drizzle-orm';
import { store, t } from '@/db';
import { dayOf, HOUR, MINUTE } from '@/lib/contract/time';
import { systemActor } from '@/lib/core/actor';
import { atomically } from '@/lib/core/audit/change';
import { sendLetter } from '@/lib/platform/network/smtp';
import { findRow } from '@/lib/platform/rows';
import { now, runtime } from '@/lib/platform/runtime';
import { sendsMail } from '@/lib/tenant/members/me';
import { composeLetter, findingsFor, readAs } from './compose';
import { queueMail, type Mail } from './outbox';

/** After each failed attempt. The first also outlasts an attempt, in case its replica dies. */
const WAITS = [MINUTE, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 6 * HOUR];

/** Gives the mail as it is afterwards. Nothing if another replica has it, or there was no longer anything to say. */
export async function attemptMail(mail: Mail): Promise<Mail | undefined> {
  const { id, attempts } = t.mails;
  const isIt = eq(id, mail.id);
  const wait = mail.kind === 'test' ? undefined : WAITS[mail.attempts];
  const claim = { attempts: mail.attempts + 1, nextAttemptAt: now() + (wait ?? MINUTE) };
  const [claimed] = await store().transaction((tx) =>
    tx
      .update(t.mails)
      .set(claim)
      .where(and(isIt, eq(attempts, mail.attempts)))
      .returning(),
  );
  if (!claimed) return undefined;

  const member = await findRow(store().reader, 'members', {
    id: mail.memberId,
    trustedEmail: mail.address,
    removedAt: null,
  });
  const reader = member && (member.wantsDigest || mail.kind !== 'digest') && (await readAs(member));
  const letter = reader && sendsMail(reader) && (await composeLetter(reader, mail));
  const server = runtime().settings.mail;
  if (!letter || !server) {
    await store().transaction(async (tx) => tx.delete(t.mails).where(isIt));
    return undefined;
  }
  const failure = await sendLetter(server, letter);
  const isOver = !failure || failure.isFinal || wait === undefined;
  const outcome: Partial<Mail> = {
    lastResult: failure?.words ?? null,
    ...(isOver && { status: failure ? 'failed' : 'sent', nextAttemptAt: null }),
  };
  await store().transaction(async (tx) => tx.update(t.mails).set(outcome).where(isIt));
  return { ...claimed, ...outcome };
}

/** The background job. Organizations take turns, a message each. */
export async function deliverMail(stop?: AbortSignal): Promise<void> {
  const { reader } = store();
  const { orgId, nextAttemptAt } = t.mails;
  for (;;) {
    const isDue = lte(nextAttemptAt, now());
    const waiting = await reader.selectDistinct({ id: orgId }).from(t.mails).where(isDue);
    if (waiting.length === 0) return;
    for (const org of waiting) {
      if (stop?.aborted) return;
      const [mail] = await reader
        .select()
        .from(t.mails)
        .where(and(isDue, eq(orgId, org.id)))
        .orderBy(nextAttemptAt)
        .limit(1);
      if (mail) await attemptMail(mail);
    }
  }
}

/** The background job. Each member is considered once in a day of UTC, by whichever replica marks them first. */
export async function queueDigests(stop?: AbortSignal): Promise<void> {
  if (!runtime().settings.mail || runtime().isPublicDemo) return;
  const { id, digestDay, wantsDigest, trustedEmail, removedAt } = t.members;
  const today = dayOf(now());
  const isDue = and(lt(digestDay, today), eq(wantsDigest, true), isNotNull(trustedEmail), isNull(removedAt));
  for (;;) {
    const members = await store().reader.select().from(t.members).where(isDue).limit(100);
    if (members.length === 0) return;
    for (const member of members) {
      if (stop?.aborted) return;
      const reader = await readAs(member);
      const hasNews = sendsMail(reader) && (await findingsFor(reader, 1)).findings.length > 0;
      await atomically(systemActor(member.orgId, { via: 'system' }), async ({ within }) => {
        const marked = await within.db
          .update(t.members)
          .set({ digestDay: today })
          .where(and(eq(id, member.id), isDue))
          .returning();
        if (hasNews && marked.length > 0) await queueMail(within, member, 'digest');
      });
    }
  }
}
