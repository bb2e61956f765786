import type { AccountRow, CredentialRow } from '@/db';
import type { Credential, LocatedCredential } from '@/lib/contract/credentials';
import { timestamp } from '@/lib/contract/time';
import { accountLink } from '../present';
import { KINDS } from './kinds';
import { statusOf } from './status';

/** An id's 24 hex digits, around the digits that give a UUID its version and variant. */
const asUuid = (id: string): string =>
  id.replace(/^(.{8})(.{4})(.{3})(.{3})(.{6})$/, '$1-$2-4$3-8$4-000000$5');

export function presentCredential(account: { id: string }, row: CredentialRow, now: number): Credential {
  return {
    id: row.id,
    uid: asUuid(row.id),
    serviceAccountId: account.id,
    type: row.type,
    name: row.name,
    status: statusOf(row, now),
    ...KINDS[row.type].present(row),
    createdBy: row.createdById,
    createdByName: row.createdByName,
    createdAt: timestamp(row.createdAt),
    expiresAt: timestamp(row.expiresAt),
    revokedAt: timestamp(row.revokedAt),
    ...(row.leakedAt !== null && { leakedAt: timestamp(row.leakedAt) }),
    lastUsedAt: timestamp(row.lastUsedAt),
    lastUsedIp: row.lastUsedIp,
    successorId: row.successorId,
    selfLink: `${accountLink(account)}/credentials/${row.id}`,
  };
}

export function presentLocated(
  { account, credential }: { account: AccountRow; credential: CredentialRow },
  now: number,
): LocatedCredential {
  return {
    ...presentCredential(account, credential, now),
    serviceAccountUid: account.uid,
    serviceAccountName: account.displayName,
  };
}

/** What to call a credential in a sentence. */
export function credentialLabel(row: CredentialRow): string {
  return row.name || KINDS[row.type].label(row);
}

/** The credential for an operation's before and after. */
export function credentialSnapshot(row: CredentialRow, now: number): Record<string, unknown> {
  const {
    uid,
    serviceAccountId,
    createdBy,
    createdByName,
    createdAt,
    revokedAt,
    lastUsedAt,
    lastUsedIp,
    selfLink,
    ...fields
  } = presentCredential({ id: '' }, row, now);
  return fields;
}
