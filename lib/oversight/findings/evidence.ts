import { and, eq, gt, inArray, or, sql } from 'drizzle-orm';
import { t, type AccessBindingRow, type AccountRow, type CredentialRow } from '@/db';
import { mayHaveLiveTokens } from '@/lib/accounts/credentials/status';
import { sponsorsOf, type NamedSponsor } from '@/lib/accounts/sponsors';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { DAY } from '@/lib/contract/time';
import type { Context } from '@/lib/core/context';
import { MAX_NAMED_ROLES } from '@/lib/core/escalation';
import { shortfallsIn, type Shortfall } from '@/lib/core/reach';
import { rightsOfAbsent, type Rights } from '@/lib/core/rights';
import { groupBy } from '@/lib/platform/grouping';
import { digest } from '@/lib/platform/identifiers';
import { fetchAll } from '@/lib/platform/paging';
import { rowByRow } from '@/lib/platform/scan';
import { subjectNames } from '@/lib/tenant/roles/subject-names';
import { isOutside } from '../policy-breaches';
import { activityOf, type Activity } from './activity';
import type { Lacks } from './facts';

/** A leak is a finding until its secret is replaced, or for this long. */
export const LEAK_MEMORY = 30 * DAY;

/** Its maker is gone, or lacks some of what the account reaches, or else (null) could make it again today. */
export type Standing = 'gone' | Lacks | null;

/** All that an account's findings are worked out from. */
export interface Evidence extends Activity {
  account: AccountRow;
  sponsor: NamedSponsor | undefined;
  /** Those whose tokens may still work, and those that leaked lately. */
  credentials: (CredentialRow & { isOutside: boolean })[];
  tokenCreators: (AccessBindingRow & { subjectName: string })[];
  /** By id. */
  makers: Map<string, Standing>;
}

function summaryOf({ roles, indirectRoles, access }: Shortfall): Lacks {
  const all = [...roles, ...indirectRoles];
  return {
    roles: all.slice(0, MAX_NAMED_ROLES),
    roleCount: all.length,
    isIndirect: indirectRoles.length > 0,
    access,
    digest: digest(JSON.stringify([all.toSorted(), access])).slice(0, 24),
  };
}

/** Reads for all the accounts together, and then gives the evidence of one at a time. */
export async function* gatherEvidence(context: Context, accounts: AccountRow[]): AsyncGenerator<Evidence> {
  if (accounts.length === 0) return;
  const { db, policy, now } = context;
  const { credentials, accessBindings } = t;
  const uids = accounts.map(({ uid }) => uid);
  const matters = or(mayHaveLiveTokens(now), gt(credentials.leakedAt, now - LEAK_MEMORY));
  const held = await db
    .select({ row: credentials, isOutside: sql`${rowByRow(isOutside(policy, now))}`.mapWith(Boolean) })
    .from(credentials)
    .where(and(inArray(credentials.accountUid, uids), matters));
  const shared = await fetchAll({
    query: db.select().from(accessBindings),
    where: and(inArray(accessBindings.accountUid, uids), eq(accessBindings.roleId, TOKEN_CREATOR)),
    columns: [accessBindings.accountUid, accessBindings.id],
  });
  const credentialsOf = groupBy(held, ({ row }) => row.accountUid);
  const tokenCreatorsOf = groupBy(shared, ({ accountUid }) => accountUid);
  const shortfallOf = shortfallsIn(context, accounts);
  const [activity, sponsors] = [await activityOf(context, accounts), await sponsorsOf(context, uids)];
  const rights = new Map<string, Rights | null>();

  for (const account of accounts) {
    const own = credentialsOf(account.uid).map(({ row, isOutside }) => ({ ...row, isOutside }));
    const tokenCreators = tokenCreatorsOf(account.uid);
    const nameOf = await subjectNames(context, tokenCreators);
    const makers = new Map<string, Standing>();
    for (const made of [...own, ...tokenCreators]) {
      if (makers.has(made.createdById)) continue;
      if (!rights.has(made.createdById)) rights.set(made.createdById, await rightsOfAbsent(context, made));
      const maker = rights.get(made.createdById);
      const shortfall = maker && (await shortfallOf(maker, account));
      makers.set(made.createdById, maker ? (shortfall ? summaryOf(shortfall) : null) : 'gone');
    }
    yield {
      ...activity(account),
      account,
      sponsor: sponsors.get(account.uid),
      credentials: own,
      tokenCreators: tokenCreators.map((row) => ({ ...row, subjectName: nameOf(row) })),
      makers,
    };
  }
}
