import { and, eq, inArray, isNull, sql } from 'drizzle-orm';
import { offered, summed, t, type Transaction } from '@/db';
import { storableExcerpt } from '@/lib/contract/fields';
import { dayOf } from '@/lib/contract/time';
import type { RefusalReason } from '@/lib/contract/usage';
import { followers } from '@/lib/core/followers';
import { digest } from '@/lib/platform/identifiers';
import { now } from '@/lib/platform/runtime';
import { counter, type Counted } from './counter';
import { addToDays } from './days';

/** How many refusals of one reason an account keeps. */
const SLOTS = 4;
const MAX_MESSAGE = 500;
const CLIENT_ID = /^[a-z][-a-z0-9]{0,62}@([-a-z0-9]{1,50})\.iam$/;

const MESSAGES: Record<RefusalReason, string> = {
  unknown_secret: 'The secret is not one of this account’s. It may be mistyped or cut short.',
  wrong_client_id: 'The secret is this account’s, but it came with another client id.',
  credential_expired: 'The credential has expired.',
  credential_revoked: 'The credential was revoked.',
  account_disabled: 'The account is disabled.',
  account_expired: 'The account has expired.',
  address_not_allowed: 'The address is not among those allowed.',
  audience_refused: 'The account may not have a token for that audience.',
  scope_refused: 'The account does not have all that it asked for.',
  assertion_refused: 'The account has no public key or federation rule.',
};

/** Why a client was refused. It is for the account's administrators: the client never hears it. */
export interface Cause {
  reason: RefusalReason;
  message?: string;
  credentialId?: string;
}

interface Noted extends Required<Cause> {
  orgId: string;
  clientId: string;
  slot: number;
  address: string;
  lastAt: number;
}

async function write(tx: Transaction, batch: Counted<Noted>[]): Promise<void> {
  const { accounts, refusals } = t;
  const clientIds = batch.map(({ clientId }) => clientId);
  const found = await tx
    .select({ uid: accounts.uid, clientId: accounts.clientId })
    .from(accounts)
    .where(and(inArray(accounts.clientId, clientIds), isNull(accounts.deletedAt)));
  const uidOf = new Map(found.map(({ uid, clientId }) => [clientId, uid]));
  const rows = batch.flatMap(({ clientId, ...noted }) => {
    const accountUid = uidOf.get(clientId);
    return accountUid ? [{ ...noted, accountUid }] : [];
  });
  if (rows.length === 0) return;
  const { message, credentialId, address, count, lastAt } = refusals;
  const isAlike = and(...[message, credentialId, address].map((column) => eq(column, offered(column))));
  await tx
    .insert(refusals)
    .values(rows)
    .onConflictDoUpdate({
      target: [refusals.accountUid, refusals.reason, refusals.slot],
      set: {
        message: offered(message),
        credentialId: offered(credentialId),
        address: offered(address),
        lastAt: offered(lastAt),
        count: sql`case when ${isAlike} then ${summed(count)} else ${offered(count)} end`,
      },
    });
  await followers().afterActivity(tx, [...uidOf.values()], 'refusal');
  await addToDays(
    tx,
    rows.map(({ orgId, accountUid, ...row }) => ({
      orgId,
      accountUid,
      credentialId: '',
      day: dayOf(row.lastAt),
      tokens: 0,
      refusals: row.count,
    })),
  );
}

// Apart, so that a flood of invented client ids cannot crowd out the refusals of real credentials.
const ofCredentials = counter('refusals', write, 10_000);
const ofStrangers = counter('anonymous-refusals', write, 1000);
export const refusalCounters = [ofCredentials, ofStrangers];

/** `clientId` is only claimed. It is looked up later, so that a refusal takes as long whether it exists or not. */
export function noteRefusal(clientId: string, cause: Cause, address = '', at = now()): void {
  const orgId = CLIENT_ID.exec(clientId)?.[1];
  if (!orgId) return;
  const { reason, credentialId = '' } = cause;
  // It can quote an issuer's words, and one that the database refused would hold up every later write.
  const message = storableExcerpt(cause.message ?? MESSAGES[reason], MAX_MESSAGE);
  const slot = parseInt(digest(`${credentialId} ${address} ${message}`).slice(0, 2), 16) % SLOTS;
  // Copied, because a slice of a string would keep the whole request in memory.
  const copy = Buffer.from(clientId).toString();
  (credentialId ? ofCredentials : ofStrangers).add(`${copy} ${reason} ${slot}`, {
    orgId: copy.slice(-orgId.length - 4, -4),
    clientId: copy,
    reason,
    slot,
    message,
    credentialId,
    address,
    lastAt: at,
  });
}
