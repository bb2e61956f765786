import * as schemas from '../roles';
import { pageOf, type Routes } from './route';

export const roleRoutes = {
  'GET /roles': {
    summary: 'List roles',
    query: schemas.listRolesSchema,
    reply: pageOf('roles', schemas.roleSchema),
  },
  'POST /roles': {
    summary: 'Create a role',
    body: schemas.createRoleSchema,
    reply: schemas.roleSchema,
    status: 201,
  },
  'GET /roles/{slug}': { summary: 'Get a role', reply: schemas.roleSchema },
  'PATCH /roles/{slug}': {
    summary: 'Update a role',
    body: schemas.updateRoleSchema,
    reply: schemas.roleSchema,
  },
  'DELETE /roles/{slug}': { summary: 'Delete a role' },
  'GET /role-bindings': {
    summary: 'List role bindings',
    query: schemas.listRoleBindingsSchema,
    reply: pageOf('roleBindings', schemas.roleBindingSchema),
  },
  'PUT /role-bindings': {
    summary: 'Set the roles of a member or a group in one scope',
    body: schemas.setRoleBindingSchema,
    reply: schemas.roleBindingSchema,
  },
} satisfies Routes;
