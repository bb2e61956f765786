import { and, eq, gt, type SQL } from 'drizzle-orm';
import { store, t, type Row } from '@/db';
import { isOwner } from '@/lib/contract/grants';
import type { Operation } from '@/lib/contract/operations';
import { DAY } from '@/lib/contract/time';
import { fieldError, forbidden, invalid } from '@/lib/platform/errors';
import { digest, digestOfJson } from '@/lib/platform/identifiers';
import { findRow } from '@/lib/platform/rows';
import type { Actor } from '../actor';
import type { Context } from '../context';
import { atomically, type ActorWithin, type ChangeContext } from './change';
import { getAccountOperation } from './history';
import { presentOperation } from './present';

const KEPT_FOR = DAY;
const HEADER = 'Idempotency-Key';

export interface Repeatable {
  /** The caller's idempotency key, if they sent one. */
  key: string | undefined;
  /** Names the call and its target. A key fits no other. */
  call: string;
  /** All else that the caller sent. A key fits nothing else. */
  request: unknown;
}

/** The fields of a reply that can hold a secret or a token, or name what was made. */
interface Reply {
  clientSecret?: unknown;
  secret?: unknown;
  access_token?: unknown;
  privateKey?: unknown;
  secrets?: Reply[];
  selfLink?: string;
  id?: string;
  clientId?: string;
}

/** With neither `reply` nor `made`, the first call has not finished. */
interface Kept {
  /** A digest of the roles that the caller held. */
  rights: string;
  reply?: object;
  /** In place of a reply that held a secret: what the call made. */
  made?: string;
}

type Earlier = Row<'idempotencyKeys'>;

function holdsSecret({ clientSecret, secret, access_token, privateKey, secrets = [] }: Reply): boolean {
  return Boolean(clientSecret ?? secret ?? access_token ?? privateKey) || secrets.some(holdsSecret);
}

/** Rule 5. */
function toKeep(reply: Reply): Omit<Kept, 'rights'> {
  return holdsSecret(reply) ? { made: reply.selfLink ?? reply.clientId ?? reply.id ?? 'a token' } : { reply };
}

function rightsOf({ grants }: Context): string {
  return digest(
    grants
      .map(({ role, projectId }) => `${role}/${projectId ?? ''}`)
      .sort()
      .join(),
  );
}

/** The key salts it, since a body can hold a secret. */
function hashOf({ key, call, request }: Repeatable): string {
  return digestOfJson([key, call, request]);
}

function isKeyOf({ orgId, principal }: Actor, key: string): SQL | undefined {
  const keys = t.idempotencyKeys;
  return and(eq(keys.orgId, orgId), eq(keys.actorId, principal.id), eq(keys.key, digest(key)));
}

async function findEarlier(
  { db, actor, now }: Context,
  repeatable: Repeatable,
): Promise<Earlier | undefined> {
  if (!repeatable.key) return undefined;
  const isLive = and(isKeyOf(actor, repeatable.key), gt(t.idempotencyKeys.expiresAt, now));
  const earlier = await findRow(db, 'idempotencyKeys', {}, isLive);
  // The first release tied a key to the call alone.
  if (!earlier || [hashOf(repeatable), digest(repeatable.call)].includes(earlier.requestHash)) return earlier;
  throw invalid(HEADER, 'Was used for a different request. Send a new key with each new request.');
}

async function remember(
  context: ChangeContext,
  repeatable: Repeatable,
  kept: Omit<Kept, 'rights'>,
): Promise<void> {
  const { db, actor, now, recorded } = context;
  if (!repeatable.key) return;
  await db.delete(t.idempotencyKeys).where(isKeyOf(actor, repeatable.key));
  await db.insert(t.idempotencyKeys).values({
    orgId: actor.orgId,
    actorId: actor.principal.id,
    key: digest(repeatable.key),
    requestHash: hashOf(repeatable),
    operationId: recorded.findLast(({ targetType }) => targetType === 'serviceAccount')?.id ?? '',
    reply: { rights: rightsOf(context), ...kept },
    expiresAt: now + KEPT_FOR,
  });
}

/** Only for a caller who may still see it: by their access to its account, or else by their roles. */
async function replay(inner: ActorWithin, earlier: Earlier): Promise<object> {
  const { rights, reply, made } = earlier.reply as Kept;
  if (earlier.operationId) await getAccountOperation(inner, earlier.operationId);
  else if (!isOwner(inner.within.grants) && rights !== rightsOf(inner.within))
    throw forbidden('This request was made before, with roles that differ from yours now.');
  if (reply) return reply;
  if (!made)
    throw fieldError('CONFLICT', 'IN_PROGRESS', HEADER, 'The first request with this key has not finished.');
  const message = `The first request with this key made ${made}. Its secret was in that reply, and is not shown again.`;
  throw fieldError('CONFLICT', 'ALREADY_SHOWN', HEADER, message);
}

/** Does `work` and keeps its reply in one transaction, or gives the reply of the earlier call with the same key. */
export function once<Result extends object>(
  actor: Actor,
  repeatable: Repeatable,
  work: (actor: Actor) => Promise<Result>,
): Promise<Result> {
  if (!repeatable.key) return work(actor);
  return atomically(actor, async (inner) => {
    const earlier = await findEarlier(inner.within, repeatable);
    if (earlier) return (await replay(inner, earlier)) as Result;
    const reply = await work(inner);
    await remember(inner.within, repeatable, toKeep(reply));
    return reply;
  });
}

/** For work that calls out, or makes several changes, and so cannot be one transaction. The key is claimed first. */
export async function onceInSteps<Result extends object>(
  actor: Actor,
  repeatable: Repeatable,
  work: (actor: Actor) => Promise<Result>,
): Promise<Result> {
  const { key } = repeatable;
  if (!key) return work(actor);
  const claim = await atomically(actor, async (inner) => {
    const earlier = await findEarlier(inner.within, repeatable);
    if (earlier) return { reply: await replay(inner, earlier) };
    await remember(inner.within, repeatable, {});
    return { rights: rightsOf(inner.within) };
  });
  if (claim.reply) return claim.reply as Result;
  const reply = await work(actor).catch(async (error: unknown) => {
    await store().transaction(async (db) => db.delete(t.idempotencyKeys).where(isKeyOf(actor, key)));
    throw error;
  });
  const kept: Kept = { rights: claim.rights, ...toKeep(reply) };
  await store().transaction(async (db) =>
    db.update(t.idempotencyKeys).set({ reply: kept }).where(isKeyOf(actor, key)),
  );
  return reply;
}

/** Makes one change to an account and gives its operation, or gives that of the earlier call with the same key. */
export function operationOnce(
  actor: Actor,
  repeatable: Repeatable,
  work: (inner: ActorWithin) => Promise<unknown>,
): Promise<Operation> {
  return atomically(actor, async (inner) => {
    const earlier = await findEarlier(inner.within, repeatable);
    if (earlier) return getAccountOperation(inner, earlier.operationId);
    await work(inner);
    const operation = inner.within.recorded.at(-1);
    if (!operation) throw new Error(`${repeatable.call} changed nothing.`);
    await remember(inner.within, repeatable, {});
    return presentOperation(operation);
  });
}
