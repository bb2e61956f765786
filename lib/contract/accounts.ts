import { z } from 'zod';
import { UUID_SHAPE } from './account-names';
import { ACCOUNT_SORTS, MAX_LABELS } from './constants';
import {
  instant,
  line,
  listOf,
  managedBySchema,
  offsetPageParameters,
  recordOf,
  searchParameter,
  setOf,
  text,
  timestampSchema,
} from './fields';
import { scopeIdSchema } from './projects';
import { roleListSchema, roleSlugSchema } from './roles';
export const MAX_ADDRESSES = 200;

export const accountIdSchema = z
  .string()
  .trim()
  .regex(
    /^[a-z]([-a-z0-9]{0,61}[a-z0-9])?$/,
    'Must be up to 63 lowercase letters, digits or dashes, start with a letter and not end with a dash.',
  )
  .refine((id) => !UUID_SHAPE.test(id), 'Must not be shaped like a UUID.');

const labelsSchema = recordOf(
  z
    .string()
    .regex(
      /^[a-z][-_0-9a-z]{0,62}$/,
      'A key is a lowercase letter, then up to 62 lowercase letters, digits, - or _.',
    ),
  z.string().regex(/^[-_0-9a-z]{0,63}$/, 'A value is up to 63 lowercase letters, digits, - or _.'),
  MAX_LABELS,
  'labels',
);

const scopeSchema = z.enum(['organization', 'project']);
const statusSchema = z.enum(['active', 'disabled']);

const sponsorTypeSchema = z.enum(['member', 'group']);

export const sponsorSchema = z
  .strictObject({
    type: sponsorTypeSchema,
    id: line(255).describe("A member's id or email, or a group's name."),
  })
  .nullable()
  .describe('Who answers for the account. They can read and review it.');

export type Sponsor = z.infer<typeof sponsorSchema>;

export const updateAccountSchema = z
  .strictObject({
    id: accountIdSchema,
    displayName: line(255),
    description: text(1024),
    roles: roleListSchema,
    status: statusSchema,
    sponsor: sponsorSchema,
    labels: labelsSchema,
    allowedAddresses: listOf(z.string(), MAX_ADDRESSES).describe(
      'Addresses, CIDR blocks, addresses with a mask, or ranges. Empty means any address.',
    ),
    expiresAt: instant.nullable().describe('From then on the account cannot authenticate.'),
    defaultApi: scopeIdSchema
      .nullable()
      .describe(
        "The id of the API that its tokens are for when a request names none. Null for Keyward's own.",
      ),
  })
  .partial();

export const createAccountSchema = updateAccountSchema.extend({
  displayName: line(255),
  scope: scopeSchema,
  scopeId: scopeIdSchema,
});

export const accountFiltersSchema = z.strictObject({
  scope: scopeSchema.optional(),
  scopeId: scopeIdSchema.optional(),
  status: z.enum([...statusSchema.options, 'expired']).optional(),
  role: roleSlugSchema.optional().describe('Held in any scope.'),
  label: z
    .string()
    .trim()
    .regex(/^[a-z][-_0-9a-z]{0,62}(:[-_0-9a-z]{0,63})?$/, 'Must be key:value, or a key alone.')
    .optional(),
  sponsor: line(255).optional().describe("`me` for the caller's and their groups', or a member's id."),
  q: searchParameter,
  sort: z.enum(ACCOUNT_SORTS).default('id'),
  order: z.enum(['asc', 'desc']).default('asc'),
});

export const listAccountsSchema = accountFiltersSchema.extend(offsetPageParameters);

