/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- Drizzle infers the types of tables and columns. */
import type { Dialect } from '../dialects';
import type { AccountColumn } from './accounts';
import type { OrgColumn } from './organizations';

export function apiTables(dialect: Dialect, orgId: OrgColumn, accountUid: AccountColumn) {
  const { table, text, integer, boolean, json, index, uniqueIndex, primaryKey } = dialect;

  const apis = table(
    'apis',
    {
      orgId: orgId(),
      id: text().notNull(),
      displayName: text().notNull(),
      description: text().notNull(),
      searchText: text().notNull(),
      audience: text().notNull(),
      audienceKey: text().notNull(),
      roles: json().$type<string[]>().notNull(),
      projectId: text(),
      tokenSeconds: integer(),
      tokenAlgorithm: text().$type<'ES256' | 'RS256'>(),
      tokenType: text().$type<'at+jwt' | 'JWT'>().notNull(),
      scopeClaim: text().$type<'roles' | 'permissions'>().notNull(),
      includePermissions: boolean().notNull(),
      claims: json().$type<Record<string, unknown>>().notNull(),
      /** The configuration file that declared it. */
      managedBy: text(),
      createdAt: integer().notNull(),
    },
    (row) => [
      primaryKey({ columns: [row.orgId, row.id] }),
      uniqueIndex('apis_by_audience').on(row.orgId, row.audienceKey),
    ],
  );

  /** Which account got tokens for which audience. Of the unregistered ones, only the latest are kept. */
  const audienceUses = table(
    'audience_uses',
    {
      accountUid: accountUid(),
      orgId: orgId(),
      audienceKey: text().notNull(),
      audience: text().notNull(),
      isRegistered: boolean().notNull(),
      tokens: integer().notNull(),
      lastAt: integer().notNull(),
    },
    (row) => [
      primaryKey({ columns: [row.accountUid, row.audienceKey] }),
      index('audience_uses_by_audience').on(row.orgId, row.isRegistered, row.audienceKey),
    ],
  );

  return { apis, audienceUses };
}
