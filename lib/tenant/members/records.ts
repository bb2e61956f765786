import { and, eq, inArray, isNull, sql } from 'drizzle-orm';
import { t, type MemberRow } from '@/db';
import type { Action } from '@/lib/contract/actions';
import { OWNER_ROLE } from '@/lib/contract/grants';
import type { Principal } from '@/lib/core/actor';
import type { ChangeContext } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import type { Context } from '@/lib/core/context';
import { newId } from '@/lib/platform/identifiers';
import { fetchAll } from '@/lib/platform/paging';
import { findRow, saveRow } from '@/lib/platform/rows';
import { searchTextOf, sortNameOf } from '@/lib/platform/search';

/** The columns of a member whom no identity is linked to. */
export const UNLINKED = { issuer: null, subject: null, lastGroups: [] };

/** ASCII only: full case folding would make look-alikes, such as the Kelvin sign and `k`, one address. */
export function foldEmail(email: string): string {
  return email.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

export function principalOf({ id, name }: Pick<MemberRow, 'id' | 'name'>): Principal {
  return { type: 'member', id, name };
}

/** An owner typed their email, or the provider vouched for it. Anyone could have claimed any other. */
export function hasVerifiedEmail({ trustedEmail }: Pick<MemberRow, 'trustedEmail'>): boolean {
  return trustedEmail !== null;
}

/** The ids of the members with no verified email among the subjects of these bindings. */
export async function unverifiedMembers(
  { db, org }: Context,
  bindings: { subjectType: string; subjectId: string }[],
): Promise<string[]> {
  const ids = bindings
    .filter(({ subjectType }) => subjectType === 'member')
    .map(({ subjectId }) => subjectId);
  const { orgId, id, trustedEmail } = t.members;
  const isUnverified = and(eq(orgId, org.id), inArray(id, ids), isNull(trustedEmail));
  return (await db.select({ id }).from(t.members).where(isUnverified)).map((member) => member.id);
}

export function aboutMember(action: Action, { id, name }: Pick<MemberRow, 'id' | 'name'>): Attempt {
  return { action, target: { type: 'member', id, name } };
}

/** Finds a removed member too. */
export function findMemberByEmail({ db, org }: Context, email: string): Promise<MemberRow | undefined> {
  return findRow(db, 'members', { orgId: org.id, trustedEmail: foldEmail(email) });
}

/** By id or by email, and never a removed member. */
export async function findMember(context: Context, reference: string): Promise<MemberRow | undefined> {
  const member = reference.includes('@')
    ? await findMemberByEmail(context, reference)
    : await findRow(context.db, 'members', { orgId: context.org.id, id: reference });
  return member?.removedAt === null ? member : undefined;
}

/** Those who were in one of these groups at their last sign-in. */
export async function membersOfGroups(
  { db, org }: Context,
  groups: { subjectId: string; issuer: string }[],
): Promise<MemberRow[]> {
  if (groups.length === 0) return [];
  const { orgId, removedAt, lastGroups, sortName, id } = t.members;
  const wanted = new Set(groups.map(({ subjectId, issuer }) => JSON.stringify([issuer, subjectId])));
  const members = await fetchAll({
    query: db.select().from(t.members),
    where: and(eq(orgId, org.id), isNull(removedAt), sql`${lastGroups} <> '[]'`),
    columns: [sortName, id],
  });
  return members.filter((member) =>
    member.lastGroups.some((name) => wanted.has(JSON.stringify([member.issuer, name]))),
  );
}

export function directOwners(
  { db, org }: Context,
  limit: number,
): Promise<Pick<MemberRow, 'id' | 'name' | 'email' | 'trustedEmail'>[]> {
  const { orgId, role, subjectType, subjectId } = t.roleBindings;
  const { id, name, email, trustedEmail, createdAt } = t.members;
  return db
    .select({ id, name, email, trustedEmail })
    .from(t.roleBindings)
    .innerJoin(t.members, eq(id, subjectId))
    .where(and(eq(orgId, org.id), eq(role, OWNER_ROLE), eq(subjectType, 'member')))
    .orderBy(createdAt, id)
    .limit(limit);
}

function derivedColumns({
  name,
  email,
}: Pick<MemberRow, 'name' | 'email'>): Pick<MemberRow, 'sortName' | 'searchText'> {
  return { sortName: sortNameOf(name), searchText: searchTextOf(name, email) };
}

export async function insertMember(
  { db, org, now }: ChangeContext,
  fields: Pick<MemberRow, 'email' | 'trustedEmail' | 'name' | 'invitedAt'>,
): Promise<MemberRow> {
  const row: MemberRow = {
    ...fields,
    id: newId(),
    orgId: org.id,
    ...derivedColumns(fields),
    ...UNLINKED,
    linkEpoch: 0,
    wantsDigest: true,
    digestDay: 0,
    lastSignInAt: null,
    createdAt: now,
    removedAt: null,
  };
  await db.insert(t.members).values(row);
  return row;
}

export function saveMember(
  { db }: ChangeContext,
  member: MemberRow,
  changes: Partial<MemberRow>,
): Promise<MemberRow> {
  return saveRow(db, 'members', member, { ...changes, ...derivedColumns({ ...member, ...changes }) });
}

/** Takes an email from a removed member who still has it. Returns the present member who has it, if any. */
export async function freeEmail(context: ChangeContext, email: string): Promise<MemberRow | undefined> {
  const known = await findMemberByEmail(context, email);
  if (!known || known.removedAt === null) return known;
  await saveMember(context, known, { trustedEmail: null });
  return undefined;
}

/** The member with this email, or else a new one, who inherits nothing from a removed member who had it. */
export async function enrolMember(context: ChangeContext, email: string, name = email): Promise<MemberRow> {
  const known = await freeEmail(context, email);
  if (known) return saveMember(context, known, { invitedAt: known.invitedAt ?? context.now });
  return insertMember(context, { email, trustedEmail: foldEmail(email), name, invitedAt: context.now });
}
