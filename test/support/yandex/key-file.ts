import { createPrivateKey } from 'node:crypto';
import { SignJWT } from 'jose';
import { inSeconds } from '@/test/support/assertions';

export interface KeyFile {
  key: { id: string; serviceAccountId: string };
  privateKey: string;
}

/** What Yandex Cloud's clients sign with a key file, unless `claims` say otherwise. */
export const jwtOf = ({ key, privateKey }: KeyFile, claims: object = {}, alg = 'PS256') =>
  new SignJWT({
    iss: key.serviceAccountId,
    aud: 'https://iam.api.cloud.yandex.net/iam/v1/tokens',
    iat: inSeconds(0),
    exp: inSeconds(3600),
    ...claims,
  })
    .setProtectedHeader({ alg, kid: key.id })
    .sign(createPrivateKey(privateKey));
