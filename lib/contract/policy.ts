import { z } from 'zod';
import { TEN_YEARS_IN_HOURS, TOKEN_ALGORITHMS } from './constants';
import { booleanOrWord, numberOrDigits, pageParameters, wholeNumber } from './fields';
export const MAX_TOKEN_SECONDS = 43_200;

export const policySchema = z
  .strictObject({
    defaultCredentialHours: wholeNumber(1, TEN_YEARS_IN_HOURS),
    maxCredentialHours: wholeNumber(1, TEN_YEARS_IN_HOURS),
    accessTokenSeconds: wholeNumber(1, MAX_TOKEN_SECONDS),
    allowOrganizationScope: z.boolean(),
    allowClientSecrets: z.boolean(),
    tokenAlgorithm: z.enum(TOKEN_ALGORITHMS),
    requireRegisteredApis: z
      .boolean()
      .describe("Whether a token's audience must be a registered API, or Keyward."),
    reviewDays: wholeNumber(1, 3660)
      .nullable()
      .describe('How often each account must be reviewed. Null for never.'),
    requireSponsor: z.boolean().describe('Whether an account with no sponsor is a finding.'),
    sendMail: z.boolean().describe('Whether members get mail, where the installation can send it.'),
  })
  .meta({ id: 'Policy' });

export type Policy = z.infer<typeof policySchema>;

const DEFAULT_POLICY: Policy = {
  defaultCredentialHours: 2160,
  maxCredentialHours: 8766,
  accessTokenSeconds: 900,
  allowOrganizationScope: true,
  allowClientSecrets: true,
  tokenAlgorithm: 'ES256',
  requireRegisteredApis: false,
  reviewDays: null,
  requireSponsor: false,
  sendMail: true,
};

/** An organization stores only what its owner has set, so a field added later takes its default. */
export function policyOf(org: { policy: Partial<Policy> }): Policy {
  return { ...DEFAULT_POLICY, ...org.policy };
}

export const updatePolicySchema = z.strictObject(policySchema.shape).partial();

/** The fields that something which already exists can fall outside of. Each defaults to the policy's own. */
export const listViolationsSchema = z.strictObject({
  maxCredentialHours: numberOrDigits(1, TEN_YEARS_IN_HOURS).optional(),
  allowOrganizationScope: booleanOrWord.optional(),
  allowClientSecrets: booleanOrWord.optional(),
  ...pageParameters,
});

export const violationSchema = z
  .object({
    serviceAccountId: z.string(),
    uid: z.string(),
    displayName: z.string(),
    messages: z.array(z.string()),
  })
  .meta({ id: 'PolicyViolation' });

export type Violation = z.infer<typeof violationSchema>;
