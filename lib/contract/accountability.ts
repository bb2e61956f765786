import { z } from 'zod';
import { sponsorSchema } from './accounts';
import { instant, text } from './fields';

export const reviewSchema = z.strictObject({ note: text(1024).default('') });

export const exportReviewsSchema = z
  .strictObject({
    from: instant.describe('At or after this time.'),
    to: instant.describe('Before this time.'),
  })
  .partial();

export const handOverSchema = z.strictObject({ sponsor: sponsorSchema });

export const reachSchema = z
  .object({
    nodes: z.array(
      z.object({
        id: z.string().describe("An account's `uid`, or a member's id. Others start with their type."),
        type: z.enum(['serviceAccount', 'member', 'group', 'role', 'api']),
        name: z.string(),
      }),
    ),
    edges: z.array(
      z.object({
        from: z.string(),
        to: z.string(),
        kind: z
          .enum(['credential', 'impersonation', 'issue', 'role', 'api'])
          .describe(
            'Made a live credential of; may impersonate; can issue a credential for; has the role; admits to the API.',
          ),
      }),
    ),
    hiddenCount: z.int().describe('Members, groups and accounts that the caller may not see.'),
    isTruncated: z.boolean().describe('Whether the walk stopped at its limit.'),
  })
  .meta({ id: 'Reach' });

export type ReachGraph = z.infer<typeof reachSchema>;
