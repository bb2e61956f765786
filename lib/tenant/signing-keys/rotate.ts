import { eq } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type SigningKeyRow } from '@/db';
import { rotateSigningKeySchema, type PublishedKey } from '@/lib/contract/signing-keys';
import { SECOND, timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import { aboutOrganization } from '@/lib/core/audit/refusal';
import { readEverything } from '@/lib/core/context';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { parseInput } from '@/lib/platform/input';
import { currentKey, publishedKeys } from './key-set';
import { algorithmsInUse, succeedSigningKey } from './succession';

function present(key: SigningKeyRow, signs: boolean, now: number): PublishedKey {
  const otherwise = key.signsFrom > now ? 'next' : 'retiring';
  return {
    kid: key.kid,
    algorithm: key.algorithm,
    status: signs ? 'signing' : otherwise,
    createdAt: timestamp(key.createdAt),
    signsFrom: timestamp(key.signsFrom),
    publishedUntil: timestamp(key.publishedUntil),
  };
}

/** Those in the key set, newest first. */
export async function listSigningKeys(actor: Actor): Promise<{ signingKeys: PublishedKey[] }> {
  const context = await readEverything(actor);
  const { org, now } = context;
  const signing = await Promise.all(
    (await algorithmsInUse(context)).map((algorithm) => currentKey(org, algorithm, now)),
  );
  const keys = await publishedKeys(org);
  return {
    signingKeys: keys.map((key) =>
      present(
        key,
        signing.some(({ kid }) => kid === key.kid),
        now,
      ),
    ),
  };
}

export async function rotateSigningKey(
  actor: Actor,
  input: z.input<typeof rotateSigningKeySchema> = {},
): Promise<PublishedKey> {
  const { delaySeconds, emergency } = parseInput(rotateSigningKeySchema, input);
  return change(actor, async (context) => {
    const { db, org, policy, now } = context;
    const attempt = { ...aboutOrganization('signing-key.rotate', org), after: { emergency } };
    requireOwnerInPerson(context, attempt);
    if (emergency) await db.delete(t.signingKeys).where(eq(t.signingKeys.orgId, org.id));
    const signsFrom = emergency ? now : now + delaySeconds * SECOND;
    const key = await succeedSigningKey(context, policy.tokenAlgorithm, signsFrom);
    for (const other of (await algorithmsInUse(context)).slice(1))
      await succeedSigningKey(context, other, signsFrom);
    const result = present(key, emergency, now);
    return {
      result,
      operation: { ...attempt, after: { emergency, kid: key.kid, signsFrom: result.signsFrom } },
    };
  });
}
