import { and, count, eq, isNull, sql } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type MemberRow } from '@/db';
import { listMembersSchema, type Member } from '@/lib/contract/members';
import type { Page } from '@/lib/contract/routes/route';
import { timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { readEverything, type Context } from '@/lib/core/context';
import { grantOf, roleBindingsOf } from '@/lib/core/rights';
import { notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { bytesIn, fetchPage, type PageRequest } from '@/lib/platform/paging';
import { matchesSearch } from '@/lib/platform/search';
import { findMember, hasVerifiedEmail } from './records';

const GRANT_BYTES = 100;

async function presenterFor(context: Context, rows: MemberRow[]): Promise<(row: MemberRow) => Member> {
  const ids = rows.map(({ id }) => id);
  const bindingsOf = await roleBindingsOf(context, 'member', ids);
  return ({ id, email, name, issuer, subject, ...row }) => ({
    id,
    email,
    emailVerified: hasVerifiedEmail(row),
    name,
    identity: issuer !== null && subject !== null ? { issuer, subject } : null,
    groups: row.lastGroups,
    grants: bindingsOf(id).map((binding) => grantOf(context.org.id, binding)),
    invitedAt: timestamp(row.invitedAt),
    lastSignInAt: timestamp(row.lastSignInAt),
    createdAt: timestamp(row.createdAt),
    selfLink: `/v1/iam/members/${id}`,
  });
}

export async function presentMember(context: Context, row: MemberRow): Promise<Member> {
  return (await presenterFor(context, [row]))(row);
}

/** By name. */
export function pageOfMembers(
  { db, org }: Context,
  { q, ...page }: PageRequest & { q?: string },
): Promise<Page<'rows', MemberRow>> {
  const { orgId, sortName, id, searchText, removedAt } = t.members;
  const bound = t.roleBindings;
  const isTheirs = and(eq(bound.orgId, org.id), eq(bound.subjectType, 'member'), eq(bound.subjectId, id));
  const grants = db.select({ count: count() }).from(bound).where(isTheirs);
  const bytes = sql`${bytesIn(t.members.lastGroups)} + ${GRANT_BYTES} * (${grants})`.mapWith(Number);
  return fetchPage(page, {
    identity: ['members', org.id, q],
    columns: [sortName, id],
    query: db.select().from(t.members),
    sizes: db.select({ bytes }).from(t.members),
    where: and(eq(orgId, org.id), isNull(removedAt), matchesSearch(searchText, q)),
  });
}

export async function listMembers(
  actor: Actor,
  query: z.input<typeof listMembersSchema> = {},
): Promise<Page<'members', Member>> {
  const context = await readEverything(actor);
  const { rows, ...next } = await pageOfMembers(context, parseInput(listMembersSchema, query));
  return { members: rows.map(await presenterFor(context, rows)), ...next };
}

export async function getMember(actor: Actor, reference: string): Promise<Member> {
  const context = await readEverything(actor);
  const member = await findMember(context, reference);
  if (!member) throw notFound('Member');
  return presentMember(context, member);
}
