import { and, eq, getTableColumns, inArray, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type AccountRow, type Row } from '@/db';
import { SEVERITIES } from '@/lib/contract/constants';
import { listFindingsSchema, type Finding } from '@/lib/contract/findings';
import type { Page } from '@/lib/contract/routes/route';
import { openAccount, readableAccounts } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { overseenProjects, read, type Context } from '@/lib/core/context';
import { isSharedFromElsewhere } from '@/lib/core/totals';
import { parseInput } from '@/lib/platform/input';
import { scanPage, type Shortlist } from '@/lib/platform/scan';
import { presentFinding } from './present';
import { catchUp } from './reviewer';

type Listed = Row<'findings'> & { account: Pick<AccountRow, 'id' | 'displayName'> };

/** The quick way to the findings of a caller who may read few accounts. */
function readableShortlist(context: Context): Shortlist | undefined {
  const { db, org } = context;
  const projects = overseenProjects(context);
  if (projects === 'all') return undefined;
  const { id, orgId, scopeId, accountUid } = t.findings;
  const ids = (where: SQL | undefined, limit: number): PromiseLike<{ id: string }[]> =>
    db.select({ id }).from(t.findings).where(where).limit(limit);
  return async (limit) => [
    ...(await ids(and(eq(orgId, org.id), inArray(scopeId, projects)), limit)),
    ...(await ids(isSharedFromElsewhere(context, accountUid), limit)),
  ];
}

/** The worst first, and among equals the oldest. `only` is a further condition on the finding and its account. */
export async function pageOfFindings(
  context: Context,
  query: z.input<typeof listFindingsSchema>,
  only?: SQL,
): Promise<Page<'findings', Finding>> {
  const { actor } = context;
  const { pageSize, pageToken, ...filters } = parseInput(listFindingsSchema, query);
  const page = { pageSize, pageToken };
  const { kind, severity, serviceAccountId, snoozed } = filters;
  const { findings, accounts } = t;
  const account = serviceAccountId && (await openAccount(context, serviceAccountId, 'read'));
  const ofKind = kind && eq(findings.kind, kind);
  const columns = [findings.rank, findings.since, findings.id];
  const indexed = and(
    account ? eq(findings.accountUid, account.uid) : and(eq(findings.orgId, actor.orgId), ofKind),
    eq(findings.isSnoozed, snoozed),
    severity && eq(findings.rank, SEVERITIES.indexOf(severity)),
  );
  const { rows, ...next } = await scanPage<Listed>(page, {
    db: context.db,
    identity: ['findings', actor.orgId, filters],
    columns,
    id: { column: findings.id },
    ranges: [{ where: indexed, columns }],
    select: () =>
      context.db
        .select({
          ...getTableColumns(findings),
          account: { id: accounts.id, displayName: accounts.displayName },
        })
        .from(findings)
        .innerJoin(accounts, eq(accounts.uid, findings.accountUid)),
    filter: and(indexed, ofKind, readableAccounts(context), only),
    shortlists: [readableShortlist(context)],
  });
  return { findings: rows.map((row) => presentFinding(row, row.account)), ...next };
}

export async function listFindings(
  actor: Actor,
  query: z.input<typeof listFindingsSchema> = {},
): Promise<Page<'findings', Finding>> {
  await catchUp(actor.orgId);
  return pageOfFindings(await read(actor), query);
}
