import { z } from 'zod';
import { line, text, wholeNumber } from './fields';
import { MAX_TOKEN_SECONDS } from './policy';
import { scopeIdSchema } from './projects';

export const impersonateSchema = z
  .strictObject({
    resource: line(500).describe(
      "The token's audience. The account's default API, or else Keyward, when left out.",
    ),
    audience: line(500).describe('The same as `resource`.'),
    expiresIn: wholeNumber(1, MAX_TOKEN_SECONDS).describe('A shorter lifetime, in seconds.'),
    scope: line(5100).describe('Keeps only these roles and permissions, separated by spaces.'),
    project: scopeIdSchema.describe("Narrows an organization account's token to one project."),
  })
  .partial();

/** RFC 6749, section 5.1. */
export const tokenReplySchema = z
  .object({
    access_token: z.string(),
    token_type: z.literal('Bearer'),
    expires_in: z.int(),
    scope: z.string(),
  })
  .meta({ id: 'Token' });

export type TokenReply = z.infer<typeof tokenReplySchema>;

const objectSchema = z.record(z.string(), z.unknown());

export const previewTokenSchema = impersonateSchema.pick({ audience: true, scope: true, project: true });

export const tokenPreviewSchema = z
  .object({
    token: z.object({ header: objectSchema, claims: objectSchema, length: z.int() }).nullable(),
    refusal: z
      .object({ error: z.string(), message: z.string() })
      .nullable()
      .describe('What the token endpoint would answer in place of a token.'),
  })
  .meta({ id: 'TokenPreview' });
export type TokenPreview = z.infer<typeof tokenPreviewSchema>;

export const inspectTokenSchema = z.strictObject({
  token: text(200_000, 1).describe('An access token. It is neither logged nor stored.'),
});

/** Why a token is not live. */
export const TOKEN_FAULTS = {
  malformed: 'This is not a whole JWT. It may have been cut short.',
  other_issuer: 'This organization did not issue it.',
  unknown_credential: 'Its account was deleted, or Keyward never issued it.',
  unknown_key: 'The key that its header names is not published. An emergency rotation may have ended it.',
  bad_signature: 'Its signature does not verify. It was changed after it was issued.',
  expired: 'It has expired.',
  revoked: 'The token was revoked.',
  credential_revoked: 'The credential that it was issued for was revoked.',
  account_disabled: 'Its account is disabled.',
  account_expired: 'Its account has expired.',
  account_interrupted:
    'Its account was disabled, or expired, after it was issued. Enabling an account revives no token.',
  impersonation_ended: 'It was got by impersonation, and the binding or the sign-in behind that has ended.',
  no_role: "It has none of the API's roles that its account still has.",
  hidden: 'It is not live. Someone who may read its account can see why.',
} as const;
export type TokenFault = keyof typeof TOKEN_FAULTS;

export const inspectionSchema = z
  .object({
    header: objectSchema.nullable(),
    claims: objectSchema.nullable().describe('As the token has them, whether or not they are true.'),
    length: z.int(),
    fault: z.object({ code: z.string(), message: z.string() }).nullable().describe('Null when it is live.'),
    current: z
      .object({ roles: z.array(z.string()), permissions: z.array(z.string()), apiId: z.string().nullable() })
      .nullable()
      .describe('What a live token is good for now. Null if the caller may not read its account.'),
  })
  .meta({ id: 'TokenInspection' });
export type Inspection = z.infer<typeof inspectionSchema>;
