/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- Drizzle infers the types of tables and columns. */
import { sql } from 'drizzle-orm';
import type { ColumnTypes } from '../column-types';
import type { Dialect } from '../dialects';
import type { OrgColumn } from './organizations';

export function memberTables(
  { table, text, integer, boolean, json, index, uniqueIndex }: Dialect,
  orgId: OrgColumn,
) {
  const members = table(
    'members',
    {
      id: text().primaryKey(),
      orgId: orgId(),
      email: text(),
      /** The folded email, only where an owner typed it or the provider verified it. Invitations match it. */
      trustedEmail: text(),
      name: text().notNull(),
      sortName: text().notNull(),
      searchText: text().notNull(),
      /** Null until the first sign-in by SSO. */
      issuer: text(),
      subject: text(),
      /** Raised by each unlinking, which ends the tokens that they got by impersonation. */
      linkEpoch: integer().notNull().default(0),
      /** As of the last sign-in: for judging their rights while they are away, never for granting any. */
      lastGroups: json().$type<string[]>().notNull(),
      lastSignInAt: integer(),
      wantsDigest: boolean().notNull().default(true),
      /** The last day, since the epoch, for which their digest was considered. */
      digestDay: integer().notNull().default(0),
      /** When an owner named them. Null for one whom only a group admits. */
      invitedAt: integer(),
      createdAt: integer().notNull(),
      /** The row stays, so that a group cannot admit them again. */
      removedAt: integer(),
    },
    (row) => [
      uniqueIndex('members_by_identity').on(row.orgId, row.issuer, row.subject),
      uniqueIndex('members_by_email').on(row.orgId, row.trustedEmail),
      index('members_by_name').on(row.orgId, row.sortName, row.id),
    ],
  );

  const memberId = () =>
    text()
      .notNull()
      .references(() => members.id, { onDelete: 'cascade' });

  const signIns = table(
    'sign_ins',
    {
      tokenHash: text().primaryKey(),
      memberId: memberId(),
      method: text().$type<'sso' | 'link' | 'persona'>().notNull(),
      groups: json().$type<{ issuer: string; names: string[]; overage: boolean }>(),
      expiresAt: integer().notNull(),
    },
    (row) => [index('sign_ins_by_member').on(row.memberId)],
  );

  const loginLinks = table(
    'login_links',
    { tokenHash: text().primaryKey(), memberId: memberId(), expiresAt: integer().notNull() },
    (row) => [index('login_links_by_member').on(row.memberId)],
  );

  /** The outbox of mail, and its log. A message is written as it is sent, from what its reader may see then. */
  const mails = table(
    'mails',
    {
      id: text().primaryKey(),
      orgId: orgId(),
      memberId: memberId(),
      address: text().notNull(),
      /** The address without what only tags it, to count by. */
      mailbox: text().notNull(),
      kind: text().$type<ColumnTypes['mailKind']>().notNull(),
      findingId: text(),
      status: text().$type<'pending' | 'sent' | 'failed'>().notNull(),
      attempts: integer().notNull(),
      /** Null once it is no longer pending. */
      nextAttemptAt: integer(),
      lastResult: text(),
      createdAt: integer().notNull(),
    },
    (row) => [
      index('mails_by_organization').on(row.orgId, row.createdAt, row.id),
      index('mails_by_member').on(row.memberId),
      index('mails_due')
        .on(row.nextAttemptAt)
        .where(sql`next_attempt_at is not null`),
      index('mails_by_time').on(row.createdAt),
    ],
  );

  return { members, signIns, loginLinks, mails };
}
