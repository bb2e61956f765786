import { z } from 'zod';
import { MAX_ACCESS_BINDINGS, roleIdSchema, subjectTypeSchema } from './access-bindings';
import { accountIdSchema, createAccountSchema } from './accounts';
import { createApiSchema, MAX_APIS } from './apis';
import { MAX_ACTIVE_CREDENTIALS } from './constants';
import { credentialRequests } from './credentials';
import { federationFields } from './federation';
import { instant, line, listOf } from './fields';
import { updatePolicySchema } from './policy';
import { createProjectSchema, scopeIdSchema } from './projects';
import { roleListSchema, roleSlugSchema, updateRoleSchema } from './roles';
import { timestamp } from './time';

/* A configuration file. No field has a default, since one that is left out is left alone. */

const MAX_OBJECTS = 5000;

const fileName = line(100);
const expiry = instant.transform((time) => timestamp(time));
const managedBy = fileName
  .nullable()
  .optional()
  .describe(
    'The file that it belongs to: this one when left out. Name another to hand it over, or null for none.',
  );

const credentialSchema = z.discriminatedUnion(
  'type',
  [
    credentialRequests.publicKey.extend({ name: line(255, 0).optional(), expiresAt: expiry.optional() }),
    z.strictObject({
      type: z.literal('federation'),
      name: line(255, 0).optional(),
      expiresAt: expiry.nullish(),
      ...federationFields,
      claims: federationFields.claims.unwrap().optional(),
    }),
  ],
  {
    error: ({ code }: { code: string }) =>
      code === 'invalid_union'
        ? 'Must be publicKey or federation. A file cannot contain a secret: issue one in the console or with the API.'
        : undefined,
  },
);

export type DeclaredCredential = z.output<typeof credentialSchema>;

const accessBindingSchema = z.strictObject({
  roleId: roleIdSchema,
  subject: z.strictObject({
    type: subjectTypeSchema,
    id: line(255).describe(
      "A member's email or id, a group's name, an account's id, or `allAuthenticatedUsers`.",
    ),
  }),
});

export type DeclaredBinding = z.output<typeof accessBindingSchema>;

/** Of the policy, and of one entry of each list. */
export const OBJECT_SCHEMAS = {
  policy: updatePolicySchema.extend({ managedBy }),
  projects: createProjectSchema.extend({ managedBy }),
  roles: z.strictObject({ slug: roleSlugSchema, ...updateRoleSchema.shape, managedBy }),
  apis: createApiSchema.partial().extend({ id: scopeIdSchema, managedBy }),
  roleBindings: z.strictObject({
    subject: z.strictObject({ type: z.literal('group'), id: line(255) }),
    scopeId: scopeIdSchema.optional().describe("A project's id. The organization when left out."),
    roles: roleListSchema,
    managedBy,
  }),
  serviceAccounts: createAccountSchema.partial().extend({
    id: accountIdSchema,
    expiresAt: expiry.nullish(),
    projectRoles: listOf(z.strictObject({ projectId: scopeIdSchema, roles: roleListSchema }), MAX_OBJECTS)
      .optional()
      .describe('Of an organization account: all of its roles in single projects.'),
    accessBindings: listOf(accessBindingSchema, MAX_ACCESS_BINDINGS).optional().describe('All that it has.'),
    credentials: listOf(credentialSchema, MAX_ACTIVE_CREDENTIALS)
      .optional()
      .describe('Public keys and federation rules.'),
    managedBy,
  }),
};

export type Section = keyof typeof OBJECT_SCHEMAS;
export type Declared<Name extends Section> = z.output<(typeof OBJECT_SCHEMAS)[Name]>;

function fileOf<Of extends Record<Section, z.ZodType>>(of: Of) {
  return z.strictObject({
    $schema: z.string().optional(),
    name: fileName.describe('Names this file in the audit log, and marks the objects that it manages.'),
    policy: z.optional<Of['policy']>(of.policy),
    projects: listOf<Of['projects']>(of.projects, MAX_OBJECTS).optional(),
    roles: listOf<Of['roles']>(of.roles, MAX_OBJECTS).optional(),
    apis: listOf<Of['apis']>(of.apis, MAX_APIS).optional(),
    roleBindings: listOf<Of['roleBindings']>(of.roleBindings, MAX_OBJECTS).optional(),
    serviceAccounts: listOf<Of['serviceAccounts']>(of.serviceAccounts, MAX_OBJECTS).optional(),
  });
}

export const configSchema = fileOf(OBJECT_SCHEMAS);

export type Config = z.input<typeof configSchema>;

export const applySchema = z.strictObject({
  config: configSchema,
  dryRun: z.boolean().default(false).describe('Makes the changes and rolls them back.'),
  prune: z.boolean().default(false).describe('Deletes what this file manages and no longer declares.'),
  planId: line(100).optional().describe("A dry run's. Fails with 412 unless the changes are still the same."),
});

const later = z.unknown();

/** The request without its objects. They are read one at a time, so that a large file holds up no other request. */
export const applyOutlineSchema = applySchema.extend({
  config: fileOf({
    policy: later,
    projects: later,
    roles: later,
    apis: later,
    roleBindings: later,
    serviceAccounts: later,
  }),
});

export const exportConfigSchema = z.strictObject({
  name: fileName.optional().describe("The file's name. The organization's id when left out."),
});

const fieldsSchema = z.record(z.string(), z.unknown()).nullable();

const changeSchema = z
  .object({
    action: z.enum(['create', 'update', 'delete']),
    kind: z.enum([
      'policy',
      'project',
      'role',
      'api',
      'roleBinding',
      'serviceAccount',
      'projectRoles',
      'credential',
      'accessBindings',
    ]),
    id: z.string(),
    before: fieldsSchema,
    after: fieldsSchema,
  })
  .meta({ id: 'PlannedChange' });

export type PlannedChange = z.infer<typeof changeSchema>;

export const planSchema = z
  .object({ planId: z.string(), changes: z.array(changeSchema) })
  .meta({ id: 'Plan' });

export type Plan = z.infer<typeof planSchema>;
