import type { Origin } from '@/lib/core/actor';
import { actorForHeaders, type HeaderReader } from '../authenticate';
import * as bindings from './access-bindings';
import * as accounts from './accounts';
import type { Call } from './call';
import * as endpoints from './endpoints';
import * as keys from './keys';
import type { Json } from './messages';
import * as operations from './operations';
import * as tokens from './tokens';

export interface Method {
  service: string;
  name: string;
  /** Its place in REST. A name in braces is a field of the request. */
  verb: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  path: string;
  /** `readRequest` is called once the caller is known, so that a stranger learns nothing from a refusal. */
  answer: (header: HeaderReader, origin: Origin, readRequest: () => Json) => Promise<Json>;
}

function authenticated(handle: (call: Call) => Promise<Json>): Method['answer'] {
  return async (header, origin, readRequest) => {
    const actor = await actorForHeaders(header, origin);
    return handle({ actor, request: readRequest(), idempotencyKey: header('idempotency-key') });
  };
}

/** Needs no bearer token, and ignores one. */
function open(handle: (request: Json, origin: Origin) => Json | Promise<Json>): Method['answer'] {
  return async (_header, origin, readRequest) => handle(readRequest(), origin);
}

type Row = [name: string, verb: Method['verb'], path: string, answer: Method['answer']];

function service(name: string, base: string, rows: Row[]): Method[] {
  return rows.map(([method, verb, path, answer]) => ({
    service: `yandex.cloud.${name}`,
    name: method,
    verb,
    path: base + path,
    answer,
  }));
}

/** One table for both transports. */
export const METHODS: Method[] = [
  ...service('iam.v1.ServiceAccountService', '/iam/v1/serviceAccounts', [
    ['Get', 'GET', '/{serviceAccountId}', authenticated(accounts.get)],
    ['List', 'GET', '', authenticated(accounts.list)],
    ['Create', 'POST', '', authenticated(accounts.create)],
    ['Update', 'PATCH', '/{serviceAccountId}', authenticated(accounts.update)],
    ['Delete', 'DELETE', '/{serviceAccountId}', authenticated(accounts.remove)],
    ['Suspend', 'POST', '/{serviceAccountId}:suspend', authenticated(accounts.suspend)],
    ['Reactivate', 'POST', '/{serviceAccountId}:reactivate', authenticated(accounts.reactivate)],
    ['ListAccessBindings', 'GET', '/{resourceId}:listAccessBindings', authenticated(bindings.list)],
    ['SetAccessBindings', 'POST', '/{resourceId}:setAccessBindings', authenticated(bindings.set)],
    ['UpdateAccessBindings', 'POST', '/{resourceId}:updateAccessBindings', authenticated(bindings.update)],
    ['ListOperations', 'GET', '/{serviceAccountId}/operations', authenticated(accounts.listOperations)],
  ]),
  ...service('iam.v1.KeyService', '/iam/v1/keys', [
    ['Get', 'GET', '/{keyId}', authenticated(keys.get)],
    ['List', 'GET', '', authenticated(keys.list)],
    ['Create', 'POST', '', authenticated(keys.create)],
    ['Update', 'PATCH', '/{keyId}', authenticated(keys.update)],
    ['Delete', 'DELETE', '/{keyId}', authenticated(keys.remove)],
    ['ListOperations', 'GET', '/{keyId}/operations', authenticated(keys.listOperations)],
  ]),
  ...service('iam.v1.IamTokenService', '/iam/v1/tokens', [
    ['Create', 'POST', '', open(tokens.create)],
    ['CreateForServiceAccount', 'POST', ':createForServiceAccount', authenticated(tokens.createForAccount)],
    ['Revoke', 'POST', ':revoke', authenticated(tokens.revoke)],
  ]),
  ...service('operation.OperationService', '/operations', [
    ['Get', 'GET', '/{operationId}', authenticated(operations.get)],
    // Every operation is done by the time anyone knows its id, and the reply says so.
    ['Cancel', 'GET', '/{operationId}:cancel', authenticated(operations.get)],
  ]),
  ...service('endpoint.ApiEndpointService', '/endpoints', [
    ['Get', 'GET', '/{apiEndpointId}', open(endpoints.get)],
    ['List', 'GET', '', open(endpoints.list)],
  ]),
];
