import { and, eq, getTableColumns } from 'drizzle-orm';
import type { z } from 'zod';
import { t } from '@/db';
import { presentLocated } from '@/lib/accounts/credentials/present';
import { mayHaveLiveTokens } from '@/lib/accounts/credentials/status';
import { isSponsorship } from '@/lib/accounts/sponsors';
import { updateAccount } from '@/lib/accounts/update';
import { handOverSchema } from '@/lib/contract/accountability';
import { pageQuerySchema, type PageQuery } from '@/lib/contract/fields';
import type { KnownSecrets } from '@/lib/contract/members';
import type { Actor } from '@/lib/core/actor';
import { atomically } from '@/lib/core/audit/change';
import { aboutOrganization } from '@/lib/core/audit/refusal';
import { readEverything, type Context } from '@/lib/core/context';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { namesSubject } from '@/lib/core/subjects';
import { invalid, notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { bytesIn, fetchPage } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import { findMember } from '@/lib/tenant/members/records';
import { presentWebhook, webhooksOf } from './webhooks/read';

/** A removed member is found too, by id: what they know outlasts them. */
async function memberIdOf(context: Context, reference: string): Promise<string> {
  const known = await findRow(context.db, 'members', { orgId: context.org.id, id: reference });
  const member = known ?? (await findMember(context, reference));
  if (!member) throw notFound('Member');
  return member.id;
}

/** What still works and was shown to a member. Their keys and rules are listed too: they may hold the other half. */
export async function listKnownSecrets(
  actor: Actor,
  reference: string,
  query: PageQuery = {},
): Promise<KnownSecrets> {
  const context = await readEverything(actor);
  const memberId = await memberIdOf(context, reference);
  const { credentials, accounts } = t;
  const { rows, ...next } = await fetchPage(parseInput(pageQuerySchema, query), {
    identity: ['known-secrets', memberId],
    columns: [credentials.createdAt, credentials.id],
    query: context.db
      .select({ ...getTableColumns(credentials), account: accounts })
      .from(credentials)
      .innerJoin(accounts, eq(accounts.uid, credentials.accountUid)),
    where: and(eq(credentials.createdById, memberId), mayHaveLiveTokens(context.now)),
    sizes: context.db.select({ bytes: bytesIn(credentials.material) }).from(credentials),
  });
  const webhooks = (await webhooksOf(context)).filter(({ secretShownTo }) => secretShownTo === memberId);
  return {
    credentials: rows.map(({ account, ...credential }) =>
      presentLocated({ account, credential }, context.now),
    ),
    webhooks: webhooks.map(presentWebhook),
    ...next,
  };
}

const HANDED_AT_ONCE = 25;

/** Gives every account that a member sponsors to another, a few in each transaction. It can be repeated after a failure. */
export async function handOverAccounts(
  actor: Actor,
  reference: string,
  input: z.input<typeof handOverSchema>,
): Promise<{ count: number }> {
  const { sponsor } = parseInput(handOverSchema, input);
  const { id, accountUid } = t.accessBindings;
  for (let count = 0; ;) {
    const handed = await atomically(actor, async (inner) => {
      const context = inner.within;
      requireOwnerInPerson(context, aboutOrganization('account.update', context.org));
      const memberId = await memberIdOf(context, reference);
      if (sponsor?.type === 'member' && (await findMember(context, sponsor.id))?.id === memberId)
        throw invalid('sponsor.id', 'Must be someone else.');
      const rows = await context.db
        .select({ accountUid })
        .from(t.accessBindings)
        .where(and(namesSubject(t.accessBindings, actor.orgId, 'member', memberId), isSponsorship()))
        .orderBy(id)
        .limit(HANDED_AT_ONCE);
      for (const row of rows) await updateAccount(inner, row.accountUid, { sponsor });
      return rows.length;
    });
    count += handed;
    if (handed < HANDED_AT_ONCE) return { count };
  }
}
