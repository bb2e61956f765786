import { store, type AccountRow, type Row, type Transaction } from '@/db';
import { unauthenticated } from '@/lib/platform/errors';
import type { Actor } from '../actor';
import { contextFor, type Context } from '../context';
import { followers } from '../followers';
import type { Batch } from './batch';
import { appendOperation } from './chain';
import { isRefusal, refusedAttempt, type Attempt, type Refusal } from './refusal';

export interface ChangeContext extends Context {
  db: Transaction;
  /** What this transaction has appended so far. */
  recorded: Row<'operations'>[];
  /** Set by `inBatch`. */
  batch?: Batch;
}

/** The actor inside a transaction that holds its organization's lock. */
export type ActorWithin = Actor & { within: ChangeContext };

/** `at` is for sample data, whose history lies in the past. */
export async function lockFor(db: Transaction, actor: Actor, at?: number): Promise<ActorWithin> {
  const context = await contextFor(db, actor, await store().lockOrganization(db, actor.orgId));
  return { ...actor, within: { ...context, db, now: at ?? context.now, recorded: [] } };
}

/** Appends an operation, and queues in the same transaction all that follows from it. */
export async function record(
  context: ChangeContext,
  attempt: Attempt,
  outcome: Row<'operations'>['outcome'],
): Promise<Row<'operations'>> {
  await followers().beforeOperation(context, attempt);
  const operation = await appendOperation(context, attempt, outcome);
  await followers().afterOperation(context, operation);
  return operation;
}

/** In a transaction of their own, once the one that met them is rolled back. */
export function recordRefusals(actor: Actor, refusals: Refusal[]): Promise<void> {
  return store().transaction(async (db) => {
    const { within } = await lockFor(db, actor);
    for (const refusal of refusals) await record(within, refusedAttempt(refusal), 'refused');
  }, actor.orgId);
}

/** Runs several calls as one transaction: each that is given the inner actor joins it. */
export async function atomically<Result>(
  actor: Actor,
  work: (inner: ActorWithin) => Promise<Result>,
): Promise<Result> {
  if (actor.within) return work({ ...actor, within: actor.within });
  try {
    return await store().transaction(async (db) => {
      const inner = await lockFor(db, actor);
      if ((await actor.stillValid?.(db)) === false) throw unauthenticated('Your access has just ended.');
      return work(inner);
    }, actor.orgId);
  } catch (error) {
    if (isRefusal(error)) await recordRefusals(actor, [error]);
    throw error;
  }
}

/** Rule 8: a change, its checks and its operation commit together, one at a time in each organization. */
export function change<Result>(
  actor: Actor,
  work: (context: ChangeContext) => Promise<{ result: Result; operation: Attempt }>,
): Promise<Result> {
  return atomically(actor, async ({ within }) => {
    const { result, operation } = await work(within);
    within.recorded.push(await record(within, operation, 'done'));
    return result;
  });
}

/** The columns that say who made a row, and when. */
export function creation({
  actor,
  now,
}: Context): Pick<AccountRow, `created${'ByType' | 'ById' | 'ByName' | 'At'}`> {
  const { type, id, name } = actor.principal;
  return { createdByType: type, createdById: id, createdByName: name, createdAt: now };
}

class RollBack<Result> extends Error {
  constructor(readonly result: Result) {
    super();
  }
}

/** Like `atomically`. A dry run meets the same refusals and gives the same result, and is then rolled back. */
export async function transact<Result>(
  actor: Actor,
  { dryRun }: { dryRun: boolean },
  work: (inner: ActorWithin) => Promise<Result>,
): Promise<Result> {
  try {
    return await atomically(actor, async (inner) => {
      const result = await work(inner);
      if (dryRun) throw new RollBack(result);
      return result;
    });
  } catch (error) {
    if (error instanceof RollBack) return error.result as Result;
    throw error;
  }
}
