import type { Key } from '@/lib/accounts/credentials/keys';
import type { AccessBinding } from '@/lib/contract/access-bindings';
import type { Account } from '@/lib/contract/accounts';
import type { Action } from '@/lib/contract/actions';
import type { Operation } from '@/lib/contract/operations';
import { hasPassed } from '@/lib/contract/time';
import { now } from '@/lib/platform/runtime';
import { PERMISSION_DENIED } from './errors';
import type { Json } from './messages';

export function presentAccount(account: Account, at = now()): Json {
  const { uid, scopeId, createdAt, id, description, labels, lastAuthenticatedAt, status, expiresAt } =
    account;
  const hasExpired = hasPassed(expiresAt === null ? null : Date.parse(expiresAt), at);
  return {
    id: uid,
    folderId: scopeId,
    createdAt,
    name: id,
    description,
    labels,
    lastAuthenticatedAt,
    status: status === 'active' && !hasExpired ? 'ACTIVE' : 'SUSPENDED',
    expiresAt,
  };
}

export function presentBinding({
  roleId,
  subject: { type, id, alias = 'federatedUser', email },
}: AccessBinding): Json {
  return { roleId, subject: { id: email ?? id, type: type === 'member' ? alias : type } };
}

export function presentKey({
  id,
  serviceAccountUid,
  createdAt,
  name,
  bits,
  publicKey,
  lastUsedAt,
}: Key): Json {
  return {
    id,
    serviceAccountId: serviceAccountUid,
    createdAt,
    description: name,
    keyAlgorithm: bits === 2048 || bits === 4096 ? `RSA_${bits}` : undefined,
    publicKey,
    lastUsedAt,
  };
}

const any = (type: string, fields: Json = {}): Json => ({
  '@type': `type.googleapis.com/${type}`,
  ...fields,
});
const IAM = 'yandex.cloud.iam.v1';
const ACCESS = 'yandex.cloud.access';
const empty = (): Json => any('google.protobuf.Empty');

interface Kind {
  description: string;
  metadata: (operation: Operation) => Json;
  response: (operation: Operation) => Json;
}

function accountKind(
  verb: string,
  response: Kind['response'] = () => any(`${IAM}.${verb}ServiceAccountResponse`),
): Kind {
  return {
    description: `${verb} service account`,
    metadata: ({ target }) => any(`${IAM}.${verb}ServiceAccountMetadata`, { serviceAccountId: target.id }),
    response,
  };
}

function bindingKind(verb: string): Kind {
  const deltas = (action: string, snapshot: Operation['after']): Json[] =>
    (snapshot?.accessBindings as AccessBinding[]).map((binding) => ({
      action,
      accessBinding: presentBinding(binding),
    }));
  return {
    description: `${verb} access bindings`,
    metadata: ({ target }) => any(`${ACCESS}.${verb}AccessBindingsMetadata`, { resourceId: target.id }),
    response: ({ before, after }) =>
      any(`${ACCESS}.AccessBindingsOperationResult`, {
        effectiveDeltas: [...deltas('REMOVE', before), ...deltas('ADD', after)],
      }),
  };
}

const accountAfter: Kind['response'] = ({ after, createdAt }) =>
  any(`${IAM}.ServiceAccount`, presentAccount(after as Account, Date.parse(createdAt)));

function keyKind(verb: string, response: Kind['response']): Kind {
  return {
    description: `${verb} key`,
    metadata: ({ before }) => any(`${IAM}.${verb}KeyMetadata`, { keyId: before?.id }),
    response,
  };
}

/** Of the operations on a credential that is a key. */
const KEY_KINDS: Partial<Record<Action, Kind>> = {
  'credential.rename': keyKind('Update', ({ after }) =>
    any(`${IAM}.Key`, presentKey(after as unknown as Key)),
  ),
  'credential.revoke': keyKind('Delete', empty),
};

const KINDS: Partial<Record<Action, Kind>> = {
  'account.create': accountKind('Create', accountAfter),
  'account.update': accountKind('Update', accountAfter),
  'account.delete': accountKind('Delete', empty),
  'account.disable': accountKind('Suspend'),
  'account.enable': accountKind('Reactivate'),
  'account.access-bindings.set': bindingKind('Set'),
  'account.access-bindings.update': bindingKind('Update'),
};

/** Every operation is done by the time it is returned. One that this API has no type for keeps Keyward's name. */
export function presentOperation(operation: Operation): Json {
  const { id, action, createdAt, actor, before, outcome, reason } = operation;
  const kind = (before?.type === 'publicKey' ? KEY_KINDS : KINDS)[action];
  return {
    id,
    description: kind?.description ?? action,
    createdAt,
    createdBy: actor.id,
    modifiedAt: createdAt,
    done: true,
    metadata: kind?.metadata(operation),
    ...(outcome === 'refused'
      ? { error: { code: PERMISSION_DENIED, message: reason } }
      : { response: (kind?.response ?? empty)(operation) }),
  };
}
