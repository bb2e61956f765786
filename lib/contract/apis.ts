import { z } from 'zod';
import { isShallow, MAX_CLAIM_DEPTH } from './claims';
import {
  line,
  managedBySchema,
  pageParameters,
  recordOf,
  searchParameter,
  text,
  timestampSchema,
  wholeNumber,
} from './fields';
import { MAX_TOKEN_SECONDS, policySchema } from './policy';
import { scopeIdSchema } from './projects';
import { roleListSchema, roleSlugSchema } from './roles';

export const MAX_APIS = 1000;
const MAX_CLAIMS = 20;
const MAX_CLAIMS_LENGTH = 4096;

export const AUDIENCE_SHAPE = /^[!-~]{1,500}$/;

/** What audiences are compared by, so that no other spelling gets round a registration. It is stored. */
export function audienceKey(audience: string): string {
  const normal = /^https?:\/\//i.test(audience) && URL.canParse(audience) ? new URL(audience).href : audience;
  let end = normal.length;
  while (end > 1 && normal[end - 1] === '/') end -= 1;
  return normal.slice(0, end).toLowerCase();
}

/** Keyward's own, and those of RFC 7519, 7662, 7800, 8693, 9068 and 9396 and of OpenID Connect. */
const RESERVED_CLAIMS =
  `iss sub aud exp nbf iat jti client_id scope scp roles permissions tenant_id scope_type scope_id
  credential_id principal_type act may_act cnf active token_type username auth_time acr amr groups entitlements
  authorization_details azp nonce at_hash c_hash sid name preferred_username email email_verified`.split(
    /\s+/,
  );

const claimNameSchema = line(255).refine(
  (name) => !RESERVED_CLAIMS.includes(name.toLowerCase()) && !/^(kw_|__proto__$)/i.test(name),
  'Is a claim that Keyward or a JWT standard uses. Choose another name.',
);

const claimsSchema = recordOf(claimNameSchema, z.unknown(), MAX_CLAIMS, 'claims')
  .refine((claims) => isShallow(claims), {
    error: `Is nested more than ${MAX_CLAIM_DEPTH} deep.`,
    abort: true,
  })
  .refine(
    (claims) => JSON.stringify(claims).length <= MAX_CLAIMS_LENGTH,
    `Must be at most ${MAX_CLAIMS_LENGTH.toLocaleString('en')} characters as JSON.`,
  );

const tokenTypeSchema = z.enum(['at+jwt', 'JWT']);
const scopeClaimSchema = z.enum(['roles', 'permissions']);
const algorithmSchema = policySchema.shape.tokenAlgorithm;

const rolesSchema = roleListSchema
  .refine((roles) => roles.length > 0, 'Choose at least one role.')
  .describe('An account needs one of them to get a token for this API.');

export const updateApiSchema = z
  .strictObject({
    displayName: line(255).describe('The id, when left out.'),
    description: text(1024),
    roles: rolesSchema,
    projectId: scopeIdSchema
      .nullable()
      .describe('The project in which an account must have those roles. Null for any scope.'),
    tokenSeconds: wholeNumber(1, MAX_TOKEN_SECONDS).nullable().describe("Null for the policy's."),
    tokenAlgorithm: algorithmSchema.nullable().describe("Null for the policy's."),
    tokenType: tokenTypeSchema.describe("The header's `typ`. `at+jwt` by default."),
    scopeClaim: scopeClaimSchema.describe('What `scope` lists. `roles` by default.'),
    includePermissions: z
      .boolean()
      .describe('Whether the token has the `permissions` claim. It does by default.'),
    claims: claimsSchema.describe('Added to every token for this API.'),
  })
  .partial();

export const createApiSchema = updateApiSchema.extend({
  id: scopeIdSchema,
  audience: z
    .string()
    .trim()
    .regex(AUDIENCE_SHAPE, 'Must be 1 to 500 visible ASCII characters, with no spaces.')
    .describe('The `aud` of its tokens. It need not be a URI, and cannot be changed.'),
  roles: rolesSchema,
});

export const listApisSchema = z.strictObject({
  q: searchParameter,
  role: roleSlugSchema.optional().describe('Only those that list this role.'),
  ...pageParameters,
});

export const apiSchema = z
  .object({
    id: z.string(),
    displayName: z.string(),
    description: z.string(),
    audience: z.string(),
    roles: z.array(z.string()),
    projectId: z.string().nullable(),
    tokenSeconds: z.int().nullable(),
    tokenAlgorithm: algorithmSchema.nullable(),
    tokenType: tokenTypeSchema,
    scopeClaim: scopeClaimSchema,
    includePermissions: z.boolean(),
    claims: z.record(z.string(), z.unknown()),
    managedBy: managedBySchema,
    checkUrl: z.string().describe('Where a gateway checks a token.'),
    createdAt: timestampSchema,
    selfLink: z.string(),
  })
  .meta({ id: 'Api' });
export type Api = z.infer<typeof apiSchema>;

const accessFields = {
  roles: z.array(z.string()).describe("The API's roles that the account has."),
  lastTokenAt: timestampSchema.nullable(),
};

export const apiCallerSchema = z
  .object({
    uid: z.string(),
    id: z.string(),
    displayName: z.string(),
    scopeId: z.string(),
    status: z.enum(['active', 'disabled']),
    expiresAt: timestampSchema.nullable(),
    ...accessFields,
  })
  .meta({ id: 'ApiCaller' });
export type ApiCaller = z.infer<typeof apiCallerSchema>;

export const callableApiSchema = z
  .object({
    id: z.string(),
    displayName: z.string(),
    audience: z.string(),
    project: z
      .string()
      .nullable()
      .describe('The `project` to ask for, where the account has the roles only in single projects.'),
    ...accessFields,
  })
  .meta({ id: 'CallableApi' });
export type CallableApi = z.infer<typeof callableApiSchema>;

export const unregisteredAudienceSchema = z
  .object({
    audience: z.string(),
    tokenCount: z.int(),
    lastTokenAt: timestampSchema,
    serviceAccountIds: z.array(z.string()).describe('Those that asked for it, the latest first.'),
  })
  .meta({ id: 'UnregisteredAudience' });
export type UnregisteredAudience = z.infer<typeof unregisteredAudienceSchema>;
