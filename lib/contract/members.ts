import { z } from 'zod';
import { locatedCredentialSchema } from './credentials';
import { line, managedBySchema, pageParameters, searchParameter, timestampSchema } from './fields';
import { principalSchema } from './operations';
import { policySchema } from './policy';
import { scopeIdSchema } from './projects';
import { roleListSchema } from './roles';
import { webhookSchema } from './webhooks';

export const emailSchema = line(254).regex(/^[^\s@<>,;]+@[^\s@<>,;]+$/, 'Must be one email address.');

const emailVerifiedSchema = z
  .boolean()
  .describe(
    'False unless an owner typed the email or the provider vouched for it: they may not be who they seem.',
  );

export const callerSchema = z
  .object({
    principal: principalSchema,
    email: z.string().nullable(),
    organization: z.object({
      id: z.string(),
      displayName: z.string(),
      issuer: z.string(),
      tokenEndpoint: z.string(),
    }),
    grants: z.array(z.object({ role: z.string(), projectId: z.string().nullable() })),
    isOwner: z.boolean(),
    isAdmin: z.boolean().describe('In the organization or in at least one project.'),
    overseenProjects: z
      .union([z.literal('all'), z.array(z.string())])
      .describe('Where the caller is an administrator or an auditor.'),
    readsEverything: z.boolean().describe('An owner, or an auditor of the organization.'),
    hasSso: z.boolean(),
    wantsDigest: z.boolean(),
    sendsMail: z.boolean().describe('Whether mail is set up, and the policy allows it.'),
    groups: z.array(z.string()),
    groupsOverage: z.boolean().describe('The provider did not list the groups, so none of them counts.'),
    needsSsoLink: z.boolean().describe('Single sign-on is connected, and has not yet linked this member.'),
    owners: z
      .array(z.object({ name: z.string(), email: z.string().nullable(), emailVerified: emailVerifiedSchema }))
      .describe('Up to five people whom a member can ask for access.'),
    policy: policySchema,
    policyManagedBy: managedBySchema,
    demo: z.boolean(),
    sandbox: z
      .object({ expiresAt: timestampSchema, changesLeft: z.int() })
      .optional()
      .describe('In a public demo.'),
  })
  .meta({ id: 'Caller' });

export type Caller = z.infer<typeof callerSchema>;

export const updateCallerSchema = z.strictObject({
  wantsDigest: z.boolean().describe('The daily mail of findings.'),
});

export const updateMemberSchema = z
  .strictObject({
    email: emailSchema.describe('The next sign-in that links this member must have it, verified.'),
    name: line(255).describe("Replaced by the provider's name for them at each sign-in."),
  })
  .partial();

export const inviteMemberSchema = updateMemberSchema.extend({
  email: emailSchema,
  roles: roleListSchema.default([]),
  scopeId: scopeIdSchema.optional().describe('Where the roles apply. The organization when left out.'),
});

export const listMembersSchema = z.strictObject({ q: searchParameter, ...pageParameters });

export const memberSchema = z
  .object({
    id: z.string(),
    email: z.string().nullable(),
    emailVerified: emailVerifiedSchema,
    name: z.string(),
    identity: z
      .object({ issuer: z.string(), subject: z.string() })
      .nullable()
      .describe('Null until a sign-in by SSO links them.'),
    groups: z.array(z.string()).describe('As of their last sign-in.'),
    grants: z
      .array(z.object({ role: z.string(), projectId: z.string().nullable() }))
      .describe('The roles that are bound to them directly.'),
    invitedAt: timestampSchema.nullable().describe('Null for one whom a group admitted.'),
    lastSignInAt: timestampSchema.nullable(),
    createdAt: timestampSchema,
    selfLink: z.string(),
  })
  .meta({ id: 'Member' });

export type Member = z.infer<typeof memberSchema>;

export const knownSecretsSchema = z.object({
  credentials: z
    .array(locatedCredentialSchema)
    .describe('Those that they issued, while they or their tokens may work.'),
  webhooks: z.array(webhookSchema).describe('Those whose signing secret they were shown. On every page.'),
  nextPageToken: z.string().optional(),
});

export type KnownSecrets = z.infer<typeof knownSecretsSchema>;
