import { and, desc, eq } from 'drizzle-orm';
import type { z } from 'zod';
import { store, t } from '@/db';
import { findSecretSchema, reportLeakSchema, type SecretMatches } from '@/lib/contract/credentials';
import { readableAccounts } from '@/lib/core/account-access';
import { systemActor, type Actor, type Origin } from '@/lib/core/actor';
import { read } from '@/lib/core/context';
import { invalid, isKeywardError } from '@/lib/platform/errors';
import { digest } from '@/lib/platform/identifiers';
import { parseInput } from '@/lib/platform/input';
import { sourceOf, throttle } from '@/lib/platform/network/throttle';
import { findRow } from '@/lib/platform/rows';
import { deletedHoldersOf } from '../deleted';
import { presentLocated } from './present';
import { revokeCredential } from './revoke';
import { hasValidChecksum, maskOf, secretIn } from './secret';

const MAX_MATCHES = 50;
/** What a copy from a file, a chat or a wrapped line brings along. */
const WRAPPING = /[\s"'`“”‘’]/g;
/** Alone, or at the end of a mask. */
const SUFFIX = /(?:^|[.…*])([0-9A-Za-z]{4})$/;

/** Which credential a secret is, or may be, among the accounts that the caller may read. */
export async function findSecret(
  actor: Actor,
  input: z.input<typeof findSecretSchema>,
): Promise<SecretMatches> {
  const pasted = parseInput(findSecretSchema, input).secret.replace(WRAPPING, '');
  const secret = secretIn(pasted);
  const suffix = SUFFIX.exec(pasted)?.[1];
  if (secret && !hasValidChecksum(secret))
    throw invalid('secret', 'Has a mistyped character: its checksum is wrong. Try its last four characters.');
  if (!secret && !suffix) throw invalid('secret', 'Must be a whole secret, or its last four characters.');

  const context = await read(actor);
  const { credentials, accounts } = t;
  const matches = secret
    ? eq(credentials.secretHash, digest(secret))
    : and(eq(credentials.orgId, actor.orgId), eq(credentials.secretSuffix, suffix ?? ''));
  const rows = await context.db
    .select({ credential: credentials, account: accounts })
    .from(credentials)
    .innerJoin(accounts, eq(accounts.uid, credentials.accountUid))
    .where(and(matches, readableAccounts(context)))
    .orderBy(desc(credentials.createdAt))
    .limit(MAX_MATCHES);
  const mask = maskOf({ secretSuffix: secret?.slice(-4) ?? suffix ?? '' });
  return {
    isExact: secret !== undefined,
    credentials: rows.map((row) => presentLocated(row, context.now)),
    deletedAccounts: secret && rows.length > 0 ? [] : await deletedHoldersOf(context, mask),
  };
}

const countReport = throttle('leak-reports', 30, 'Too many reports from this address.');

/** Holding a secret is the right to revoke it. The answer is the same whether or not it was one. */
export async function reportLeak(input: z.input<typeof reportLeakSchema>, origin: Origin): Promise<void> {
  countReport(sourceOf(origin.address));
  const secret = secretIn(parseInput(reportLeakSchema, input).secret);
  if (!secret) return;
  const leaked = await findRow(store().reader, 'credentials', {
    secretHash: digest(secret),
    revokedAt: null,
  });
  if (!leaked) return;
  try {
    await revokeCredential(systemActor(leaked.orgId, origin), leaked.accountUid, leaked.id, { leaked: true });
  } catch (error) {
    // Its account was deleted just now.
    if (!isKeywardError(error) || error.code !== 'NOT_FOUND') throw error;
  }
}
