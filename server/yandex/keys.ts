import { generateKey, getKey, listKeys } from '@/lib/accounts/credentials/keys';
import { renameCredential } from '@/lib/accounts/credentials/rename';
import { revokeCredential } from '@/lib/accounts/credentials/revoke';
import { widePageQuerySchema } from '@/lib/contract/fields';
import type { Actor } from '@/lib/core/actor';
import { listCredentialOperations } from '@/lib/core/audit/history';
import { onceInSteps } from '@/lib/core/audit/once';
import { invalid } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import type { PageRequest } from '@/lib/platform/paging';
import { operationOf, type Call } from './call';
import type { Json } from './messages';
import { presentKey, presentOperation } from './present';
import * as requests from './requests';

const pageIn = (request: Json): PageRequest =>
  parseInput(widePageQuerySchema, parseInput(requests.pageRequest, request));

/** A request that names no account is about the caller's own. */
function accountOf({ principal }: Actor, given: string | undefined): string {
  if (given !== undefined) return requests.uidOf(given);
  if (principal.type !== 'serviceAccount')
    throw invalid('serviceAccountId', 'Is required, since only a service account has keys.');
  return principal.id;
}

export async function get({ actor, request }: Call): Promise<Json> {
  return presentKey(await getKey(actor, parseInput(requests.aboutKey, request).keyId));
}

export async function list({ actor, request }: Call): Promise<Json> {
  const { serviceAccountId } = parseInput(requests.listKeysRequest, request);
  const { keys, ...next } = await listKeys(actor, accountOf(actor, serviceAccountId), pageIn(request));
  return { keys: keys.map(presentKey), ...next };
}

export async function create({ actor, request, idempotencyKey }: Call): Promise<Json> {
  const { serviceAccountId, description, keyAlgorithm } = parseInput(requests.createKeyRequest, request);
  const uid = accountOf(actor, serviceAccountId);
  const { privateKey, ...key } = await onceInSteps(
    actor,
    { key: idempotencyKey, call: `CreateKey ${uid}`, request },
    (inner) =>
      generateKey(inner, uid, { name: description, bits: keyAlgorithm === 'RSA_4096' ? 4096 : 2048 }),
  );
  return { key: presentKey(key), privateKey };
}

export function update(call: Call): Promise<Json> {
  const { keyId, description } = parseInput(requests.updateKeyRequest, call.request);
  return operationOf(call, `UpdateKey ${keyId}`, async (actor) => {
    const { serviceAccountUid } = await getKey(actor, keyId);
    return renameCredential(actor, serviceAccountUid, keyId, { name: description });
  });
}

export function remove(call: Call): Promise<Json> {
  const { keyId } = parseInput(requests.aboutKey, call.request);
  return operationOf(call, `DeleteKey ${keyId}`, async (actor) =>
    revokeCredential(actor, (await getKey(actor, keyId)).serviceAccountUid, keyId),
  );
}

export async function listOperations({ actor, request }: Call): Promise<Json> {
  const { id, serviceAccountUid } = await getKey(actor, parseInput(requests.aboutKey, request).keyId);
  const { operations, ...next } = await listCredentialOperations(
    actor,
    serviceAccountUid,
    id,
    pageIn(request),
  );
  return { operations: operations.map(presentOperation), ...next };
}
