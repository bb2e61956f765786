import { eq } from 'drizzle-orm';
import { t } from '@/db';
import { pageQuerySchema, type PageQuery } from '@/lib/contract/fields';
import type { MailMessage } from '@/lib/contract/mail';
import type { Page } from '@/lib/contract/routes/route';
import { HOUR, SECOND, timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import { readEverything } from '@/lib/core/context';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { conflict, KeywardError } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { fetchPage } from '@/lib/platform/paging';
import { sendsMail } from '@/lib/tenant/members/me';
import { aboutMember, findMember, hasVerifiedEmail } from '@/lib/tenant/members/records';
import { attemptMail } from './deliver';
import { queueMail, type Mail } from './outbox';

function present({ id, kind, address, status, attempts, lastResult, ...times }: Mail): MailMessage {
  const [createdAt, nextAttemptAt] = [timestamp(times.createdAt), timestamp(times.nextAttemptAt)];
  return { id, kind, address, status, attempts, lastResult, nextAttemptAt, createdAt };
}

/** Newest first. */
export async function listMail(actor: Actor, query: PageQuery = {}): Promise<Page<'messages', MailMessage>> {
  const { db, org } = await readEverything(actor);
  const { rows, ...next } = await fetchPage(parseInput(pageQuerySchema, query), {
    identity: ['mail', org.id],
    columns: [t.mails.createdAt, t.mails.id],
    descending: true,
    query: db.select().from(t.mails),
    where: eq(t.mails.orgId, org.id),
  });
  return { messages: rows.map(present), ...next };
}

/** To the caller's own address, and tried once. */
export async function sendTestMail(actor: Actor): Promise<MailMessage> {
  const mail = await change(actor, async (context) => {
    const operation = aboutMember('mail.test', actor.principal);
    requireOwnerInPerson(context, operation);
    if (!sendsMail(context))
      throw conflict('MAIL_OFF', 'Mail is not set up on this server, or the policy turns it off.');
    const member = await findMember(context, actor.principal.id);
    if (!member || !hasVerifiedEmail(member))
      throw conflict('EMAIL_UNVERIFIED', 'A test goes to your own verified address, and you have none.');
    const result = await queueMail(context, member, 'test');
    if (!result)
      throw new KeywardError(
        'RATE_LIMITED',
        'RATE_LIMITED',
        'That is enough test mail for one day.',
        [],
        HOUR / SECOND,
      );
    return { result, operation };
  });
  return present((await attemptMail(mail)) ?? mail);
}
