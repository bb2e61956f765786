import { z } from 'zod';
import {
  line,
  managedBySchema,
  pageParameters,
  searchParameter,
  setOf,
  text,
  timestampSchema,
} from './fields';
import { scopeIdSchema } from './projects';

export const roleSlugSchema = z
  .string()
  .trim()
  .regex(
    /^[A-Za-z][A-Za-z0-9._-]{0,49}$/,
    'Must be a letter followed by up to 49 letters, digits, dots, dashes or underscores.',
  );

/** The bound keeps a token's claims to a size that fits in a header. */
export const roleListSchema = setOf(roleSlugSchema, 100);

const description = text(1024);
const permissions = setOf(line(128), 200);

export const createRoleSchema = z.strictObject({
  slug: roleSlugSchema,
  description: description.default(''),
  permissions: permissions.default([]),
});

export const updateRoleSchema = z.strictObject({ description, permissions }).partial();

export const listRolesSchema = z.strictObject({ q: searchParameter, ...pageParameters });

export const roleSchema = z
  .object({
    slug: z.string(),
    description: z.string(),
    permissions: z.array(z.string()),
    builtIn: z.boolean(),
    managedBy: managedBySchema,
    createdAt: timestampSchema,
    selfLink: z.string(),
  })
  .meta({ id: 'Role' });

export type Role = z.infer<typeof roleSchema>;

const holderTypeSchema = z.enum(['member', 'group', 'serviceAccount']);

export const listRoleBindingsSchema = z.strictObject({
  role: roleSlugSchema.optional(),
  scopeId: scopeIdSchema.optional(),
  subjectType: holderTypeSchema.optional(),
  subjectId: line(255).optional(),
  ...pageParameters,
});

export const setRoleBindingSchema = z.strictObject({
  subject: z.strictObject({
    type: z.enum(['member', 'group']),
    id: line(255).describe("A member's id or email, or a group's name as the provider sends it."),
    issuer: line(500).optional().describe("Of a group. The organization's provider when left out."),
  }),
  scopeId: scopeIdSchema.describe("A project's id, or the organization's."),
  roles: roleListSchema.describe('All of the subject’s roles in the scope. Empty removes the binding.'),
  expectedRoles: roleListSchema.optional().describe('Fail with 412 unless it has exactly these now.'),
});

export const roleBindingSchema = z
  .object({
    subject: z.object({
      type: holderTypeSchema,
      id: z.string(),
      name: z.string(),
      emailVerified: z
        .boolean()
        .optional()
        .describe('Only for a member with no verified email, and then false.'),
      issuer: z
        .string()
        .optional()
        .describe("Only for a group of a provider that is no longer the organization's."),
    }),
    scopeId: z.string(),
    scopeName: z.string(),
    roles: z.array(z.string()),
    managedBy: managedBySchema.optional(),
  })
  .meta({ id: 'RoleBinding' });

export type RoleBinding = z.infer<typeof roleBindingSchema>;
