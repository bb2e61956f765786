import { eq } from 'drizzle-orm';
import type { z } from 'zod';
import { t } from '@/db';
import { policyOf, updatePolicySchema, type Policy } from '@/lib/contract/policy';
import { formatDuration, HOUR } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import { aboutOrganization } from '@/lib/core/audit/refusal';
import { read } from '@/lib/core/context';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { invalid } from '@/lib/platform/errors';
import { parseInput, withoutUndefined } from '@/lib/platform/input';
import { matchKeysToUse } from './signing-keys/succession';

export async function getPolicy(actor: Actor): Promise<Policy> {
  return (await read(actor)).policy;
}

/** Governs what is made from now on. Nothing that exists stops working. */
export async function updatePolicy(actor: Actor, input: z.input<typeof updatePolicySchema>): Promise<Policy> {
  const given = parseInput(updatePolicySchema, input);
  return change(actor, async (context) => {
    const { db, org, policy: before } = context;
    const attempt = { ...aboutOrganization('policy.update', org), before };
    requireOwnerInPerson(context, { ...attempt, after: given });

    const { maxCredentialHours = before.maxCredentialHours } = given;
    // A cap that is lowered alone takes the default down with it.
    const { defaultCredentialHours = Math.min(before.defaultCredentialHours, maxCredentialHours) } = given;
    if (defaultCredentialHours > maxCredentialHours) {
      throw invalid(
        'defaultCredentialHours',
        `Must not be more than the longest lifetime, ${formatDuration(maxCredentialHours * HOUR)}.`,
      );
    }
    const policy = { ...org.policy, ...withoutUndefined({ ...given, defaultCredentialHours }) };
    await db.update(t.organizations).set({ policy }).where(eq(t.organizations.id, org.id));
    // What follows in the same transaction is judged by it.
    org.policy = policy;
    context.policy = policyOf(org);
    await matchKeysToUse(context);
    return { result: context.policy, operation: { ...attempt, after: context.policy } };
  });
}
