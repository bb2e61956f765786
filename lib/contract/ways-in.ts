import { z } from 'zod';
import { line, setOf, timestampSchema } from './fields';
import { scopeIdSchema } from './projects';
import { roleListSchema } from './roles';

export const MAX_WAYS_IN = 1000;

export const waysInQuerySchema = z.strictObject({
  roles: z
    .preprocess(
      (roles: string | string[]) => (typeof roles === 'string' ? roles.split(',') : roles),
      roleListSchema,
    )
    .optional()
    .describe('The roles about to be added, separated by commas. Required unless `tokenCreator` is given.'),
  projectId: scopeIdSchema.optional().describe('For roles of an organization account in one project.'),
  tokenCreator: line(255)
    .optional()
    .describe('An account that is about to become a token creator on this one.'),
});

export const wayInIdsSchema = z.object({ revoking: setOf(line(24), MAX_WAYS_IN) });

const wayInSchema = z
  .object({
    kind: z.enum(['credential', 'tokenCreator']),
    id: z.string().describe('Of the credential or the access binding.'),
    name: z.string(),
    serviceAccountId: z.string().describe('Its account: this one, or one that can impersonate it.'),
    canRevoke: z.boolean(),
    createdByName: z.string(),
    createdAt: timestampSchema,
    missingRoles: z.array(z.string()).describe('The roles that its creator lacks.'),
  })
  .meta({ id: 'WayIn' });
export type WayIn = z.infer<typeof wayInSchema>;

export const waysInSchema = z.object({
  waysIn: z.array(wayInSchema),
  unlistedCount: z
    .int()
    .describe(`Those on accounts that the caller may not read, and any past the first ${MAX_WAYS_IN}.`),
});
export type WaysInList = z.infer<typeof waysInSchema>;
