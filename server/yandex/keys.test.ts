import { createPublicKey, generateKeyPairSync } from 'node:crypto';
import { decodeJwt } from 'jose';
import { beforeAll, describe, expect, test } from 'vitest';
import { DAY, HOUR } from '@/lib/contract/time';
import { grantTokenCreator, inSeconds, lastRefusal, pemOf, present } from '@/test/support/assertions';
import { dumpDatabase } from '@/test/support/database-dump';
import { ok, tokenFor } from '@/test/support/http';
import { clock, instance, useInstance } from '@/test/support/instance';
import {
  grpcSettings,
  TRANSPORTS,
  typed,
  useGrpc,
  yandexClient,
  yandexTenant,
  type YandexTenant,
} from '@/test/support/yandex/client';
import { jwtOf } from '@/test/support/yandex/key-file';
import { invalidArgument } from '@/test/support/yandex/matchers';

useInstance(await grpcSettings());
useGrpc();

describe.each(TRANSPORTS)('keys and tokens over %s', (transport) => {
  let tenant: YandexTenant;
  beforeAll(async () => void (tenant = await yandexTenant(transport)));

  const anonymous = yandexClient(transport, () => undefined);
  const signIn = async (jwt: Promise<string>) => anonymous.attempt('IamToken.Create', { jwt: await jwt });

  async function accountWithKey(fields = {}) {
    const account = await tenant.account(fields);
    const file = await tenant.call('Key.Create', { serviceAccountId: account.uid, description: 'Ключ' });
    return { account, file, keyId: file.key.id };
  }

  test("a key is one of the account's credentials, from its creation to its deletion", async () => {
    const { account, file, keyId } = await accountWithKey();
    expect(file.key).toEqual({
      id: keyId,
      serviceAccountId: account.uid,
      createdAt: clock.in(0),
      description: 'Ключ',
      keyAlgorithm: 'RSA_2048',
      publicKey: pemOf(createPublicKey(file.privateKey)),
    });
    await ok(tenant.owner.post(`${account.path}/credentials`));
    expect(await tenant.call('Key.List', { serviceAccountId: account.uid })).toEqual({ keys: [file.key] });

    const updated = await tenant.call('Key.Update', { keyId, updateMask: 'description', description: 'CI' });
    const renamed = { ...file.key, description: 'CI' };
    expect(updated.metadata).toEqual(typed('yandex.cloud.iam.v1.UpdateKeyMetadata', { keyId }));
    expect(updated.response).toEqual(typed('yandex.cloud.iam.v1.Key', renamed));
    expect(await tenant.call('Key.Get', { keyId })).toEqual(renamed);
    const { operations } = await tenant.call('Key.ListOperations', { keyId });
    expect(operations).toEqual([updated, expect.objectContaining({ description: 'credential.issue' })]);

    const deleted = await tenant.call('Key.Delete', { keyId });
    expect(deleted.metadata).toEqual(typed('yandex.cloud.iam.v1.DeleteKeyMetadata', { keyId }));
    expect(await tenant.attempt('Key.Get', { keyId })).toMatchObject({ code: 5 });
    expect(await ok(tenant.owner.get(`${account.path}/credentials/${keyId}`))).toMatchObject({
      type: 'publicKey',
      name: 'CI',
      status: 'revoked',
      expiresAt: clock.in(90 * DAY),
    });
  });

  test('the private key is in one reply, and in no table or log', async () => {
    const request = { serviceAccountId: (await tenant.account()).uid };
    const headers = { 'idempotency-key': `once-${transport}` };
    const { key, privateKey } = await tenant.call('Key.Create', request, headers);
    expect(await tenant.attempt('Key.Create', request, headers)).toMatchObject({
      code: 9,
      message: expect.stringContaining(key.id),
    });
    expect((await tenant.call('Key.List', request)).keys).toHaveLength(1);
    const everything = (await dumpDatabase()) + instance.log.join();
    expect(everything).toContain(key.id);
    for (const part of ['PRIVATE KEY', privateKey.split('\n').at(-4)]) expect(everything).not.toContain(part);
  });

  test("a key file gets a token for Keyward, whatever the account's default API", async () => {
    const api = { id: 'files', audience: 'files', roles: ['storage.reader'] };
    await ok(tenant.owner.post('/apis', api));
    const { account, file } = await accountWithKey({ roles: api.roles, defaultApi: api.id });
    for (const aud of [
      'https://iam.api.cloud.yandex.net/iam/v1/tokens',
      'https://iam.127.0.0.1:50051/iam/v1/tokens',
      [`${instance.url}/iam/v1/tokens`],
    ]) {
      const { body } = await signIn(jwtOf(file, { aud }));
      const claims = decodeJwt(body.iamToken);
      expect(claims).toMatchObject({ sub: account.uid, aud: tenant.issuer, credential_id: file.key.id });
      expect(Date.parse(body.expiresAt)).toBe(Number(claims.exp) * 1000);
    }
  });

  test('a bad JWT is refused, and the account shows why', async () => {
    const { account, file } = await accountWithKey();
    const other = generateKeyPairSync('rsa', { modulusLength: 2048 });
    const publicKey = pemOf(other.publicKey);
    const { id } = await ok(
      tenant.owner.post(`${account.path}/credentials`, { type: 'publicKey', publicKey }),
    );
    const uploaded = { key: { ...file.key, id }, privateKey: pemOf(other.privateKey) };
    for (const [sign, why] of [
      [() => jwtOf(file, { aud: 'https://iam.example.com/iam/v1/tokens' }), 'aud'],
      [() => jwtOf(file, { iss: account.clientId }), 'iss'],
      [() => jwtOf(file, { exp: inSeconds(-600) }), 'expired'],
      [() => jwtOf(file, { exp: inSeconds(7200) }), 'more than an hour'],
      [() => jwtOf(file, {}, 'RS256'), 'algorithm'],
      [() => jwtOf({ ...uploaded, key: file.key }), 'signature'],
      [() => jwtOf(uploaded), 'KeyService'],
    ] as const) {
      expect.soft(await signIn(sign()), why).toMatchObject({ code: 16 });
      expect.soft(await lastRefusal(tenant, account.clientId)).toContain(why);
    }
    expect((await present(jwtOf(file), account.clientId)).status).toBe(401);
  });

  test('a suspended or expired account gets no token', async () => {
    const { account, file } = await accountWithKey({ expiresAt: clock.in(HOUR) });
    await tenant.call('Suspend', { serviceAccountId: account.uid });
    expect(await signIn(jwtOf(file))).toMatchObject({ code: 16 });
    await tenant.call('Reactivate', { serviceAccountId: account.uid });
    expect(await signIn(jwtOf(file))).toMatchObject({ code: 0 });
    clock.advance(HOUR);
    expect(await signIn(jwtOf(file))).toMatchObject({ code: 16 });
    expect(await tenant.call('Get', { serviceAccountId: account.uid })).toMatchObject({
      status: 'SUSPENDED',
    });
  });

  test('a token is answered with itself until it is revoked', async () => {
    const account = await tenant.machine();
    const iamToken = await tokenFor(account);
    const echo = () => anonymous.attempt('IamToken.Create', { yandexPassportOauthToken: iamToken });
    clock.advance(60_000);
    expect((await echo()).body.iamToken).toBe(iamToken);
    const revoked = await yandexClient(transport, () => iamToken).call('IamToken.Revoke', { iamToken });
    expect(revoked).toEqual({ subjectId: account.uid });
    expect(await echo()).toMatchObject({ code: 16 });
    expect(await anonymous.attempt('IamToken.Create')).toMatchObject(invalidArgument('jwt'));
  });

  test('a token creator gets a token as the account', async () => {
    const [caller, target] = [await tenant.machine(), await tenant.account()];
    await grantTokenCreator(tenant, target, { type: 'serviceAccount', id: caller.uid });
    const { iamToken } = await yandexClient(transport, () => tokenFor(caller)).call(
      'IamToken.CreateForServiceAccount',
      { serviceAccountId: target.uid },
    );
    expect(decodeJwt(iamToken)).toMatchObject({ sub: target.uid, act: { sub: caller.uid } });
  });
});
