import { z } from 'zod';
import { FINDING_KINDS, SEVERITIES } from './constants';
import { booleanOrWord, instant, line, pageParameters, timestampSchema } from './fields';
import { dayOfUseSchema } from './usage';

/** About whoever made a credential or a binding. */
export const MAKER_FINDING_KINDS: Finding['kind'][] = ['issuer_departed', 'issuer_underprivileged'];

/** In days. A credential is counted under the first that its expiry falls within. */
export const EXPIRY_HORIZONS = [1, 7, 14, 30, 90] as const;

export const MAX_SNOOZE_DAYS = 366;

export const findingSchema = z
  .object({
    id: z.string(),
    kind: z.enum(FINDING_KINDS),
    severity: z.enum(SEVERITIES),
    serviceAccountId: z.string(),
    serviceAccountUid: z.string(),
    serviceAccountName: z.string(),
    scopeId: z.string(),
    credentialId: z.string().nullable(),
    role: z.string().optional().describe('Of `role_unused`.'),
    message: z.string(),
    messageTime: timestampSchema.nullable().describe('The moment whose date the message gives, in UTC.'),
    action: z
      .enum([
        'rotate',
        'revoke',
        'issue',
        'unshare',
        'disable',
        'delete',
        'inspect',
        'review',
        'sponsor',
        'unbind',
      ])
      .describe('What settles it. The first three are done to credentials, and the rest to the account.'),
    since: timestampSchema,
    snooze: z.object({ until: timestampSchema, reason: z.string(), byName: z.string() }).nullable(),
  })
  .meta({ id: 'Finding' });

export type Finding = z.infer<typeof findingSchema>;

export const listFindingsSchema = z.strictObject({
  kind: z.enum(FINDING_KINDS).optional(),
  severity: z.enum(SEVERITIES).optional(),
  serviceAccountId: line(255).optional().describe("An account's id or uid."),
  snoozed: booleanOrWord.default(false).describe('Lists those that are snoozed in place of the rest.'),
  ...pageParameters,
});

export const snoozeSchema = z.strictObject({
  reason: line(500),
  until: instant
    .optional()
    .describe(
      `Within ${MAX_SNOOZE_DAYS} days. In 30 days, when left out. It ends sooner if the finding gets worse.`,
    ),
});

/** An object and not a record, so that the OpenAPI document names each property. */
function countsOf<Name extends string>(names: readonly Name[]): z.ZodObject<Record<Name, z.ZodInt>> {
  return z.object(Object.fromEntries(names.map((name) => [name, z.int()])) as Record<Name, z.ZodInt>);
}

export const overviewSchema = z
  .object({
    serviceAccountCount: z.int(),
    days: z.array(dayOfUseSchema),
    credentialsByExpiry: z
      .array(
        z.object({
          within: z.string().describe('A number of days such as `7d`, `later`, or `never`.'),
          count: z.int(),
        }),
      )
      .describe('Active credentials, each counted once.'),
    findingsBySeverity: countsOf(SEVERITIES),
    findingsByKind: countsOf(FINDING_KINDS),
    snoozedFindingCount: z.int(),
    firstSteps: z
      .object({
        sso: z.boolean(),
        api: z.boolean(),
        account: z.boolean(),
        token: z.boolean(),
        call: z.boolean(),
      })
      .nullable()
      .describe('For an owner of a new organization, until all are done.'),
    isCatchingUp: z.boolean().describe('Whether some accounts are still to be reviewed after a wide change.'),
  })
  .meta({ id: 'Overview' });

export type Overview = z.infer<typeof overviewSchema>;
