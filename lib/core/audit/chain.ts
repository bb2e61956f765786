import { eq, max } from 'drizzle-orm';
import { t, type Row } from '@/db';
import { newId } from '@/lib/platform/identifiers';
import { macOf } from '@/lib/platform/keyring/keyring';
import { nowOrAtEnd } from './batch';
import type { ChangeContext } from './change';
import type { Attempt } from './refusal';

export type Entry = Omit<Row<'operations'>, 'mac'>;
type ChainState = Pick<Row<'organizations'>, 'chainLength' | 'chainHead' | 'chainSeal'>;

/** The order of these fields is a stored format. */
export function entryMac(previousMac: string, entry: Entry): string {
  const { orgId, sequence, id, action, outcome, reason, createdAt, actorType, actorId, actorName } = entry;
  const { impersonator, via, address, requestId, targetType, targetId, targetName, scopeId, before, after } =
    entry;
  return macOf('audit', [
    ['entry', previousMac, orgId, sequence, id, action, outcome, reason, createdAt],
    [actorType, actorId, actorName, impersonator, via, address, requestId],
    [targetType, targetId, targetName, scopeId, before, after],
  ]).toString('hex');
}

export function chainState(orgId: string, chainLength: number, chainHead: string): ChainState {
  return {
    chainLength,
    chainHead,
    chainSeal: macOf('audit', ['seal', orgId, chainLength, chainHead]).toString('hex'),
  };
}

export function isSealed({ id, chainLength, chainHead, chainSeal }: Row<'organizations'>): boolean {
  return chainState(id, chainLength, chainHead).chainSeal === chainSeal;
}

async function saveEntries({ db }: ChangeContext, rows: Row<'operations'>[]): Promise<void> {
  await db.insert(t.operations).values(rows);
}

async function saveHead({ db, org }: ChangeContext): Promise<void> {
  const { chainLength, chainHead, chainSeal } = org;
  await db
    .update(t.organizations)
    .set({ chainLength, chainHead, chainSeal })
    .where(eq(t.organizations.id, org.id));
}

/** Past any entry that was planted beyond the head, which would otherwise stop every change, a revocation too. */
async function nextSequence({ db, org, batch }: ChangeContext): Promise<number> {
  if (batch?.has(saveHead)) return org.chainLength + 1;
  const { orgId, sequence } = t.operations;
  const [stored] = await db
    .select({ last: max(sequence) })
    .from(t.operations)
    .where(eq(orgId, org.id));
  return Math.max(org.chainLength, stored?.last ?? 0) + 1;
}

/** Needs the organization's lock. Moves `org` on to the new head, in the database and in memory. */
export async function appendOperation(
  context: ChangeContext,
  attempt: Attempt,
  outcome: Entry['outcome'],
): Promise<Row<'operations'>> {
  const { actor, org, now } = context;
  const by = attempt.by ?? actor.principal;
  const entry: Entry = {
    orgId: org.id,
    sequence: await nextSequence(context),
    id: newId(),
    action: attempt.action,
    outcome,
    reason: attempt.reason ?? actor.reason ?? null,
    createdAt: now,
    actorType: by.type,
    actorId: by.id,
    actorName: by.name,
    impersonator: actor.impersonator ?? null,
    via: actor.origin.via,
    address: actor.origin.address ?? null,
    requestId: actor.origin.requestId ?? null,
    targetType: attempt.target.type,
    targetId: attempt.target.id,
    targetName: attempt.target.name,
    scopeId: attempt.scopeId ?? org.id,
    before: attempt.before ?? null,
    after: attempt.after ?? null,
  };
  // Chaining on from a head whose seal is broken would hide a cut. Starting afresh leaves a break that shows.
  const row = { ...entry, mac: entryMac(isSealed(org) ? org.chainHead : 'unsealed', entry) };
  await nowOrAtEnd(context, saveEntries, row.id, row);
  Object.assign(org, chainState(org.id, row.sequence, row.mac));
  await nowOrAtEnd(context, saveHead, org.id, org);
  return row;
}
