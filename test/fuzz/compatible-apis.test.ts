import { expect, it } from 'vitest';
import { DAY } from '@/lib/contract/time';
import { ATLAS_BASE, MONGODB_ROUTES } from '@/server/mongodb/routes';
import { METHODS } from '@/server/yandex/methods';
import { grantTokenCreator, keyHolder } from '@/test/support/assertions';
import { apiClient, ok, tokenFor } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { NEW_ACCOUNT } from '@/test/support/mongodb';
import { createTenant } from '@/test/support/tenant';
import { grpcSettings } from '@/test/support/yandex/client';
import { jwtOf } from '@/test/support/yandex/key-file';
import { fuzz } from './probe';

useInstance(await grpcSettings());

const ADDRESS = '192.0.2.1';

async function createOwner() {
  const org = await createTenant();
  return { org, headers: { authorization: `Bearer ${await tokenFor(org.root)}` } };
}

it("answers bad input to Yandex Cloud's REST routes with no failure", async () => {
  const { org, headers } = await createOwner();
  const accessBinding = {
    roleId: 'viewer',
    subject: { type: 'serviceAccount', id: (await org.account()).uid },
  };
  const operationId = (await ok(org.owner.get('/operations'))).operations[0].id;
  const fields = { description: 'Sample', labels: { team: 'one' }, expiresAt: clock.in(DAY) };
  const keyFile = await ok(apiClient(() => headers, '/iam/v1').post('/keys', {}));
  const jwt = await jwtOf(keyFile);
  const self = { type: 'serviceAccount', id: keyFile.key.serviceAccountId };
  const bodies: Record<string, (name: string, serviceAccountId: string) => object> = {
    'ServiceAccount.Create': (name) => ({ folderId: 'alpha', name, ...fields }),
    'ServiceAccount.Update': (name) => ({ updateMask: 'name,description,labels,expiresAt', name, ...fields }),
    'ServiceAccount.Suspend': () => ({ reason: 'Sample' }),
    'ServiceAccount.Reactivate': () => ({}),
    'ServiceAccount.SetAccessBindings': () => ({ accessBindings: [accessBinding] }),
    'ServiceAccount.UpdateAccessBindings': () => ({
      accessBindingDeltas: [{ action: 'ADD', accessBinding }],
    }),
    'Key.Create': (description, serviceAccountId) => ({
      serviceAccountId,
      description,
      format: 'PEM_FILE',
      keyAlgorithm: 'RSA_2048',
    }),
    'Key.Update': (description) => ({ updateMask: 'description', description }),
    'IamToken.Create': () => ({ jwt }),
    'IamToken.CreateForServiceAccount': (_, serviceAccountId) => ({ serviceAccountId }),
    'IamToken.Revoke': (iamToken) => ({ iamToken }),
  };
  for (const { service, name, verb, path } of METHODS) {
    const rpc = `${/(\w+)Service$/.exec(service)?.[1]}.${name}`;
    const account = await keyHolder(org, name === 'Reactivate' ? { status: 'disabled' } : {});
    const { uid, credentialId: keyId } = account;
    await grantTokenCreator(org, account, self);
    const known = { serviceAccountId: uid, resourceId: uid, operationId, keyId, apiEndpointId: 'iam' };
    const parameters = pathParameters(path, known);
    const filters = {
      'ServiceAccount.List': { folderId: 'alpha', filter: 'name="sample"' },
      'Key.List': { serviceAccountId: uid, format: 'PEM_FILE' },
    }[rpc];
    const query = name.startsWith('List') ? { pageSize: 10, pageToken: '', ...filters } : {};
    const outcome = await fuzz(`${verb} ${path}`, (random) => ({
      method: verb,
      path,
      parameters,
      query,
      headers,
      body: bodies[rpc]?.(`sample-${random.below(1e9)}`, uid),
    }));
    expect.soft(outcome, `${verb} ${path}`).toEqual({ problems: [], succeeded: true });
  }
});

it("answers bad input to MongoDB's routes with no failure", async () => {
  const { org, headers } = await createOwner();
  const { secretExpiresAfterHours, ...fields } = NEW_ACCOUNT;
  const bodies: Record<string, object> = {
    serviceAccounts: NEW_ACCOUNT,
    '{clientId}': fields,
    '{clientId}:invite': { roles: fields.roles },
    secrets: { secretExpiresAfterHours },
    accessList: [{ ipAddress: '192.0.2.2' }, { cidrBlock: '2001:db8::/32' }],
  };
  for (const { method, path, scope } of MONGODB_ROUTES) {
    const scopeId = scope === 'project' ? 'alpha' : org.id;
    const allowedAddresses = [ADDRESS, '198.51.100.1'];
    const account = await org.machine({
      scopeId: path.endsWith(':invite') ? org.id : scopeId,
      allowedAddresses,
    });
    const known = { scopeId, clientId: account.clientId, secretId: account.credentialId, ipAddress: ADDRESS };
    const draft = {
      method,
      path: ATLAS_BASE + path,
      parameters: pathParameters(path, known),
      query: method === 'GET' ? { pageNum: 1, itemsPerPage: 10, envelope: false } : {},
      headers,
      body: method === 'POST' || method === 'PATCH' ? bodies[String(path.split('/').at(-1))] : undefined,
    };
    const outcome = await fuzz(`${method} ${path}`, () => draft);
    expect.soft(outcome, `${method} ${path}`).toEqual({ problems: [], succeeded: true });
  }
});

it("answers bad input to k0rdent's token route with no failure", async () => {
  const org = await createTenant();
  const { clientId, clientSecret } = await org.machine({ scopeId: org.id, roles: ['storage.reader'] });
  const path = '/v1/regions/global/auth/token';
  const body = {
    grant_type: 'client_credentials',
    client_id: clientId,
    client_secret: clientSecret,
    scope_narrowing: { scope: 'project', scopeId: 'alpha', roles: ['storage.reader'] },
  };
  const draft = { method: 'POST', path, parameters: {}, query: {}, headers: {}, body };
  expect(await fuzz(`POST ${path}`, () => draft)).toEqual({ problems: [], succeeded: true });
});

function pathParameters(path: string, known: object) {
  return Object.fromEntries(Object.entries(known).filter(([name]) => path.includes(`{${name}}`)));
}
