'use server';

import type { ActionReply, ActionResult } from '@/components/data/action-result';
import { runAction } from '@/components/data/run-action';
import { findSecret } from '@/lib/accounts/credentials/leaks';
import { renameCredential } from '@/lib/accounts/credentials/rename';
import { revokeCredential } from '@/lib/accounts/credentials/revoke';
import { rotateCredential } from '@/lib/accounts/credentials/rotate';
import type { Body, Query } from '@/lib/contract/routes';

export async function rotateCredentialAction(
  uid: string,
  id: string,
  input: Body<'POST /service-accounts/{id}/credentials/{credentialId}/rotate'>,
): ActionReply<'POST /service-accounts/{id}/credentials/{credentialId}/rotate'> {
  return runAction((actor) => rotateCredential(actor, uid, id, input));
}

export async function renameCredentialAction(
  uid: string,
  id: string,
  input: Body<'PATCH /service-accounts/{id}/credentials/{credentialId}'>,
): ActionReply<'PATCH /service-accounts/{id}/credentials/{credentialId}'> {
  return runAction((actor) => renameCredential(actor, uid, id, input));
}

export async function revokeCredentialAction(
  uid: string,
  id: string,
  options: Query<'DELETE /service-accounts/{id}/credentials/{credentialId}'>,
): Promise<ActionResult<void>> {
  return runAction((actor) => revokeCredential(actor, uid, id, options));
}

/** An action though it only reads, since a query would put the secret in a URL. */
export async function findSecretAction(
  input: Body<'POST /secret-searches'>,
): ActionReply<'POST /secret-searches'> {
  return runAction((actor) => findSecret(actor, input));
}