export const accountSchema = z
  .object({
    uid: z.uuid(),
    id: z.string(),
    displayName: z.string(),
    description: z.string(),
    clientId: z.string(),
    scope: scopeSchema,
    scopeId: z.string(),
    scopeName: z.string().describe("The project's or organization's display name."),
    roles: z.array(z.string()),
    status: statusSchema,
    labels: z.record(z.string(), z.string()),
    allowedAddresses: z.array(z.string()),
    expiresAt: timestampSchema.nullable(),
    defaultApi: z.string().nullable(),
    managedBy: managedBySchema,
    sponsor: z
      .object({ type: sponsorTypeSchema, id: z.string() })
      .nullable()
      .describe('Null once they have left.'),
    sponsorName: z.string().nullable(),
    lastReviewedAt: timestampSchema.nullable(),
    activeCredentialCount: z.int(),
    lastAuthenticatedAt: timestampSchema.nullable(),
    createdBy: z.string().describe("A member's id, an account's uid, or `system`."),
    createdByName: z.string(),
    createdAt: timestampSchema,
    updatedAt: timestampSchema,
    etag: z.string().describe('The same as the ETag header; send it back in If-Match.'),
    selfLink: z.string(),
  })
  .meta({ id: 'ServiceAccount' });

export type Account = z.infer<typeof accountSchema>;

/** Makes a change fail with STALE unless the account's `etag` is still this. */
export interface Precondition {
  ifMatch?: string;
}

export const setProjectRolesSchema = z.strictObject({ roles: roleListSchema });

export const projectRolesSchema = z
  .object({ projectId: z.string(), projectName: z.string(), roles: z.array(z.string()) })
  .meta({ id: 'ProjectRoles' });

export type ProjectRoles = z.infer<typeof projectRolesSchema>;

export const effectiveRolesSchema = z
  .object({
    scopeId: z.string(),
    scopeName: z.string(),
    roles: z.array(z.string()).describe('Granted in this scope.'),
    inheritedRoles: z.array(z.string()).describe('Granted at the organization, and so in force here too.'),
    permissions: z.array(z.string()).describe('Of both.'),
  })
  .meta({ id: 'EffectiveRoles' });

export type EffectiveRoles = z.infer<typeof effectiveRolesSchema>;

export const bulkChangeSchema = z
  .strictObject({
    action: z.enum(['disable', 'enable', 'delete', 'sponsor']),
    ids: setOf(line(255), 100).describe('Each an `id` or a `uid`.'),
    sponsor: sponsorSchema.optional(),
  })
  .refine(({ action, sponsor }) => (action === 'sponsor') === (sponsor !== undefined), {
    path: ['sponsor'],
    error: 'Must be given with the action sponsor, and with no other.',
  });

export type BulkAction = z.infer<typeof bulkChangeSchema>['action'];

export const bulkResultSchema = z
  .object({
    id: z.string().describe('As it was given.'),
    error: z
      .object({ reason: z.string(), message: z.string() })
      .nullable()
      .describe('Null when it was done.'),
  })
  .meta({ id: 'BulkResult' });

export type BulkResult = z.infer<typeof bulkResultSchema>;

export const capabilitiesSchema = z
  .object({
    canEdit: z.boolean().describe('Edit, disable and delete it, and revoke its credentials.'),
    canShare: z.boolean().describe('Change its access bindings.'),
    canReview: z.boolean(),
    canImpersonate: z.boolean().describe('Get a token as it.'),
    takeoverRefusal: z
      .string()
      .nullable()
      .describe('Why the caller may not issue a credential for it, enable it, or extend its reach.'),
  })
  .meta({ id: 'Capabilities' });

export type Capabilities = z.infer<typeof capabilitiesSchema>;

export const restoreAccountSchema = z.strictObject({
  id: accountIdSchema.optional().describe('A new id, for when another account has taken the old one.'),
});

export const deletedAccountSchema = accountSchema
  .pick({
    uid: true,
    id: true,
    displayName: true,
    clientId: true,
    scope: true,
    scopeId: true,
    scopeName: true,
    roles: true,
  })
  .extend({ deletedAt: timestampSchema, purgeAt: timestampSchema.describe('It can be restored until then.') })
  .meta({ id: 'DeletedServiceAccount' });

export type DeletedAccount = z.infer<typeof deletedAccountSchema>;
