import { and, eq, getTableColumns, not, sql, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type Reader, type ShareRow } from '@/db';
import { listCandidatesSchema, type AccessBindingList, type Candidate } from '@/lib/contract/access-bindings';
import { pageQuerySchema, type PageQuery } from '@/lib/contract/fields';
import type { Page } from '@/lib/contract/routes/route';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { read, type Context } from '@/lib/core/context';
import { parseInput } from '@/lib/platform/input';
import { fetchPage } from '@/lib/platform/paging';
import { pageOfMembers } from '@/lib/tenant/members/list';
import { findMember, hasVerifiedEmail, unverifiedMembers } from '@/lib/tenant/members/records';
import { subjectNames } from '@/lib/tenant/roles/subject-names';
import { currentIssuer } from '@/lib/tenant/sso/connection';
import { isSponsorship } from '../sponsors';

/** A select of access bindings that must have `isShare` in its condition. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- Drizzle infers the type of a select.
export function selectShares(db: Reader) {
  const roleId = sql<ShareRow['roleId']>`${t.accessBindings.roleId}`;
  return db.select({ ...getTableColumns(t.accessBindings), roleId }).from(t.accessBindings);
}

export const isShare = (): SQL => not(isSponsorship());

export function bindingsOn({ db }: Context, account: { uid: string }): Promise<ShareRow[]> {
  const { accountUid, createdAt, id } = t.accessBindings;
  return selectShares(db)
    .where(and(eq(accountUid, account.uid), isShare()))
    .orderBy(createdAt, id);
}

/** Those whose email still names their member. Written back, any other would bind someone else. */
async function stillNamedByEmail(context: Context, rows: ShareRow[]): Promise<Set<ShareRow>> {
  const named = new Set<ShareRow>();
  for (const row of rows)
    if (row.subjectEmail && (await findMember(context, row.subjectEmail))?.id === row.subjectId)
      named.add(row);
  return named;
}

export async function presentBindings(context: Context, rows: ShareRow[]): Promise<AccessBindingList> {
  const nameOf = await subjectNames(context, rows);
  const provider = await currentIssuer(context);
  const unverified = await unverifiedMembers(context, rows);
  const byEmail = await stillNamedByEmail(context, rows);
  const named = rows.filter(
    ({ subjectType }) => subjectType === 'member' || subjectType === 'serviceAccount',
  );
  return {
    accessBindings: rows.map((row) => ({
      roleId: row.roleId,
      subject: {
        type: row.subjectType,
        id: row.subjectId,
        ...(row.issuer && row.issuer !== provider && { issuer: row.issuer }),
        alias: row.subjectAlias ?? undefined,
        email: (byEmail.has(row) && row.subjectEmail) || undefined,
      },
    })),
    subjectNames: Object.fromEntries(named.map((row) => [row.subjectId, nameOf(row)])),
    ...(unverified.length > 0 && { unverifiedMembers: unverified }),
  };
}

/** Oldest first. */
export async function listAccessBindings(
  actor: Actor,
  reference: string,
  query: PageQuery = {},
  pageSchema = pageQuerySchema,
): Promise<AccessBindingList> {
  const context = await read(actor);
  const { uid } = await openAccount(context, reference, 'read');
  const { rows, ...next } = await fetchPage(parseInput(pageSchema, query), {
    identity: ['access-bindings', uid],
    columns: [t.accessBindings.createdAt, t.accessBindings.id],
    query: selectShares(context.db),
    where: and(eq(t.accessBindings.accountUid, uid), isShare()),
  });
  return { ...(await presentBindings(context, rows)), ...next };
}

/** The members that an account can be shared with: their names, for whoever may share it. */
export async function listCandidates(
  actor: Actor,
  reference: string,
  query: z.input<typeof listCandidatesSchema> = {},
): Promise<Page<'members', Candidate>> {
  const context = await read(actor);
  await openAccount(context, reference, 'share');
  const { rows, ...next } = await pageOfMembers(context, parseInput(listCandidatesSchema, query));
  return {
    members: rows.map(({ id, name, email, ...row }) => ({
      id,
      name,
      email,
      emailVerified: hasVerifiedEmail(row),
    })),
    ...next,
  };
}
