import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Session, waitForOperation } from '@yandex-cloud/nodejs-sdk';
import { IamTokenService } from '@yandex-cloud/nodejs-sdk/dist/token-service/iam-token-service';
import { ApiEndpointServiceClient } from '@yandex-cloud/nodejs-sdk/endpoint/api_endpoint_service';
import { IamTokenServiceClient } from '@yandex-cloud/nodejs-sdk/iam-v1/iam_token_service';
import { Key_Algorithm } from '@yandex-cloud/nodejs-sdk/iam-v1/key';
import { CreateKeyRequest, KeyServiceClient } from '@yandex-cloud/nodejs-sdk/iam-v1/key_service';
import { ServiceAccount } from '@yandex-cloud/nodejs-sdk/iam-v1/service_account';
import * as iam from '@yandex-cloud/nodejs-sdk/iam-v1/service_account_service';
import type { Operation } from '@yandex-cloud/nodejs-sdk/operation/operation';
import * as access from '@yandex-cloud/nodejs-sdk/proto/access/access';
import { generate } from 'selfsigned';
import { afterAll, expect, test } from 'vitest';
import { tokenFor } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { createTenant } from '@/test/support/tenant';
import { binding, grpcAddress, grpcSettings, useGrpc, yandexClient } from '@/test/support/yandex/client';

const certificate = await generate([{ name: 'commonName', value: 'Keyward test' }], {
  keyType: 'ec',
  algorithm: 'sha256',
  extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
});
const folder = mkdtempSync(join(tmpdir(), 'keyward-tls-'));
const files = { KEYWARD_GRPC_TLS_CERT: join(folder, 'cert'), KEYWARD_GRPC_TLS_KEY: join(folder, 'key') };
writeFileSync(files.KEYWARD_GRPC_TLS_CERT, certificate.cert);
writeFileSync(files.KEYWARD_GRPC_TLS_KEY, certificate.private);
afterAll(() => rmSync(folder, { recursive: true }));

useInstance({ ...(await grpcSettings()), ...files });
useGrpc();

// Without `iamToken`, or without an address for a client or for waitForOperation, the SDK calls outside hosts.
const sessionFor = (iamToken: string) =>
  new Session({ iamToken, ssl: { rootCerts: Buffer.from(certificate.cert) } });

const bytesOf = (any?: { value: Buffer }) => any?.value as Buffer;

