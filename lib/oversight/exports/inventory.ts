import type { z } from 'zod';
import { listAccounts } from '@/lib/accounts/list';
import { labelTexts } from '@/lib/contract/account-names';
import { accountFiltersSchema, type Account } from '@/lib/contract/accounts';
import type { Actor } from '@/lib/core/actor';
import { parseInput } from '@/lib/platform/input';
import { eachPage } from '@/lib/platform/paging';
import { csv } from './csv';
import { download, EXPORT_PAGE_SIZE, type Download } from './download';

const AS_CSV = csv<Account>({
  id: ({ id }) => id,
  displayName: ({ displayName }) => displayName,
  description: ({ description }) => description,
  clientId: ({ clientId }) => clientId,
  scope: ({ scope }) => scope,
  scopeId: ({ scopeId }) => scopeId,
  roles: ({ roles }) => roles.join(' '),
  status: ({ status }) => status,
  labels: ({ labels }) => labelTexts(labels).join(' '),
  allowedAddresses: ({ allowedAddresses }) => allowedAddresses.join(' '),
  expiresAt: ({ expiresAt }) => expiresAt,
  activeCredentialCount: ({ activeCredentialCount }) => activeCredentialCount,
  lastAuthenticatedAt: ({ lastAuthenticatedAt }) => lastAuthenticatedAt,
  createdByName: ({ createdByName }) => createdByName,
  createdAt: ({ createdAt }) => createdAt,
  updatedAt: ({ updatedAt }) => updatedAt,
  uid: ({ uid }) => uid,
  sponsor: ({ sponsorName }) => sponsorName,
  lastReviewedAt: ({ lastReviewedAt }) => lastReviewedAt,
});

/** Every account that the list would show with these filters. */
export async function exportInventory(
  actor: Actor,
  query: z.input<typeof accountFiltersSchema> = {},
): Promise<Download> {
  const filters = parseInput(accountFiltersSchema, query);
  const pages = eachPage('serviceAccounts', (pageToken) =>
    listAccounts(actor, { ...filters, pageSize: EXPORT_PAGE_SIZE, pageToken }),
  );
  return download(actor, 'service-accounts', AS_CSV, pages);
}
