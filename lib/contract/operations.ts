import { z } from 'zod';
import { ACTIONS } from './actions';
import { instant, line, pageParameters, timestampSchema } from './fields';
import { scopeIdSchema } from './projects';

const TARGET_TYPES = [
  'organization',
  'serviceAccount',
  'project',
  'role',
  'member',
  'group',
  'webhook',
  'api',
] as const;

export const principalSchema = z
  .object({ type: z.enum(['member', 'serviceAccount', 'system']), id: z.string(), name: z.string() })
  .meta({ id: 'Principal' });

const outcomeSchema = z.enum(['done', 'refused']);

const snapshotSchema = z.record(z.string(), z.unknown()).nullable();

export const operationSchema = z
  .object({
    id: z.string(),
    sequence: z.int().describe("Its place in the organization's chain, from 1."),
    action: z.enum(ACTIONS),
    outcome: outcomeSchema,
    reason: z.string().nullable().describe('Why it was refused, or the reason that the caller gave.'),
    createdAt: timestampSchema,
    actor: principalSchema,
    impersonator: principalSchema.nullable(),
    via: z.string(),
    address: z.string().nullable(),
    requestId: z.string().nullable(),
    target: z.object({ type: z.enum(TARGET_TYPES), id: z.string(), name: z.string() }),
    scopeId: z.string(),
    before: snapshotSchema,
    after: snapshotSchema.describe('For a refusal, what was asked for.'),
    mac: z.string().describe('Covers this entry and every one before it.'),
  })
  .meta({ id: 'Operation' });

export type Operation = z.infer<typeof operationSchema>;

const filtersSchema = z
  .strictObject({
    action: z.enum(ACTIONS),
    outcome: outcomeSchema,
    actorId: line(255).describe("A member's id, an account's uid, or `system`."),
    targetId: line(255).describe(
      "An account's uid, a member's or project's id, a role's slug or a group's name.",
    ),
    scopeId: scopeIdSchema,
    from: instant.describe('At or after this time.'),
    to: instant.describe('Before this time.'),
  })
  .partial();

export const listOperationsSchema = filtersSchema.extend(pageParameters);

export const exportOperationsSchema = filtersSchema.extend({
  format: z.enum(['csv', 'jsonl']).default('csv'),
});

export const verifyChainSchema = z.strictObject({
  head: z
    .string()
    .trim()
    .regex(
      /^[1-9]\d{0,14}:[0-9a-f]{64}$/,
      'Must be a head that Keyward showed: a number, a colon and 64 hex digits.',
    )
    .optional()
    .describe('An earlier head, kept elsewhere, that the chain must still contain.'),
});

export const chainSchema = z
  .object({ length: z.int(), head: z.string().describe("The newest entry's sequence and MAC.") })
  .meta({ id: 'Chain' });

export type Chain = z.infer<typeof chainSchema>;

export const verificationSchema = chainSchema
  .extend({
    intact: z.boolean(),
    problem: z.object({ sequence: z.int(), message: z.string() }).nullable().describe('The first bad entry.'),
  })
  .meta({ id: 'Verification' });

export type Verification = z.infer<typeof verificationSchema>;
