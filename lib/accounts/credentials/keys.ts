import { createPublicKey, generateKeyPair } from 'node:crypto';
import { promisify } from 'node:util';
import { and, eq, isNull } from 'drizzle-orm';
import { t, type CredentialRow } from '@/db';
import { renameCredentialSchema } from '@/lib/contract/credentials';
import type { Page } from '@/lib/contract/routes/route';
import { timestamp } from '@/lib/contract/time';
import { abilitiesOn, findAccount, openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { atomically, change } from '@/lib/core/audit/change';
import { read } from '@/lib/core/context';
import { requireTakeover } from '@/lib/core/escalation';
import { notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { throttle } from '@/lib/platform/network/throttle';
import { fetchPage, type PageRequest } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import { inLine } from '@/lib/platform/runtime';
import { aboutAccount } from '../present';
import { addCredential } from './issue';
import { credentialSnapshot } from './present';
import { keyOf, type KeyRequest } from './public-key';

/** An unrevoked public key, for an API that knows a credential by its id alone. */
export interface Key {
  id: string;
  serviceAccountUid: string;
  name: string;
  /** In PEM. */
  publicKey: string;
  /** Of an RSA key. */
  bits: number | undefined;
  createdAt: string;
  lastUsedAt: string | null;
}

export function presentKey(row: CredentialRow): Key {
  const key = createPublicKey({ key: { ...keyOf(row).jwk }, format: 'jwk' });
  return {
    id: row.id,
    serviceAccountUid: row.accountUid,
    name: row.name,
    publicKey: key.export({ format: 'pem', type: 'spki' }).toString(),
    bits: key.asymmetricKeyDetails?.modulusLength,
    createdAt: timestamp(row.createdAt),
    lastUsedAt: timestamp(row.lastUsedAt),
  };
}

export async function getKey(actor: Actor, id: string): Promise<Key> {
  const context = await read(actor);
  const wanted = { orgId: actor.orgId, id, type: 'publicKey', revokedAt: null } as const;
  const row = await findRow(context.db, 'credentials', wanted);
  const account = row && (await findAccount(context, row.accountUid));
  if (!account || !(await abilitiesOn(context, account)).has('read')) throw notFound('Key');
  return presentKey(row);
}

/** Oldest first, expired ones too. */
export async function listKeys(
  actor: Actor,
  reference: string,
  page: PageRequest,
): Promise<Page<'keys', Key>> {
  const context = await read(actor);
  const { uid } = await openAccount(context, reference, 'read');
  const { accountUid, type, revokedAt, createdAt, id } = t.credentials;
  const { rows, ...next } = await fetchPage(page, {
    identity: ['keys', uid],
    columns: [createdAt, id],
    query: context.db.select().from(t.credentials),
    where: and(eq(accountUid, uid), eq(type, 'publicKey'), isNull(revokedAt)),
  });
  return { keys: rows.map(presentKey), ...next };
}

const countPair = throttle('key-pairs', 60, 'An organization can generate 60 key pairs a minute.');

/** A pair can take seconds. Pairs are made on one thread of Node's pool, at which the organizations take turns. */
function generatePair(orgId: string, bits: number): Promise<{ publicKey: string; privateKey: string }> {
  countPair(orgId);
  const generate = (): ReturnType<typeof generatePair> =>
    promisify(generateKeyPair)('rsa', {
      modulusLength: bits,
      publicKeyEncoding: { format: 'pem', type: 'spki' },
      privateKeyEncoding: { format: 'pem', type: 'pkcs8' },
    });
  return inLine(`key-pairs/${orgId}`, () => inLine('key-pairs', generate));
}

/** Rule 5: the private half is in this reply, and nowhere else. */
export async function generateKey(
  actor: Actor,
  reference: string,
  { name, bits }: { name: string; bits: 2048 | 4096 },
): Promise<Key & { privateKey: string }> {
  const fields = { type: 'publicKey', ...parseInput(renameCredentialSchema, { name }) } as const;
  // So that only someone who may have the pair can make the server work on one.
  const uid = await atomically(actor, async ({ within }) => {
    const account = await openAccount(within, reference, 'edit');
    await requireTakeover(within, account, { ...aboutAccount('credential.issue', account), after: fields });
    return account.uid;
  });
  const { publicKey, privateKey } = await generatePair(actor.orgId, bits);
  return change(actor, async (context) => {
    const account = await openAccount(context, uid, 'edit');
    const attempt = aboutAccount('credential.issue', account);
    const request: KeyRequest = { ...fields, publicKey, isGenerated: true };
    const { row } = await addCredential(context, account, request, attempt);
    return {
      result: { ...presentKey(row), privateKey },
      operation: { ...attempt, after: credentialSnapshot(row, context.now) },
    };
  });
}
