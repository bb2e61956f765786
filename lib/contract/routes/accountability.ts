import { z } from 'zod';
import * as schemas from '../accountability';
import { pageQuerySchema } from '../fields';
import { mailMessageSchema } from '../mail';
import { operationSchema } from '../operations';
import { pageOf, type Routes } from './route';

export const accountabilityRoutes = {
  'POST /service-accounts/{id}/reviews': {
    summary: 'Confirm the access of an account',
    body: schemas.reviewSchema,
    reply: operationSchema,
    status: 201,
    conditional: true,
  },
  'GET /reviews/export': {
    summary: 'Export the evidence of reviews',
    query: schemas.exportReviewsSchema,
    produces: ['text/csv'],
  },
  'GET /service-accounts/{id}/reach': { summary: 'Get the reach of an account', reply: schemas.reachSchema },
  'GET /members/{id}/reach': { summary: 'Get the reach of a member', reply: schemas.reachSchema },
  'POST /members/{id}/hand-over': {
    summary: 'Hand over the accounts that a member sponsors',
    body: schemas.handOverSchema,
    reply: z.object({ count: z.int() }),
    runs: 'inSteps',
  },
  'GET /mail': { summary: 'List mail', query: pageQuerySchema, reply: pageOf('messages', mailMessageSchema) },
  'POST /mail/test': { summary: 'Send a test mail to the caller', reply: mailMessageSchema, runs: 'inSteps' },
} satisfies Routes;
