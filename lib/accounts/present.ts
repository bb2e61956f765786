import { setImmediate as nextTurn } from 'node:timers/promises';
import { and, count, inArray } from 'drizzle-orm';
import { inBatches, t, type AccountRow } from '@/db';
import type { Account } from '@/lib/contract/accounts';
import type { Action } from '@/lib/contract/actions';
import { timestamp } from '@/lib/contract/time';
import type { Attempt } from '@/lib/core/audit/refusal';
import type { Context } from '@/lib/core/context';
import { roleBindingsOf } from '@/lib/core/rights';
import { groupBy } from '@/lib/platform/grouping';
import { digest } from '@/lib/platform/identifiers';
import { scopeNames } from '@/lib/tenant/projects';
import { isActiveCredential } from './credentials/status';
import { sponsorsOf, type NamedSponsor } from './sponsors';

const ROWS_PER_TURN = 50;

/** From the uid too, so that a tag read from a deleted account never fits its namesake. */
export function etagOf({ uid, version }: AccountRow): string {
  return `"${digest(`${uid}/${version}`).slice(0, 16)}"`;
}

export function accountLink(account: { id: string }): string {
  return `/v1/iam/service-accounts/${account.id}`;
}

export function aboutAccount(action: Action, account: Pick<AccountRow, 'uid' | 'id' | 'scopeId'>): Attempt {
  return {
    action,
    target: { type: 'serviceAccount', id: account.uid, name: account.id },
    scopeId: account.scopeId,
  };
}

/** What other tables hold of an account. */
type Related = Pick<Account, 'scopeName' | 'roles' | 'labels' | 'activeCredentialCount'> & {
  sponsor: NamedSponsor | undefined;
};

export function accountOf(row: AccountRow, { sponsor: named, ...related }: Related): Account {
  const sponsor = named?.hasLeft ? undefined : named;
  return {
    uid: row.uid,
    id: row.id,
    displayName: row.displayName,
    description: row.description,
    clientId: row.clientId,
    scope: row.scopeId === row.orgId ? 'organization' : 'project',
    scopeId: row.scopeId,
    ...related,
    status: row.status,
    allowedAddresses: row.allowedAddresses,
    expiresAt: timestamp(row.expiresAt),
    defaultApi: row.defaultApi,
    managedBy: row.managedBy,
    sponsor: sponsor ? { type: sponsor.type, id: sponsor.id } : null,
    sponsorName: sponsor?.name ?? null,
    lastReviewedAt: timestamp(row.lastReviewedAt),
    lastAuthenticatedAt: timestamp(row.lastAuthenticatedAt || null),
    createdBy: row.createdById,
    createdByName: row.createdByName,
    createdAt: timestamp(row.createdAt),
    updatedAt: timestamp(row.updatedAt),
    etag: etagOf(row),
    selfLink: accountLink(row),
  };
}

/** Reads what the rows need from other tables, in five queries however many they are. */
async function presenterFor(context: Context, rows: AccountRow[]): Promise<(row: AccountRow) => Account> {
  const { db, now } = context;
  const uids = rows.map(({ uid }) => uid);
  const scopeIds = rows.map((row) => row.scopeId);
  const bindingsOf = await roleBindingsOf(context, 'serviceAccount', uids, scopeIds);
  const labels = await db
    .select()
    .from(t.accountLabels)
    .where(inArray(t.accountLabels.accountUid, uids))
    .orderBy(t.accountLabels.accountUid, t.accountLabels.key);
  const counts = await db
    .select({ uid: t.credentials.accountUid, active: count() })
    .from(t.credentials)
    .where(and(inArray(t.credentials.accountUid, uids), isActiveCredential(now)))
    .groupBy(t.credentials.accountUid);
  const nameOf = await scopeNames(context, scopeIds);
  const sponsors = await sponsorsOf(context, uids);

  const labelsOf = groupBy(labels, (label) => label.accountUid);
  const activeCounts = new Map(counts.map(({ uid, active }) => [uid, active]));

  return (row) =>
    accountOf(row, {
      scopeName: nameOf(row.scopeId),
      roles: bindingsOf(row.uid, row.scopeId).map(({ role }) => role),
      labels: Object.fromEntries(labelsOf(row.uid).map(({ key, value }) => [key, value])),
      sponsor: sponsors.get(row.uid),
      activeCredentialCount: activeCounts.get(row.uid) ?? 0,
    });
}

/** Other requests get a turn of the event loop before each batch. */
export async function presentAccounts(context: Context, rows: AccountRow[]): Promise<Account[]> {
  const accounts: Account[] = [];
  for (const batch of inBatches(rows, ROWS_PER_TURN)) {
    await nextTurn();
    accounts.push(...batch.map(await presenterFor(context, batch)));
  }
  return accounts;
}

export async function presentAccount(context: Context, row: AccountRow): Promise<Account> {
  return (await presenterFor(context, [row]))(row);
}

/** The account for an operation's before and after, without what only repeats other fields. */
export function snapshotOf({
  etag,
  selfLink,
  scopeName,
  sponsorName,
  ...fields
}: Account): Record<string, unknown> {
  return { ...fields, sponsor: fields.sponsor && { ...fields.sponsor, name: sponsorName } };
}
