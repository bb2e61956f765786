import { count, sum } from 'drizzle-orm';
import type { z } from 'zod';
import { t } from '@/db';
import { useOfReadableAccounts } from '@/lib/accounts/usage/read';
import { FINDING_KINDS, SEVERITIES } from '@/lib/contract/constants';
import { EXPIRY_HORIZONS, type Overview } from '@/lib/contract/findings';
import { usageQuerySchema } from '@/lib/contract/usage';
import type { Actor } from '@/lib/core/actor';
import { read, type Context } from '@/lib/core/context';
import { inAdministeredScopes, isSharedFromElsewhere } from '@/lib/core/totals';
import { parseInput } from '@/lib/platform/input';
import { firstStepsOf } from '../first-steps';
import { catchUp } from './reviewer';

async function readableTallies(context: Context): Promise<(name: string) => number> {
  const { tallies, reviews } = t;
  const administered = await context.db
    .select({ name: tallies.name, count: sum(tallies.count) })
    .from(tallies)
    .where(inAdministeredScopes(context, tallies))
    .groupBy(tallies.name);
  const shared = await context.db
    .select({ tally: reviews.tally, accounts: count() })
    .from(reviews)
    .where(isSharedFromElsewhere(context, reviews.accountUid))
    .groupBy(reviews.tally);
  return (name) =>
    shared.reduce(
      (total, { tally, accounts }) => total + accounts * (tally[name] ?? 0),
      Number(administered.find((row) => row.name === name)?.count ?? 0),
    );
}

/** Totals over the accounts that the caller may read. */
export async function getOverview(
  actor: Actor,
  query: z.input<typeof usageQuerySchema> = {},
): Promise<Overview> {
  const { days } = parseInput(usageQuerySchema, query);
  const isCurrent = await catchUp(actor.orgId);
  const context = await read(actor);
  const countOf = await readableTallies(context);
  const counts = <Name extends string>(prefix: string, names: readonly Name[]): Record<Name, number> =>
    Object.fromEntries(names.map((name) => [name, countOf(`${prefix}:${name}`)])) as Record<Name, number>;
  const horizons = [...EXPIRY_HORIZONS.map((horizon) => `${horizon}d`), 'later', 'never'];
  return {
    serviceAccountCount: countOf('accounts'),
    days: await useOfReadableAccounts(context, days),
    credentialsByExpiry: horizons.map((within) => ({ within, count: countOf(`expiry:${within}`) })),
    findingsBySeverity: counts('severity', SEVERITIES),
    findingsByKind: counts('kind', FINDING_KINDS),
    snoozedFindingCount: countOf('snoozed'),
    firstSteps: await firstStepsOf(context, countOf('accounts')),
    isCatchingUp: !isCurrent,
  };
}
