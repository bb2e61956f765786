import { randomBytes, randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { t, type AccountRow } from '@/db';
import { suggestAccountId } from '@/lib/contract/account-names';
import { createAccountSchema, type Account } from '@/lib/contract/accounts';
import { administers } from '@/lib/contract/grants';
import { findAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { change, creation, type ChangeContext } from '@/lib/core/audit/change';
import type { Context } from '@/lib/core/context';
import { fieldError, forbidden, invalid } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { findProject } from '@/lib/tenant/projects';
import { accountAsSubject, setRolesAt } from '@/lib/tenant/roles/bindings';
import {
  addLabels,
  derivedColumns,
  indexAccount,
  READ_ADDRESSES,
  requireApi,
  requireFreeId,
  requireFutureExpiry,
  setAddressEntries,
} from './fields';
import { aboutAccount, accountOf, snapshotOf } from './present';
import { setSponsor } from './sponsors';

const inputSchema = createAccountSchema.extend(READ_ADDRESSES);

function withSuffix(id: string): string {
  return `${id.slice(0, 56).replace(/-$/, '')}-${randomBytes(3).toString('hex')}`;
}

async function idFromName(context: Context, displayName: string): Promise<string> {
  const stem = suggestAccountId(displayName);
  let id = stem || withSuffix('account');
  while (await findAccount(context, id)) id = withSuffix(stem || 'account');
  return id;
}

/** Rule 7: a client id that was ever given out is never given out again. */
async function claimClientId({ db, org }: ChangeContext, id: string): Promise<string> {
  for (let name = id; ; name = withSuffix(id)) {
    const row = { orgId: org.id, clientId: `${name}@${org.id}.iam` };
    const claimed = await db.insert(t.clientIds).values(row).onConflictDoNothing().returning();
    if (claimed.length > 0) return row.clientId;
  }
}

export function requireScopeAllowed({ org, policy }: Context, scopeId: string): void {
  if (scopeId !== org.id || policy.allowOrganizationScope) return;
  throw fieldError('FORBIDDEN', 'POLICY_VIOLATION', 'scope', 'Policy allows new accounts only in a project.');
}

/** Gives the scope's display name. */
async function requireScope(context: Context, scope: Account['scope'], scopeId: string): Promise<string> {
  const { org, grants } = context;
  // Rights first, so that the answer does not tell an outsider which projects exist.
  if (!administers(grants, scopeId))
    throw forbidden(`Creating a service account in ${scopeId} needs iam.admin there.`);
  const place = scope === 'project' ? await findProject(context, scopeId) : org;
  if (!place) throw invalid('scopeId', `No such project: ${scopeId}.`);
  if (place.id !== scopeId)
    throw invalid('scopeId', `Must be the organization's id, ${org.id}, when scope is organization.`);
  requireScopeAllowed(context, scopeId);
  return place.displayName;
}

export async function createAccount(
  actor: Actor,
  input: z.input<typeof createAccountSchema>,
  managedBy: string | null = null,
): Promise<Account> {
  const given = parseInput(inputSchema, input);
  const { displayName, description = '', scopeId, roles = [], expiresAt = null, defaultApi = null } = given;
  return change(actor, async (context) => {
    const scopeName = await requireScope(context, given.scope, scopeId);
    requireFutureExpiry(context, expiresAt);
    await requireApi(context, defaultApi);
    if (given.id) await requireFreeId(context, given.id);
    const id = given.id ?? (await idFromName(context, displayName));
    const names = { id, clientId: await claimClientId(context, id), displayName, description };
    const row: AccountRow = {
      uid: randomUUID(),
      orgId: actor.orgId,
      scopeId,
      ...names,
      ...derivedColumns(names),
      status: given.status ?? 'active',
      allowedAddresses: given.allowedAddresses ?? [],
      expiresAt,
      defaultApi,
      managedBy,
      tokenEpoch: 0,
      version: 1,
      lastAuthenticatedAt: 0,
      lastReviewedAt: null,
      hasGainedRole: false,
      ...creation(context),
      updatedAt: context.now,
      deletedAt: null,
    };
    const attempt = aboutAccount('account.create', row);
    await context.db.insert(t.accounts).values(row);
    const asked = { ...attempt, after: { id, scopeId, roles } };
    await setRolesAt(context, accountAsSubject(row, scopeId), roles, asked, { isNew: true });
    const { labels = {} } = given;
    await addLabels(context, row.uid, labels);
    if (given.allowedAddresses) await setAddressEntries(context, row.uid, given.allowedAddresses);
    const sponsor = given.sponsor ? await setSponsor(context, row, given.sponsor, asked) : undefined;
    await indexAccount(context, row);
    const result = accountOf(row, {
      scopeName,
      roles: roles.toSorted(),
      labels,
      sponsor,
      activeCredentialCount: 0,
    });
    return { result, operation: { ...attempt, after: snapshotOf(result) } };
  });
}