test("the SDK's Session runs an account's whole life over TLS", async () => {
  const tenant = await createTenant();
  const reader = await tenant.account();
  const session = sessionFor(await tokenFor(tenant.root));

  const { endpoints } = await session
    .client(ApiEndpointServiceClient, grpcAddress())
    .list({ pageSize: 0, pageToken: '' });
  const [iamAddress, operationAddress] = ['iam', 'operation'].map(
    (name) => endpoints.find(({ id }) => id === name)?.address,
  );
  // Before either is used, so that a wrong one is never called.
  expect([iamAddress, operationAddress]).toEqual([grpcAddress(), grpcAddress()]);
  const client = session.client(iam.ServiceAccountServiceClient, iamAddress);
  async function finish(pending: Promise<Operation>) {
    const started = await pending;
    expect(await waitForOperation(started, session, 5000, operationAddress)).toEqual(started);
    return started;
  }

  const fields = { folderId: 'alpha', name: 'builder', description: 'Собирает', labels: { team: 'ci' } };
  const created = await finish(client.create(iam.CreateServiceAccountRequest.fromPartial(fields)));
  const { serviceAccountId } = iam.CreateServiceAccountMetadata.decode(bytesOf(created.metadata));
  const account = await client.get({ serviceAccountId });
  expect(account).toMatchObject({ ...fields, id: serviceAccountId, createdAt: created.createdAt });
  expect(ServiceAccount.decode(bytesOf(created.response))).toEqual(account);

  const rename = { serviceAccountId, name: 'shipper', updateMask: { paths: ['name'] } };
  const updated = await finish(client.update(iam.UpdateServiceAccountRequest.fromPartial(rename)));
  expect(ServiceAccount.decode(bytesOf(updated.response))).toEqual({ ...account, name: 'shipper' });
  const query = iam.ListServiceAccountsRequest.fromPartial({ folderId: 'alpha', filter: 'name="shipper"' });
  expect((await client.list(query)).serviceAccounts).toEqual([{ ...account, name: 'shipper' }]);

  const resourceId = serviceAccountId;
  const viewer = binding('viewer', 'serviceAccount', reader.uid);
  const editor = { ...viewer, roleId: 'editor' };
  const set = await finish(client.setAccessBindings({ resourceId, accessBindings: [viewer] }));
  expect(access.SetAccessBindingsMetadata.decode(bytesOf(set.metadata))).toEqual({ resourceId });
  const accessBindingDeltas = [
    { action: access.AccessBindingAction.REMOVE, accessBinding: viewer },
    { action: access.AccessBindingAction.ADD, accessBinding: editor },
  ];
  const changed = await finish(client.updateAccessBindings({ resourceId, accessBindingDeltas }));
  const { effectiveDeltas } = access.AccessBindingsOperationResult.decode(bytesOf(changed.response));
  expect(effectiveDeltas).toEqual(accessBindingDeltas);
  const page = { pageSize: 0, pageToken: '' };
  expect((await client.listAccessBindings({ resourceId, ...page })).accessBindings).toEqual([editor]);

  const { operations } = await client.listOperations({ serviceAccountId, ...page });
  expect(operations).toEqual([changed, set, updated, created]);

  const deleted = await finish(client.delete({ serviceAccountId }));
  expect(deleted.response?.typeUrl).toBe('type.googleapis.com/google.protobuf.Empty');
  await expect(client.get({ serviceAccountId })).rejects.toThrow('NOT_FOUND');
});

test('the SDK creates a key, signs in with it, manages an account, deletes the key and is refused', async () => {
  const tenant = await createTenant();
  const { uid: serviceAccountId } = await tenant.account({ roles: ['iam.admin'] });
  const keys = sessionFor(await tokenFor(tenant.root)).client(KeyServiceClient, grpcAddress());
  const { key, privateKey } = await keys.create(
    CreateKeyRequest.fromPartial({ serviceAccountId, keyAlgorithm: Key_Algorithm.RSA_4096 }),
  );
  expect(key?.keyAlgorithm).toBe(Key_Algorithm.RSA_4096);

  // The SDK's own sign-in always dials Yandex Cloud, so it only signs the JWT here.
  const signer = new IamTokenService({ serviceAccountId, accessKeyId: String(key?.id), privateKey });
  const tokens = sessionFor('none').client(IamTokenServiceClient, grpcAddress());
  const signIn = () => tokens.create({ jwt: signer['getJwtRequest']() });
  const session = sessionFor((await signIn()).iamToken);

  const accounts = session.client(iam.ServiceAccountServiceClient, grpcAddress());
  const created = await accounts.create(
    iam.CreateServiceAccountRequest.fromPartial({ folderId: 'alpha', name: 'db' }),
  );
  const made = iam.CreateServiceAccountMetadata.decode(bytesOf(created.metadata));
  expect(await accounts.get(made)).toMatchObject({ name: 'db' });

  await session.client(KeyServiceClient, grpcAddress()).delete({ keyId: String(key?.id) });
  await expect(accounts.get(made)).rejects.toThrow('UNAUTHENTICATED');
  await expect(signIn()).rejects.toThrow('UNAUTHENTICATED');
});

test('the SDK is told that its token is bad', async () => {
  const client = sessionFor('not-a-token').client(iam.ServiceAccountServiceClient, grpcAddress());
  await expect(client.get({ serviceAccountId: 'any' })).rejects.toThrow('UNAUTHENTICATED');
});

test('a listener with a certificate takes no plain text', async () => {
  expect(await yandexClient('gRPC', () => undefined).attempt('ApiEndpoint.List')).toMatchObject({ code: 14 });
});
