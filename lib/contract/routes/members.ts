import { pageQuerySchema } from '../fields';
import * as schemas from '../members';
import { pageOf, type Routes } from './route';

export const memberRoutes = {
  'GET /me': { summary: 'Describe the caller', reply: schemas.callerSchema },
  'PATCH /me': {
    summary: 'Turn the digest on or off',
    body: schemas.updateCallerSchema,
    reply: schemas.callerSchema,
  },
  'GET /members': {
    summary: 'List members',
    query: schemas.listMembersSchema,
    reply: pageOf('members', schemas.memberSchema),
  },
  'POST /members': {
    summary: 'Invite a member',
    body: schemas.inviteMemberSchema,
    reply: schemas.memberSchema,
    status: 201,
  },
  'GET /members/{id}': { summary: 'Get a member', reply: schemas.memberSchema },
  'PATCH /members/{id}': {
    summary: 'Update a member',
    body: schemas.updateMemberSchema,
    reply: schemas.memberSchema,
  },
  'DELETE /members/{id}': { summary: 'Remove a member' },
  'GET /members/{id}/secrets': {
    summary: 'List the live secrets that a member has seen',
    query: pageQuerySchema,
    reply: schemas.knownSecretsSchema,
  },
  'POST /members/{id}/unlink': { summary: 'Let a member link again by email', reply: schemas.memberSchema },
} satisfies Routes;
