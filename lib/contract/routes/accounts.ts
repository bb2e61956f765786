import { z } from 'zod';
import * as schemas from '../accounts';
import { pageQuerySchema } from '../fields';
import { operationSchema } from '../operations';
import { waysInQuerySchema, waysInSchema } from '../ways-in';
import { pageOf, type Routes } from './route';

export const accountRoutes = {
  'GET /service-accounts': {
    summary: 'List service accounts',
    query: schemas.listAccountsSchema,
    reply: pageOf('serviceAccounts', schemas.accountSchema, { takesOffset: true }),
  },
  'POST /service-accounts': {
    summary: 'Create a service account',
    body: schemas.createAccountSchema,
    reply: schemas.accountSchema,
    status: 201,
  },
  'GET /service-accounts/{id}': { summary: 'Get a service account', reply: schemas.accountSchema },
  'PATCH /service-accounts/{id}': {
    summary: 'Update a service account',
    body: schemas.updateAccountSchema,
    reply: schemas.accountSchema,
    conditional: true,
  },
  'DELETE /service-accounts/{id}': { summary: 'Delete a service account', conditional: true },
  'GET /deleted-service-accounts': {
    summary: 'List the deleted accounts that can be restored',
    query: pageQuerySchema,
    reply: pageOf('serviceAccounts', schemas.deletedAccountSchema),
  },
  'POST /service-accounts/{id}/restore': {
    summary: 'Restore a deleted account',
    body: schemas.restoreAccountSchema,
    reply: schemas.accountSchema,
  },
  'GET /service-accounts/{id}/capabilities': {
    summary: 'Get what the caller may do to an account',
    reply: schemas.capabilitiesSchema,
  },
  'GET /service-accounts/{id}/ways-in': {
    summary: 'List the credentials and token creators added by people who lack given roles',
    query: waysInQuerySchema,
    reply: waysInSchema,
  },
  'GET /service-accounts/{id}/operations': {
    summary: 'List the history of an account',
    query: pageQuerySchema,
    reply: pageOf('operations', operationSchema),
  },
  'GET /service-accounts/{id}/project-roles': {
    summary: 'List the project roles of an organization account',
    query: pageQuerySchema,
    reply: pageOf('projectRoles', schemas.projectRolesSchema),
  },
  'GET /service-accounts/{id}/project-roles/{projectId}': {
    summary: 'Get the roles of an organization account in a project',
    reply: z.object({ ...schemas.projectRolesSchema.shape, etag: schemas.accountSchema.shape.etag }),
  },
  'PUT /service-accounts/{id}/project-roles/{projectId}': {
    summary: 'Set the roles of an organization account in a project',
    body: schemas.setProjectRolesSchema,
    reply: schemas.projectRolesSchema,
    conditional: true,
  },
  'DELETE /service-accounts/{id}/project-roles/{projectId}': {
    summary: 'Remove the roles of an organization account in a project',
    conditional: true,
  },
  'GET /service-accounts/{id}/effective-roles': {
    summary: 'List the roles and permissions of an account in each scope',
    query: pageQuerySchema,
    reply: pageOf('scopes', schemas.effectiveRolesSchema),
  },
  'POST /bulk-changes': {
    summary: 'Disable or enable or delete many accounts',
    body: schemas.bulkChangeSchema,
    reply: z.object({ results: z.array(schemas.bulkResultSchema) }),
    runs: 'inSteps',
  },
  'GET /inventory': {
    summary: 'Export service accounts',
    query: schemas.accountFiltersSchema,
    produces: ['text/csv'],
  },
} satisfies Routes;
