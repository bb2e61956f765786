import { and, eq, getTableColumns, inArray, isNull, type SQL } from 'drizzle-orm';
import { t, type AccountRow } from '@/db';
import { readableAccounts, sharedAccounts } from '@/lib/core/account-access';
import { overseenProjects, type Context } from '@/lib/core/context';
import { rowExists, type Range, type ScannedList, type Shortlist } from '@/lib/platform/scan';
import { facet } from './facets';

/** The columns of each order, unique together. */
const SORT_KEYS = {
  id: ['id'],
  displayName: ['sortName', 'uid'],
  createdAt: ['createdAt', 'uid'],
  lastAuthenticatedAt: ['lastAuthenticatedAt', 'uid'],
} as const;

export function liveAccounts({ org }: Context): SQL | undefined {
  return and(eq(t.accounts.orgId, org.id), isNull(t.accounts.deletedAt));
}

export function hasFacet({ db }: Context, name: string): SQL {
  const { uid, facet } = t.accountFacets;
  return rowExists(
    db
      .select({ uid })
      .from(t.accountFacets)
      .where(and(eq(uid, t.accounts.uid), eq(facet, name))),
  );
}

function withAnyFacet({ db, org }: Context, names: string[]): Shortlist {
  const { orgId, facet, uid } = t.accountFacets;
  const hasOne = and(eq(orgId, org.id), inArray(facet, names));
  return (limit) => db.select({ id: uid }).from(t.accountFacets).where(hasOne).limit(limit);
}

export interface AccountSelection {
  sort: keyof typeof SORT_KEYS;
  filter: SQL | undefined;
  /** Facets that every account which passes the filter has. Like the shortlists, they only make it quick. */
  facets?: string[];
  shortlists?: (Shortlist | undefined)[];
}

type AccountScan = Omit<ScannedList<AccountRow>, 'identity'>;

/** With no regard to the caller's rights. */
export function accountScan(context: Context, selection: AccountSelection): AccountScan {
  const { db, org } = context;
  const { sort, facets = [], shortlists = [] } = selection;
  const { accounts, accountFacets } = t;
  const columns = SORT_KEYS[sort].map((key) => accounts[key]);
  const whole: Range = { where: liveAccounts(context), columns };
  // Facets are not kept in the order of last use, which would multiply the writes that tokens cause.
  const [first = whole, ...others] =
    sort === 'lastAuthenticatedAt'
      ? []
      : facets.map((name) => ({
          where: and(eq(accountFacets.orgId, org.id), eq(accountFacets.facet, name)),
          columns: SORT_KEYS[sort].map((key) => accountFacets[key]),
        }));
  return {
    db,
    columns,
    id: { column: accounts.uid },
    ranges: [first, ...others],
    select: (range = whole) =>
      range === whole
        ? db.select().from(accounts)
        : db
            .select(getTableColumns(accounts))
            .from(accountFacets)
            .innerJoin(accounts, eq(accounts.uid, accountFacets.uid)),
    filter: and(liveAccounts(context), selection.filter),
    shortlists: [
      ...shortlists,
      ...(first === whole ? facets.map((name) => withAnyFacet(context, [name])) : []),
    ],
  };
}

/** Rule 1: only what the caller may read. */
export async function readableAccountScan(
  context: Context,
  selection: AccountSelection,
): Promise<AccountScan> {
  const { facets = [], shortlists = [] } = selection;
  const filter = and(readableAccounts(context), selection.filter);
  const projects = overseenProjects(context);
  if (projects === 'all') return accountScan(context, { ...selection, filter });

  const owners = projects.map(facet.ownedBy);
  if (owners.length === 1 && (await sharedAccounts(context, 1)).length === 0) {
    return accountScan(context, { ...selection, filter, facets: [...facets, ...owners] });
  }
  const readable: Shortlist = async (limit) => [
    ...(await withAnyFacet(context, owners)(limit)),
    ...(await sharedAccounts(context, limit)),
  ];
  return accountScan(context, { ...selection, filter, shortlists: [...shortlists, readable] });
}
