import { promisify } from 'node:util';
import { credentials, Metadata } from '@grpc/grpc-js';
import * as iam from '@yandex-cloud/nodejs-sdk/iam-v1/service_account_service';
import type { Operation } from '@yandex-cloud/nodejs-sdk/operation/operation';
import { OperationServiceClient } from '@yandex-cloud/nodejs-sdk/operation/operation_service';
import fc from 'fast-check';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { runtime } from '@/lib/platform/runtime';
import { readSettings } from '@/lib/platform/settings';
import { tokenFor } from '@/test/support/http';
import { instance, useInstance } from '@/test/support/instance';
import {
  freshName,
  grpcAddress,
  grpcSettings,
  TRANSPORTS,
  useGrpc,
  yandexClient,
  yandexTenant,
  type YandexTenant,
} from '@/test/support/yandex/client';
import { invalidArgument } from '@/test/support/yandex/matchers';
import { encode, RPCS, type Json, type Rpc } from '@/test/support/yandex/wire';
import { listenForGrpc } from './grpc';

useInstance(await grpcSettings());
useGrpc();

let tenant: YandexTenant;
beforeAll(async () => void (tenant = await yandexTenant('gRPC')));

test("the SDK's generated clients run an account's life over plain text", async () => {
  const accounts = new iam.ServiceAccountServiceClient(grpcAddress(), credentials.createInsecure());
  const operations = new OperationServiceClient(grpcAddress(), credentials.createInsecure());
  onTestFinished(() => [accounts, operations].forEach((client) => client.close()));
  const metadata = new Metadata();
  metadata.set('authorization', `Bearer ${await tokenFor(tenant.root)}`);
  const call = (client: Json, method: string, request: object): Promise<Operation> =>
    promisify(client[method].bind(client))(request, metadata);

  const fields = { folderId: 'alpha', name: 'plain', description: 'Plain', labels: { a: 'b' } };
  const created = await call(accounts, 'create', fields);
  const id = iam.CreateServiceAccountMetadata.decode(created.metadata?.value as Buffer);
  expect(await call(accounts, 'get', id)).toMatchObject(fields);
  await call(accounts, 'update', iam.UpdateServiceAccountRequest.fromPartial({ ...id, name: 'bare' }));
  expect(await call(accounts, 'get', id)).toMatchObject({ name: 'bare', description: '' });
  const deleted = await call(accounts, 'delete', id);
  expect(await call(operations, 'get', { operationId: deleted.id })).toEqual(deleted);
  await expect(call(accounts, 'get', id)).rejects.toMatchObject({ code: 5 });
});

test.each(TRANSPORTS)('discovery over %s needs no token', async (transport) => {
  const { endpoints } = await yandexClient(transport, () => undefined).call('ApiEndpoint.List');
  expect(endpoints).toEqual(
    expect.arrayContaining(['iam', 'operation'].map((id) => ({ id, address: grpcAddress() }))),
  );
});

