import { z } from 'zod';
import { timestampSchema } from './fields';

export const mailMessageSchema = z
  .object({
    id: z.string(),
    kind: z.enum(['invitation', 'finding', 'digest', 'test']),
    address: z.string(),
    status: z.enum(['pending', 'sent', 'failed']),
    attempts: z.int(),
    lastResult: z.string().nullable().describe('Why the last attempt failed.'),
    nextAttemptAt: timestampSchema.nullable(),
    createdAt: timestampSchema,
  })
  .meta({ id: 'MailMessage' });

export type MailMessage = z.infer<typeof mailMessageSchema>;
