import * as schemas from '../credentials';
import { pageOf, type Routes } from './route';

export const credentialRoutes = {
  'GET /service-accounts/{id}/credentials': {
    summary: 'List credentials',
    query: schemas.listCredentialsSchema,
    reply: pageOf('credentials', schemas.credentialSchema, { takesOffset: true }),
  },
  'POST /service-accounts/{id}/credentials': {
    summary: 'Issue a credential',
    body: schemas.issueCredentialSchema,
    reply: schemas.issuedCredentialSchema,
    status: 201,
    conditional: true,
  },
  'GET /service-accounts/{id}/credentials/{credentialId}': {
    summary: 'Get a credential',
    reply: schemas.credentialSchema,
  },
  'PATCH /service-accounts/{id}/credentials/{credentialId}': {
    summary: 'Rename a credential',
    body: schemas.renameCredentialSchema,
    reply: schemas.credentialSchema,
  },
  'DELETE /service-accounts/{id}/credentials/{credentialId}': {
    summary: 'Revoke a credential',
    query: schemas.revokeCredentialSchema,
    conditional: true,
  },
  'POST /service-accounts/{id}/credentials/{credentialId}/rotate': {
    summary: 'Rotate a secret',
    body: schemas.rotateCredentialSchema,
    reply: schemas.issuedCredentialSchema,
    status: 201,
    conditional: true,
  },
  'GET /service-accounts/{id}/credentials/{credentialId}/rotation': {
    summary: 'Get the progress of a rotation',
    reply: schemas.rotationSchema,
  },
  'POST /secret-searches': {
    summary: 'Find the account that a secret belongs to',
    body: schemas.findSecretSchema,
    reply: schemas.secretMatchesSchema,
    runs: 'withoutEffect',
  },
  'POST /leaked-secrets': {
    summary: 'Report a leaked secret',
    body: schemas.reportLeakSchema,
    isPublic: true,
  },
} satisfies Routes;
