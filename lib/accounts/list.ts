import { and, eq, inArray, lte, ne, notInArray, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { t } from '@/db';
import { searchCandidates } from '@/db/search-index';
import { listAccountsSchema, type Account } from '@/lib/contract/accounts';
import { widePageQuerySchema } from '@/lib/contract/fields';
import type { Page } from '@/lib/contract/routes/route';
import type { Actor } from '@/lib/core/actor';
import { read, type Context } from '@/lib/core/context';
import { namesCaller, namesSubject } from '@/lib/core/subjects';
import { parseInput } from '@/lib/platform/input';
import type { PageRequest } from '@/lib/platform/paging';
import { rowByRow, rowExists, scanPage, type Shortlist } from '@/lib/platform/scan';
import { fold, matchesSearch } from '@/lib/platform/search';
import { openProject } from '@/lib/tenant/projects';
import { facet } from './facets';
import { presentAccounts } from './present';
import { hasFacet, liveAccounts, readableAccountScan } from './scan';
import { isSponsorship } from './sponsors';

type Filters = Omit<z.output<typeof listAccountsSchema>, keyof PageRequest> & { names?: NameFilter };

/** What one filter asks of an account, and the quick ways to the accounts that may pass it. */
interface Criterion {
  condition: SQL | undefined;
  facet?: string;
  shortlist?: Shortlist;
}

function criteriaOf(
  context: Context,
  { scope, scopeId, status, role, label, sponsor, q, names }: Filters,
): Criterion[] {
  const { db, org, now } = context;
  const { accounts } = t;
  const criteria: Criterion[] = [];
  const having = (name: string): Criterion => ({ condition: hasFacet(context, name), facet: name });
  const uidsWhere =
    (condition: SQL | undefined): Shortlist =>
    (limit) =>
      db.select({ id: accounts.uid }).from(accounts).where(condition).limit(limit);

  if (scope) {
    const condition = (scope === 'organization' ? eq : ne)(accounts.scopeId, org.id);
    criteria.push({ condition, facet: facet.scope(scope) });
  }
  if (scopeId !== undefined)
    criteria.push({ condition: eq(accounts.scopeId, scopeId), facet: facet.ownedBy(scopeId) });
  if (status === 'expired') {
    const condition = and(eq(accounts.orgId, org.id), lte(accounts.expiresAt, now));
    criteria.push({ condition, facet: facet.expiring, shortlist: uidsWhere(condition) });
  } else if (status) {
    criteria.push({ condition: eq(accounts.status, status), facet: facet.status(status) });
  }
  if (q) {
    const shortlist: Shortlist = (limit) => searchCandidates(db, org.id, fold(q), limit);
    shortlist.isStepwise = true;
    criteria.push({ condition: matchesSearch(accounts.searchText, q), shortlist });
  }
  if (names?.excludes) {
    criteria.push({ condition: notInArray(accounts.id, names.names) });
  } else if (names) {
    const condition = inArray(accounts.id, names.names);
    criteria.push({ condition, shortlist: uidsWhere(and(liveAccounts(context), condition)) });
  }
  // Last, because each costs a look-up for every row that gets so far.
  if (sponsor !== undefined) {
    const { accountUid } = t.accessBindings;
    const isTheirs = and(
      isSponsorship(),
      sponsor === 'me'
        ? namesCaller(t.accessBindings, context.actor)
        : namesSubject(t.accessBindings, org.id, 'member', sponsor),
    );
    const sponsored = () => db.select({ id: accountUid }).from(t.accessBindings);
    criteria.push({
      condition: rowExists(sponsored().where(and(eq(accountUid, accounts.uid), rowByRow(isTheirs)))),
      shortlist: (limit) => sponsored().where(isTheirs).limit(limit),
    });
  }
  if (role !== undefined) criteria.push(having(facet.role(role)));
  if (label !== undefined) criteria.push(having(facet.label(label)));
  return criteria;
}

async function pageOfAccounts(
  context: Context,
  page: PageRequest,
  filters: Filters,
): Promise<Page<'serviceAccounts', Account>> {
  const criteria = criteriaOf(context, filters);
  const scan = await readableAccountScan(context, {
    sort: filters.sort,
    filter: and(...criteria.map(({ condition }) => condition)),
    facets: criteria.flatMap((criterion) => criterion.facet ?? []),
    shortlists: criteria.map(({ shortlist }) => shortlist),
  });
  const { rows, ...next } = await scanPage(page, {
    ...scan,
    identity: ['accounts', context.org.id, filters],
    descending: filters.order === 'desc',
  });
  return { serviceAccounts: await presentAccounts(context, rows), ...next };
}

export async function listAccounts(
  actor: Actor,
  query: z.input<typeof listAccountsSchema> = {},
): Promise<Page<'serviceAccounts', Account>> {
  const { pageSize, pageToken, offset, ...filters } = parseInput(listAccountsSchema, query);
  return pageOfAccounts(await read(actor), { pageSize, pageToken, offset }, filters);
}

/** Only these ids, or all but these. */
export interface NameFilter {
  names: string[];
  excludes: boolean;
}

/** The accounts of one scope, oldest first. A scope that shows the caller nothing is not found. */
export async function listAccountsOwnedBy(
  actor: Actor,
  scopeId: string,
  names: NameFilter | undefined,
  query: z.input<typeof widePageQuerySchema>,
): Promise<Page<'serviceAccounts', Account>> {
  const context = await read(actor);
  const filters = { scopeId, names, sort: 'createdAt', order: 'asc' } as const;
  const page = await pageOfAccounts(context, parseInput(widePageQuerySchema, query), filters);
  if (page.serviceAccounts.length > 0 || scopeId === actor.orgId) return page;
  // An account that the filter left out shows the project too.
  const unfiltered = await pageOfAccounts(context, { pageSize: 1 }, { scopeId, sort: 'id', order: 'asc' });
  if (unfiltered.serviceAccounts.length === 0) await openProject(context, scopeId);
  return page;
}
