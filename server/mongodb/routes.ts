import * as handle from './handlers';
import type { Handler, Route } from './route';
import * as scopes from './scopes';

export const CLOUD_MANAGER_BASE = '/api/public/v1.0';
export const ATLAS_BASE = '/api/atlas/v2';

type Row = [method: Route['method'], path: string, handler: Handler];

const IN_BOTH: Row[] = [
  ['GET', '', { page: handle.list }],
  ['POST', '', { entity: handle.create, status: 201 }],
  ['GET', '/{clientId}', { entity: handle.get }],
  ['PATCH', '/{clientId}', { entity: handle.update }],
  ['DELETE', '/{clientId}', { empty: handle.remove }],
  ['POST', '/{clientId}/secrets', { entity: handle.createSecret, status: 201 }],
  ['DELETE', '/{clientId}/secrets/{secretId}', { empty: handle.deleteSecret }],
  ['GET', '/{clientId}/accessList', { page: handle.listEntries }],
  ['POST', '/{clientId}/accessList', { page: handle.addEntries }],
  ['DELETE', '/{clientId}/accessList/{ipAddress}', { empty: handle.deleteEntry }],
];

function under(scope: Route['scope'], prefix: string, rows: Row[]): Route[] {
  return rows.map(([method, path, handler]) => ({ method, path: prefix + path, scope, ...handler }));
}

/** Each is served under both base paths. */
export const MONGODB_ROUTES: Route[] = [
  ...under('project', '/groups', [
    ['GET', '', { page: scopes.listGroups }],
    ['GET', '/{scopeId}', { entity: scopes.getGroup }],
  ]),
  ...under('organization', '/orgs', [
    ['GET', '', { page: scopes.listOrgs }],
    ['GET', '/{scopeId}', { entity: scopes.getOrg }],
  ]),
  ...under('project', '/groups/{scopeId}/serviceAccounts', [
    ...IN_BOTH,
    ['POST', '/{clientId}:invite', { entity: handle.invite }],
  ]),
  ...under('organization', '/orgs/{scopeId}/serviceAccounts', [
    ...IN_BOTH,
    ['GET', '/{clientId}/groups', { page: handle.listGroups }],
  ]),
];
