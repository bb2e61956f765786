import type { z } from 'zod';
import type { Progress } from '@/db/copy';
import { giveWay } from '@/db/turns';
import { applyOutlineSchema, type applySchema, type Plan } from '@/lib/contract/config';
import type { Actor } from '@/lib/core/actor';
import { inBatch } from '@/lib/core/audit/batch';
import { transact, recordRefusals } from '@/lib/core/audit/change';
import { isRefusal } from '@/lib/core/audit/refusal';
import { KeywardError } from '@/lib/platform/errors';
import { digestOfJson } from '@/lib/platform/identifiers';
import { parseInput } from '@/lib/platform/input';
import { accountKind, type DeclaredAccount } from './account-kind';
import { reconcileParts, withParts } from './account-parts';
import type { Kind, Managed } from './kind';
import { prune, readEntries, reconcile } from './reconcile';
import { Problems, type Entry, type Run } from './run';
import { TENANT_KINDS } from './tenant-kinds';

/** It needs no right to be refused, so one request must not fill the audit log. */
const MAX_RECORDED_REFUSALS = 20;

type Sections = [Kind, Entry<Managed>[]][];

async function makeChanges(run: Run, sections: Sections, parts: Entry<DeclaredAccount>[]): Promise<Plan> {
  // What could not be read may be what seems to have been dropped.
  const mayPrune = run.prune && run.problems.found.length === 0;
  const dropped: [Kind, Managed[]][] = [];
  for (const [kind, entries] of sections) dropped.unshift([kind, await reconcile(run, kind, entries)]);
  await reconcileParts(run, parts);
  for (const [kind, objects] of mayPrune ? dropped : []) await prune(run, kind, objects);
  run.problems.throwIfAny();

  const digests = [run.actor.orgId, run.file];
  for (const change of run.changes) {
    await giveWay();
    digests.push(digestOfJson(change));
  }
  return { planId: digestOfJson(digests), changes: run.changes };
}

/**
 * Compares a file with the organization and makes the difference, in one transaction, through the use cases that the
 * console calls. A dry run is that same transaction, rolled back.
 */
export async function applyConfig(
  actor: Actor,
  input: z.input<typeof applySchema>,
  progress?: Progress,
): Promise<Plan> {
  const { config, dryRun, planId, prune: prunes } = parseInput(applyOutlineSchema, input);
  const reading = { problems: new Problems(), missing: new Set<string>(), orgId: actor.orgId };
  const sections: Sections = [];
  for (const kind of TENANT_KINDS)
    sections.push([kind, await readEntries(reading, kind, config[kind.section])]);
  const accounts = await readEntries(reading, accountKind, config.serviceAccounts);
  sections.push([accountKind, accounts]);
  const parts = withParts(accounts, prunes);

  const total = sections.reduce((sum, [, entries]) => sum + entries.length, parts.length);
  let done = 0;
  const advance = (): void => progress?.(++done, total);
  try {
    return await transact(
      { ...actor, reason: `Applied from the file ${config.name}.` },
      { dryRun },
      async (inner) => {
        const run = {
          ...reading,
          actor: inner,
          file: config.name,
          prune: prunes,
          changes: [],
          grownAt: 0,
          advance,
        };
        return inBatch(inner, async () => {
          const plan = await makeChanges(run, sections, parts);
          if (planId !== undefined && planId !== plan.planId) {
            const message =
              'The changes are no longer those of that plan. Nothing was changed. Make a new plan.';
            throw new KeywardError('STALE', 'STALE', message);
          }
          return plan;
        });
      },
    );
  } catch (error) {
    const refusals = reading.problems.found.map((problem) => problem.error).filter(isRefusal);
    for (const refusal of refusals) refusal.message += ` Tried from the file ${config.name}.`;
    if (!dryRun && refusals.length > 0) await recordRefusals(actor, refusals.slice(0, MAX_RECORDED_REFUSALS));
    throw error;
  }
}