describe('bytes', () => {
  const creating = (fields = {}) =>
    encode(RPCS.Create[1], { folderId: 'alpha', name: freshName(), ...fields });

  test("a newer client's unknown field is passed over", async () => {
    const bytes = Buffer.concat([creating(), encode('future=99', { future: 'text' })]);
    expect(await tenant.call('Create', bytes)).toMatchObject({ done: true });
  });

  test('text that is not UTF-8 is refused', async () => {
    const bytes = Buffer.concat([creating(), Buffer.of(0x1a, 2, 0xc3, 0x28)]);
    expect(await tenant.attempt('Create', bytes)).toMatchObject({ code: 3 });
  });

  test.each([
    { seconds: '9223372036854775807' },
    { seconds: 4e9, nanos: 1e9 },
    { seconds: 4e9, nanos: -1 },
    {},
  ])('the time %o is refused', async (expiresAt) => {
    expect(await tenant.attempt('Create', creating({ expiresAt }))).toMatchObject(
      invalidArgument('expiresAt'),
    );
  });

  test('a message over 1 MiB is RESOURCE_EXHAUSTED', async () => {
    expect(await tenant.attempt('Create', creating({ description: 'x'.repeat(2 ** 20) }))).toMatchObject({
      code: 8,
    });
  });

  test('an error fits in the 8 KiB of trailers that most clients take', async () => {
    const labels = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [n + '😀語'.repeat(40), 'v']));
    const answer = await tenant.attempt('Create', creating({ labels }));
    expect(answer).toMatchObject(invalidArgument('labels'));
    expect(encodeURI(answer.message).length).toBeLessThan(7000);
  });

  test('no bytes make an internal error', async () => {
    const rpc = fc.constantFrom(...(Object.keys(RPCS) as Rpc[]));
    const start = encode('id=1', { id: (await tenant.create()).id });
    const field = fc.tuple(fc.integer({ min: 8, max: 55 }), fc.uint8Array({ maxLength: 6 }));
    await fc.assert(
      fc.asyncProperty(rpc, fc.array(field, { minLength: 1, maxLength: 3 }), async (rpc, fields) => {
        const rest = fields.map(([tag, value]) => Buffer.of(tag, value.length, ...value));
        // Bytes that happen to be a token or a JWT are refused as one.
        expect(rpc === 'IamToken.Create' ? [3, 16] : [0, 3, 5]).toContain(
          (await tenant.attempt(rpc, Buffer.concat([start, ...rest]))).code,
        );
      }),
      { seed: 4, numRuns: 300 },
    );
  });
});

describe('settings', () => {
  const read = (settings: object) => readSettings({ ...instance.environment, ...settings });
  const [CERT, KEY] = ['KEYWARD_GRPC_TLS_CERT', 'KEYWARD_GRPC_TLS_KEY'];

  test.each([
    ['KEYWARD_GRPC_PORT', { KEYWARD_GRPC_PORT: 'yes' }],
    ['KEYWARD_GRPC_PORT', { KEYWARD_GRPC_PORT: '0' }],
    ['KEYWARD_GRPC_PORT', { KEYWARD_GRPC_PORT: '65536' }],
    ['KEYWARD_GRPC_PORT', { KEYWARD_GRPC_PORT: '3000', PORT: '3000' }],
    ['KEYWARD_GRPC_ADDRESS', { KEYWARD_GRPC_ADDRESS: 'https://grpc.example.com' }],
    [KEY, { [CERT]: 'package.json' }],
    [CERT, { [KEY]: 'package.json' }],
    [CERT, { [CERT]: 'absent.pem', [KEY]: 'package.json' }],
    [KEY, { [CERT]: 'package.json', [KEY]: 'absent.pem' }],
  ])('a bad %s is named (%#)', (name, settings) => {
    expect(() => read(settings)).toThrow(new RegExp(`^${name}: `));
  });

  test('discovery gives KEYWARD_GRPC_ADDRESS, or else the public host', () => {
    const given = { KEYWARD_URL: 'https://keyward.example.com', KEYWARD_GRPC_PORT: '65535' };
    expect(read(given).grpc?.address).toBe('keyward.example.com:65535');
    expect(read({ ...given, KEYWARD_GRPC_ADDRESS: 'grpc.example.com:443' }).grpc?.address).toBe(
      'grpc.example.com:443',
    );
  });

  test('a port that is in use is named', async () => {
    await expect(listenForGrpc()).rejects.toThrow(/^KEYWARD_GRPC_PORT: /);
  });

  test('a file that is no certificate is named', async () => {
    const { settings } = runtime();
    const { grpc } = settings;
    onTestFinished(() => void (settings.grpc = grpc));
    settings.grpc = read({ [CERT]: 'package.json', [KEY]: 'package.json' }).grpc;
    await expect(listenForGrpc()).rejects.toThrow(/^KEYWARD_GRPC_TLS_CERT: /);
  });
});
