import { z } from 'zod';
import { deletedAccountSchema } from './accounts';
import { CREDENTIAL_STATUSES, KEY_TYPES } from './constants';
import { checkRule, federationFields, federationRuleSchema, keyInput } from './federation';
import { booleanOrWord, instant, line, offsetPageParameters, timestampSchema, wholeNumber } from './fields';

export const CREDENTIAL_TYPES = ['secret', 'publicKey', 'federation'] as const;

export type CredentialType = (typeof CREDENTIAL_TYPES)[number];

const statusSchema = z.enum(CREDENTIAL_STATUSES);

const common = {
  name: line(255, 0).default(''),
  expiresAt: instant.optional().describe("Within the policy's cap. The policy's default when left out."),
};

export const credentialRequests = {
  secret: z.strictObject({ type: z.literal('secret').optional(), ...common }),
  publicKey: z.strictObject({
    type: z.literal('publicKey'),
    ...common,
    publicKey: keyInput(32_768).describe(`PEM, a certificate or a JWK: ${KEY_TYPES}.`),
  }),
  federation: z
    .strictObject({
      type: z.literal('federation'),
      ...common,
      expiresAt: instant.nullish().describe("Within the policy's cap. Never, when left out."),
      ...federationFields,
    })
    .superRefine(checkRule, { when: ({ issues }) => issues.length === 0 }),
};

const [firstType, ...otherTypes] = CREDENTIAL_TYPES;

export const issueCredentialSchema = z.discriminatedUnion(
  'type',
  [credentialRequests[firstType], ...otherTypes.map((type) => credentialRequests[type])],
  {
    // Zod's types forget that a value which is no object comes here too.
    error: ({ code }: { code: string }) =>
      code === 'invalid_union' ? `Must be one of: ${CREDENTIAL_TYPES.join(', ')}.` : undefined,
  },
);

export type CredentialRequest<Type extends CredentialType = CredentialType> = z.output<
  (typeof credentialRequests)[Type]
>;

export const renameCredentialSchema = z.strictObject({ name: line(255, 0) });

export const rotateCredentialSchema = z.strictObject({
  overlapSeconds: wholeNumber(0, 30 * 24 * 3600).describe('How long the old one keeps working.'),
  expiresAt: instant.optional().describe('Of the successor.'),
});

export const listCredentialsSchema = z.strictObject({
  status: statusSchema.optional(),
  ...offsetPageParameters,
});

export const credentialSchema = z
  .object({
    id: z.string(),
    uid: z.uuid().describe('The same id in the form of a UUID. Paths take `id`.'),
    serviceAccountId: z.string().describe("The account's `id`."),
    type: z.enum(CREDENTIAL_TYPES),
    name: z.string(),
    status: statusSchema,
    maskedSecretValue: z.string().optional().describe('Of a secret.'),
    keyId: z.string().optional().describe('Of a public key: its RFC 7638 thumbprint.'),
    ...federationRuleSchema.partial().shape,
    createdBy: z.string(),
    createdByName: z.string(),
    createdAt: timestampSchema,
    expiresAt: timestampSchema.nullable(),
    revokedAt: timestampSchema.nullable(),
    leakedAt: timestampSchema.optional().describe('When it was reported as leaked, if it was.'),
    lastUsedAt: timestampSchema.nullable(),
    lastUsedIp: z.string().nullable(),
    successorId: z.string().nullable().describe('The credential that a rotation made from this one.'),
    selfLink: z.string(),
  })
  .meta({ id: 'Credential' });

export type Credential = z.infer<typeof credentialSchema>;

export const issuedCredentialSchema = credentialSchema
  .extend({
    clientId: z.string(),
    clientSecret: z.string().optional().describe('In this reply and never again.'),
  })
  .meta({ id: 'IssuedCredential' });

export type IssuedCredential = z.infer<typeof issuedCredentialSchema>;

export const revokeCredentialSchema = z.strictObject({
  leaked: booleanOrWord.default(false).describe('Records that it leaked, which raises a finding.'),
});

const pastedSecret = z.string().max(4096, 'Must be at most 4,096 characters.');

export const findSecretSchema = z.strictObject({
  secret: pastedSecret.describe('A secret, or its last four characters.'),
});

export const reportLeakSchema = z.object({ secret: z.string().describe('The secret that was found.') });

export const locatedCredentialSchema = credentialSchema
  .extend({ serviceAccountUid: z.string(), serviceAccountName: z.string() })
  .meta({ id: 'LocatedCredential' });

/** A credential in a list that spans accounts. */
export type LocatedCredential = z.infer<typeof locatedCredentialSchema>;

export const secretMatchesSchema = z.object({
  isExact: z.boolean().describe('Whether the whole secret was compared, and not only its end.'),
  credentials: z.array(locatedCredentialSchema),
  deletedAccounts: z
    .array(deletedAccountSchema)
    .describe('Those that had a secret with the same last four characters.'),
});

export type SecretMatches = z.infer<typeof secretMatchesSchema>;

export const rotationSchema = z
  .object({
    state: z
      .enum(['waiting', 'moving', 'quiet', 'ended'])
      .describe(
        'The successor is not in use yet; both are; only the successor is; the old one no longer works.',
      ),
    old: credentialSchema,
    successor: credentialSchema,
    days: z
      .array(z.object({ date: z.iso.date(), old: z.int(), successor: z.int() }))
      .describe('Tokens issued.'),
  })
  .meta({ id: 'Rotation' });

export type Rotation = z.infer<typeof rotationSchema>;
