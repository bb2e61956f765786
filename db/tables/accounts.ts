/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- Drizzle infers the types of tables and columns. */
import { sql } from 'drizzle-orm';
import type { ColumnTypes } from '../column-types';
import type { Dialect } from '../dialects';
import type { OrgColumn } from './organizations';

export function accountTables(dialect: Dialect, orgId: OrgColumn) {
  const { table, text, integer, boolean, json, index, uniqueIndex, primaryKey } = dialect;
  const live = sql`deleted_at is null`;

  const creation = () => ({
    createdByType: text().$type<'member' | 'serviceAccount' | 'system'>().notNull(),
    createdById: text().notNull(),
    createdByName: text().notNull(),
    createdAt: integer().notNull(),
  });

  const accounts = table(
    'accounts',
    {
      uid: text().primaryKey(),
      orgId: orgId(),
      id: text().notNull(),
      clientId: text().notNull(),
      /** A project's id, or the organization's. */
      scopeId: text().notNull(),
      displayName: text().notNull(),
      description: text().notNull(),
      sortName: text().notNull(),
      searchText: text().notNull(),
      status: text().$type<'active' | 'disabled'>().notNull(),
      allowedAddresses: json().$type<string[]>().notNull(),
      expiresAt: integer(),
      /** An API's id. */
      defaultApi: text(),
      /** The configuration file that declared it. */
      managedBy: text(),
      /** Tokens carry it. Raising it ends every token issued so far, whatever the clocks say. */
      tokenEpoch: integer().notNull(),
      version: integer().notNull(),
      /** 0 for never: the two databases order nulls differently. */
      lastAuthenticatedAt: integer().notNull(),
      lastReviewedAt: integer(),
      /** Whether it was given a role after its last review, or if it has had none, after its creation. */
      hasGainedRole: boolean().notNull().default(false),
      ...creation(),
      updatedAt: integer().notNull(),
      deletedAt: integer(),
    },
    (row) => [
      uniqueIndex('accounts_by_client_id').on(row.clientId),
      uniqueIndex('accounts_by_id').on(row.orgId, row.id).where(live),
      index('accounts_by_name').on(row.orgId, row.sortName, row.uid).where(live),
      index('accounts_by_creation').on(row.orgId, row.createdAt, row.uid).where(live),
      index('accounts_by_last_use').on(row.orgId, row.lastAuthenticatedAt, row.uid).where(live),
      index('accounts_by_scope').on(row.orgId, row.scopeId, row.id),
      index('accounts_by_default_api')
        .on(row.orgId, row.defaultApi, row.id)
        .where(sql`default_api is not null`),
      index('accounts_by_file')
        .on(row.orgId, row.managedBy, row.id)
        .where(sql`managed_by is not null`),
      index('accounts_by_expiry')
        .on(row.orgId, row.expiresAt)
        .where(sql`expires_at is not null`),
      index('accounts_by_deletion')
        .on(row.orgId, row.deletedAt, row.uid)
        .where(sql`deleted_at is not null`),
    ],
  );

  const accountUid = () =>
    text()
      .notNull()
      .references(() => accounts.uid, { onDelete: 'cascade' });

  /** Every client id ever given out. It outlives the account. */
  const clientIds = table('client_ids', { clientId: text().primaryKey(), orgId: orgId() });

  const accountLabels = table(
    'account_labels',
    { accountUid: accountUid(), orgId: orgId(), key: text().notNull(), value: text().notNull() },
    (row) => [primaryKey({ columns: [row.accountUid, row.key] })],
  );

  /** Each thing that a live account can be listed by, with copies of its sort keys: a filtered page is one range. */
  const accountFacets = table(
    'account_facets',
    {
      uid: accountUid(),
      orgId: orgId(),
      facet: text().notNull(),
      id: text().notNull(),
      sortName: text().notNull(),
      createdAt: integer().notNull(),
    },
    (row) => [
      primaryKey({ columns: [row.uid, row.facet] }),
      index('account_facets_by_id').on(row.orgId, row.facet, row.id),
      index('account_facets_by_name').on(row.orgId, row.facet, row.sortName, row.uid),
      index('account_facets_by_creation').on(row.orgId, row.facet, row.createdAt, row.uid),
    ],
  );

  /** The age and use of each block in an account's `allowedAddresses`. That column alone decides who gets in. */
  const addressEntries = table(
    'address_entries',
    {
      accountUid: accountUid(),
      orgId: orgId(),
      /** Always with its prefix. */
      block: text().notNull(),
      createdAt: integer().notNull(),
      lastUsedAt: integer(),
      lastUsedAddress: text(),
      /** How often the account has authenticated from this block, and from no smaller one on its list. */
      requestCount: integer().notNull(),
    },
    (row) => [primaryKey({ columns: [row.accountUid, row.block] })],
  );

  const credentials = table(
    'credentials',
    {
      id: text().primaryKey(),
      orgId: orgId(),
      accountUid: accountUid(),
      type: text().$type<ColumnTypes['credentialType']>().notNull(),
      name: text().notNull(),
      secretHash: text(),
      secretSuffix: text(),
      /** The public key or the federation rule. */
      material: json(),
      expiresAt: integer(),
      revokedAt: integer(),
      leakedAt: integer(),
      successorId: text(),
      /** Whether the file that manages its account declared it. */
      isDeclared: boolean().notNull().default(false),
      lastUsedAt: integer(),
      lastUsedIp: text(),
      ...creation(),
    },
    (row) => [
      uniqueIndex('credentials_by_secret').on(row.secretHash),
      index('credentials_by_account').on(row.accountUid, row.createdAt, row.id),
      index('credentials_by_suffix').on(row.orgId, row.secretSuffix),
      index('credentials_by_maker').on(row.createdById, row.createdAt, row.id),
    ],
  );

  /** An account's sponsor is a row here too, since naming one is sharing. */
  const accessBindings = table(
    'access_bindings',
    {
      id: text().primaryKey(),
      orgId: orgId(),
      accountUid: accountUid(),
      roleId: text().$type<ColumnTypes['accessRole']>().notNull(),
      subjectType: text().$type<'member' | 'group' | 'serviceAccount' | 'system'>().notNull(),
      subjectId: text().notNull(),
      /** The identity provider that a group belongs to; empty for other subjects. */
      issuer: text().notNull(),
      /** What a compatible API called the subject's type, so that it reads back as given. */
      subjectAlias: text().$type<'userAccount' | 'federatedUser'>(),
      /** The email by which that API named a member, for the same reason. */
      subjectEmail: text(),
      ...creation(),
    },
    (row) => [
      uniqueIndex('access_bindings_by_account').on(
        row.accountUid,
        row.subjectType,
        row.subjectId,
        row.issuer,
        row.roleId,
      ),
      index('access_bindings_by_subject').on(row.orgId, row.subjectType, row.subjectId, row.id),
      index('access_bindings_by_maker').on(row.createdById),
    ],
  );

  /** Ids of revoked access tokens and of used assertions, kept until they would have expired anyway. */
  const spentTokens = table(
    'spent_tokens',
    { id: text().primaryKey(), orgId: orgId(), expiresAt: integer().notNull() },
    (row) => [index('spent_tokens_by_expiry').on(row.expiresAt)],
  );

  return {
    accountUid,
    tables: {
      accounts,
      clientIds,
      accountLabels,
      accountFacets,
      addressEntries,
      credentials,
      accessBindings,
      spentTokens,
    },
  };
}

/** Builds the column that ties a row to its account. */
export type AccountColumn = ReturnType<typeof accountTables>['accountUid'];
