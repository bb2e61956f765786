import { eq } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type AccountRow } from '@/db';
import { bindingsOn } from '@/lib/accounts/access-bindings/read';
import { credentialLabel } from '@/lib/accounts/credentials/present';
import { activeCredentials } from '@/lib/accounts/credentials/status';
import { requireUnchanged } from '@/lib/accounts/fields';
import { aboutAccount, presentAccount } from '@/lib/accounts/present';
import { reviewSchema } from '@/lib/contract/accountability';
import type { Precondition } from '@/lib/contract/accounts';
import type { Operation } from '@/lib/contract/operations';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { atomically, record } from '@/lib/core/audit/change';
import { presentOperation } from '@/lib/core/audit/present';
import type { Context } from '@/lib/core/context';
import { roleBindingsOf } from '@/lib/core/rights';
import { forbidden } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { subjectNames } from '@/lib/tenant/roles/subject-names';

/** What a review confirms, in words that stay readable once the things that they name are gone. */
async function accessOf(context: Context, account: AccountRow): Promise<Record<string, unknown>> {
  const { displayName, status, sponsorName } = await presentAccount(context, account);
  const roles = (await roleBindingsOf(context, 'serviceAccount', [account.uid]))(account.uid);
  const credentials = await activeCredentials(context, account.uid);
  const bindings = await bindingsOn(context, account);
  const nameOf = await subjectNames(context, bindings);
  return {
    ...{ displayName, status, sponsor: sponsorName },
    roles: roles.map(({ role, scopeId }) => (scopeId === account.scopeId ? role : `${role} in ${scopeId}`)),
    credentials: credentials.map((row) => `${credentialLabel(row)} (${row.type} ${row.id})`),
    accessBindings: bindings.map((row) => `${nameOf(row)} (${row.roleId})`),
  };
}

/** A review: its record is the operation. It is no edit, so the account keeps its ETag. */
export function confirmAccess(
  actor: Actor,
  reference: string,
  input: z.input<typeof reviewSchema> = {},
  precondition: Precondition = {},
): Promise<Operation> {
  return atomically(actor, async ({ within: context }) => {
    const account = await openAccount(context, reference, 'review');
    if (actor.principal.type !== 'member') throw forbidden('Only a person can review an account.');
    const { note } = parseInput(reviewSchema, input);
    requireUnchanged(account, precondition);
    const reviewed = { lastReviewedAt: context.now, hasGainedRole: false };
    await context.db.update(t.accounts).set(reviewed).where(eq(t.accounts.uid, account.uid));
    const attempt = { ...aboutAccount('account.review', account), after: await accessOf(context, account) };
    const operation = await record(context, { ...attempt, reason: note || undefined }, 'done');
    context.recorded.push(operation);
    return presentOperation(operation);
  });
}
