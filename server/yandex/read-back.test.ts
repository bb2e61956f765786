import { beforeAll, describe, expect, test } from 'vitest';
import { apiClient, ok } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import {
  binding,
  grpcAddress,
  grpcSettings,
  TRANSPORTS,
  useGrpc,
  yandexTenant,
  type YandexTenant,
} from '@/test/support/yandex/client';

useInstance(await grpcSettings());
useGrpc();

describe.each(TRANSPORTS)('what declarative clients rely on, over %s', (transport) => {
  let tenant: YandexTenant;
  beforeAll(async () => void (tenant = await yandexTenant(transport)));

  test('a member who was bound by email reads back so, while the email is theirs', async () => {
    const email = `${'Long'.repeat(15)}@example.com`;
    const member = await ok(tenant.owner.post('/members', { email }));
    const { uid: resourceId, path } = await tenant.account();
    const accessBindings = [binding('viewer', 'userAccount', email)];
    await tenant.call('SetAccessBindings', { resourceId, accessBindings });

    const own = await ok(tenant.owner.get(`${path}/access-bindings`));
    expect(own.accessBindings).toEqual([binding('viewer', 'member', member.id)]);
    await ok(tenant.owner.put(`${path}/access-bindings`, { accessBindings: own.accessBindings }));
    expect(await tenant.call('ListAccessBindings', { resourceId })).toEqual({ accessBindings });

    await ok(tenant.owner.patch(`/members/${member.id}`, { email: 'moved@example.com' }));
    expect((await tenant.call('ListAccessBindings', { resourceId })).accessBindings).toEqual([
      binding('viewer', 'userAccount', member.id),
    ]);
  });

  test('Cancel says that the operation is done', async () => {
    const operation = await tenant.call('Create', { folderId: 'alpha', name: 'db' });
    expect(await tenant.call('Operation.Cancel', { operationId: operation.id })).toEqual(operation);
    expect(operation.done).toBe(true);
  });

  test('an endpoint can be got by its id', async () => {
    const endpoint = await tenant.call('ApiEndpoint.Get', { apiEndpointId: 'iam' });
    expect(endpoint).toEqual({ id: 'iam', address: grpcAddress() });
  });
});

test('an unknown field is named as the client sent it', async () => {
  const tenant = await yandexTenant('REST');
  const api = apiClient(tenant.owner.credentials, '/iam/v1/serviceAccounts');
  const { uid } = await tenant.account();
  expect((await api.patch(`/${uid}`, { id: uid, name: 'renamed' })).body.message).toMatch(/^id: /);
});
