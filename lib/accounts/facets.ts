import { inArray } from 'drizzle-orm';
import { inBatches, t, type AccountRow, type Transaction } from '@/db';
import { asRowsOf } from '@/db/many-rows';
import { roleBindingsOf } from '@/lib/core/rights';
import { groupBy } from '@/lib/platform/grouping';

/** What accounts can be listed by. Each is the name of a group of rows in `account_facets`. */
export const facet = {
  scope: (scope: 'organization' | 'project'): string => `scope:${scope}`,
  ownedBy: (scopeId: string): string => `owner:${scopeId}`,
  /** A project's own accounts, and the organization accounts that have roles in it. */
  presentIn: (projectId: string): string => `in:${projectId}`,
  status: (status: AccountRow['status']): string => `status:${status}`,
  /** It has an expiry, passed or not: time passes without a write. */
  expiring: 'expiring',
  role: (role: string): string => `role:${role}`,
  /** `key:value`, or a key alone for any value. */
  label: (label: string): string => `label:${label}`,
};

/** Goes with every write of these accounts, their labels or their roles. They are of one organization. */
export async function writeFacets(tx: Transaction, orgId: string, accounts: AccountRow[]): Promise<void> {
  const { accountFacets, accountLabels } = t;
  const uids = accounts.map(({ uid }) => uid);
  const labels = await tx.select().from(accountLabels).where(inArray(accountLabels.accountUid, uids));
  const bindingsOf = await roleBindingsOf({ db: tx, org: { id: orgId } }, 'serviceAccount', uids);
  const labelsOf = groupBy(labels, ({ accountUid }) => accountUid);

  const rows = accounts.flatMap(({ uid, id, sortName, createdAt, ...account }) => {
    if (account.deletedAt !== null) return [];
    const scopeIds = [account, ...bindingsOf(uid)].map(({ scopeId }) => scopeId);
    const facets = new Set([
      facet.scope(account.scopeId === orgId ? 'organization' : 'project'),
      facet.ownedBy(account.scopeId),
      facet.status(account.status),
      ...(account.expiresAt === null ? [] : [facet.expiring]),
      ...scopeIds.filter((scopeId) => scopeId !== orgId).map(facet.presentIn),
      ...bindingsOf(uid).map(({ role }) => facet.role(role)),
      ...labelsOf(uid).flatMap(({ key, value }) => [facet.label(key), facet.label(`${key}:${value}`)]),
    ]);
    return [...facets].map((name) => ({ orgId, facet: name, uid, id, sortName, createdAt }));
  });
  await tx.delete(accountFacets).where(inArray(accountFacets.uid, uids));
  for (const batch of inBatches(rows)) await tx.insert(accountFacets).select(asRowsOf(accountFacets, batch));
}
