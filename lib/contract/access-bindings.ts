import { z } from 'zod';
import { ALL_AUTHENTICATED, TOKEN_CREATOR } from './constants';
import { line, listOf, pageParameters, searchParameter } from './fields';
export const MAX_ACCESS_BINDINGS = 1000;

export const READING_ROLES = ['viewer', 'iam.serviceAccounts.user'] as const;

export const roleIdSchema = z.enum([...READING_ROLES, TOKEN_CREATOR, 'editor', 'admin']);
export const subjectTypeSchema = z.enum(['member', 'group', 'serviceAccount', 'system']);

/** The Yandex Cloud API's two names for a member. */
export const MEMBER_ALIASES = ['userAccount', 'federatedUser'] as const;

const givenBindingSchema = z.strictObject({
  roleId: roleIdSchema,
  subject: z.strictObject({
    type: subjectTypeSchema,
    id: line(255).describe(
      `A member's id or email, a group's name, an account's uid, or \`${ALL_AUTHENTICATED}\`.`,
    ),
    issuer: line(500).optional().describe("Of a group. The organization's provider when left out."),
    alias: z.enum(MEMBER_ALIASES).optional().describe('Of a member: its type in the Yandex Cloud API.'),
  }),
});

export type GivenBinding = z.infer<typeof givenBindingSchema>;

export const setAccessBindingsSchema = z.strictObject({
  accessBindings: listOf(givenBindingSchema, MAX_ACCESS_BINDINGS),
});

const actionSchema = z.enum(['ADD', 'REMOVE']);

export const changeAccessBindingsSchema = z.strictObject({
  deltas: listOf(
    z.strictObject({ action: actionSchema, accessBinding: givenBindingSchema }),
    MAX_ACCESS_BINDINGS,
  )
    .refine((deltas) => deltas.length > 0, 'Must have at least one entry.')
    .meta({ minItems: 1 }),
});

/** Exactly what PUT takes, so that a list can be read, edited and written back. */
export const accessBindingSchema = z
  .object({
    roleId: roleIdSchema,
    subject: z.object({
      type: subjectTypeSchema,
      id: z.string(),
      issuer: z
        .string()
        .optional()
        .describe("Only for a group of a provider that is no longer the organization's."),
    }),
  })
  .meta({ id: 'AccessBinding' });

export type AccessBinding = z.infer<typeof accessBindingSchema> & {
  subject: Pick<GivenBinding['subject'], 'alias'> & {
    /** The email by which the Yandex Cloud API named a member, while it is still theirs. */
    email?: string;
  };
};

export const accessBindingListSchema = z.object({
  accessBindings: z.array(accessBindingSchema),
  subjectNames: z.record(z.string(), z.string()).describe('Of the members and accounts among them, by id.'),
  unverifiedMembers: z
    .array(z.string())
    .optional()
    .describe('The ids of the members among them who have no verified email, if there are any.'),
  nextPageToken: z.string().optional().describe('Left out on the last page.'),
});

export interface AccessBindingList extends z.infer<typeof accessBindingListSchema> {
  accessBindings: AccessBinding[];
}

export const listCandidatesSchema = z.strictObject({ q: searchParameter, ...pageParameters });

export const candidateSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    email: z.string().nullable(),
    emailVerified: z.boolean().describe("As a member's."),
  })
  .meta({ id: 'Candidate' });

export type Candidate = z.infer<typeof candidateSchema>;
