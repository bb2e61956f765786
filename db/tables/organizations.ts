/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- Drizzle infers the types of tables and columns. */
import type { Dialect } from '../dialects';

export function organizationTables({ table, text, integer, boolean, json, index, primaryKey }: Dialect) {
  const organizations = table('organizations', {
    id: text().primaryKey(),
    displayName: text().notNull(),
    policy: json().$type<Record<string, unknown>>().notNull(),
    /** The configuration file that declared the policy. */
    policyManagedBy: text(),
    /** False while it has a role of its own under the auditor's name, which must gain no rights. */
    hasAuditorRole: boolean().notNull().default(false),
    /** When a service first had one of its tokens checked. */
    firstCallAt: integer(),
    /** Changes with the signing keys, so that a replica knows whether its decrypted copies are current. */
    keysVersion: text().notNull(),
    chainLength: integer().notNull(),
    /** The MAC of the newest operation. */
    chainHead: text().notNull(),
    /** A MAC over the length and the head, so that the chain cannot be cut short unnoticed. */
    chainSeal: text().notNull(),
    /** While every account is being reviewed for findings: the id of the last that was. */
    sweptUpTo: text(),
    createdAt: integer().notNull(),
  });

  const orgId = () =>
    text()
      .notNull()
      .references(() => organizations.id, { onDelete: 'cascade' });

  const projects = table(
    'projects',
    {
      orgId: orgId(),
      id: text().notNull(),
      displayName: text().notNull(),
      searchText: text().notNull(),
      /** The configuration file that declared it. */
      managedBy: text(),
      createdAt: integer().notNull(),
    },
    (row) => [primaryKey({ columns: [row.orgId, row.id] })],
  );

  const roles = table(
    'roles',
    {
      orgId: orgId(),
      slug: text().notNull(),
      description: text().notNull(),
      permissions: json().$type<string[]>().notNull(),
      /** The configuration file that declared it. */
      managedBy: text(),
      searchText: text().notNull(),
      createdAt: integer().notNull(),
    },
    (row) => [primaryKey({ columns: [row.orgId, row.slug] })],
  );

  const roleBindings = table(
    'role_bindings',
    {
      orgId: orgId(),
      subjectType: text().$type<'member' | 'group' | 'serviceAccount'>().notNull(),
      /** A member's id, a group's name or an account's uid. */
      subjectId: text().notNull(),
      /** The identity provider that a group belongs to; empty for other subjects. */
      issuer: text().notNull(),
      /** A project's id, or the organization's. */
      scopeId: text().notNull(),
      role: text().notNull(),
      /** Null for one that version 0.1.0 made. */
      grantedAt: integer(),
      /** The configuration file that declared it. */
      managedBy: text(),
    },
    (row) => [
      primaryKey({
        name: 'role_bindings_pk',
        columns: [row.orgId, row.subjectType, row.subjectId, row.scopeId, row.role, row.issuer],
      }),
      index('role_bindings_by_role').on(row.orgId, row.role, row.subjectType, row.subjectId, row.scopeId),
      index('role_bindings_by_scope').on(row.orgId, row.scopeId, row.subjectType, row.subjectId),
    ],
  );

  const signingKeys = table(
    'signing_keys',
    {
      orgId: orgId(),
      kid: text().notNull(),
      algorithm: text().$type<'ES256' | 'RS256'>().notNull(),
      sealedPrivateKey: text().notNull(),
      createdAt: integer().notNull(),
      /** Published from creation, and used for signing from this time until a newer key's. */
      signsFrom: integer().notNull(),
      /** When the last token that it signed has run out; null while it has no successor. */
      publishedUntil: integer(),
    },
    (row) => [primaryKey({ columns: [row.orgId, row.kid] })],
  );

  const ssoConnections = table('sso_connections', {
    orgId: orgId().primaryKey(),
    issuer: text().notNull(),
    clientId: text().notNull(),
    sealedClientSecret: text().notNull(),
    scopes: json().$type<string[]>().notNull(),
    subjectClaim: text().notNull(),
    groupsClaim: text().notNull(),
    emailClaim: text().notNull().default('email'),
    requiredClaims: json().$type<Record<string, string>>().notNull(),
    trustEmails: boolean().notNull(),
    apiAudience: text().notNull(),
    apiSubjectClaim: text().notNull(),
    /** How the provider was found to take the client's secret. Null goes by its metadata. */
    clientAuthMethod: text().$type<'client_secret_basic' | 'client_secret_post'>(),
    /** Why the last sign-in that failed did, for an owner to read. */
    lastFailure: json().$type<{ at: number; reason: string; detail: string }>(),
    updatedAt: integer().notNull(),
  });

  /** The organizations of a public demo. */
  const sandboxes = table('sandboxes', {
    orgId: orgId().primaryKey(),
    /** A MAC of the visitor's address, to count their sandboxes by. */
    visitor: text().notNull(),
    /** The quota: how long its chain of operations may grow. */
    maxChainLength: integer().notNull(),
    expiresAt: integer().notNull(),
  });

  return {
    orgId,
    tables: { organizations, sandboxes, projects, roles, roleBindings, signingKeys, ssoConnections },
  };
}

/** Builds the column that ties a row to its organization. */
export type OrgColumn = ReturnType<typeof organizationTables>['orgId'];
