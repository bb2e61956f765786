import { applySchema, exportConfigSchema, planSchema } from '../config';
import { CONFIG_LIMITS } from '../constants';
import type { Routes } from './route';

export const configRoutes = {
  'POST /apply': {
    summary: 'Plan or apply a configuration file',
    body: applySchema,
    reply: planSchema,
    // A dry run must be able to roll back by itself.
    runs: 'inSteps',
    bodyLimits: CONFIG_LIMITS,
  },
  'GET /config': {
    summary: 'Export the configuration',
    query: exportConfigSchema,
    produces: ['application/json'],
  },
} satisfies Routes;
