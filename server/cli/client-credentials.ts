import { createPrivateKey, randomUUID, type JsonWebKey, type KeyObject } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { SignJWT } from 'jose';
import { z } from 'zod';
import { decodeText } from '@/lib/contract/text-bytes';
import { errorCode } from '@/lib/platform/errors';
import { call, RemoteError, setting } from './remote';

/* How a command gets its token. Every credential comes from the environment, since anyone can read a command line. */

const ASSERTION_TYPE = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';
const SOURCES = ['KEYWARD_CLIENT_SECRET', 'KEYWARD_PRIVATE_KEY_FILE', 'KEYWARD_ASSERTION_FILE'] as const;

const ALGORITHMS: Partial<Record<string, string>> = {
  rsa: 'RS256',
  ed25519: 'EdDSA',
  prime256v1: 'ES256',
  secp384r1: 'ES384',
  secp521r1: 'ES512',
};

const replySchema = z.object({
  access_token: z.string().regex(/^[\w.-]+$/),
  expires_in: z.number().positive(),
});

type Form = Record<string, string>;

/** Read for each request, since a platform replaces its token and an operator a key. */
async function readSettingFile(name: string): Promise<string> {
  const bytes = await readFile(setting(name) ?? '').catch((error: unknown) => {
    // Without the path, in case the key itself was given in its place.
    throw new Error(`${name}: Cannot read the file (${errorCode(error)}).`);
  });
  return decodeText(bytes).trim();
}

function privateKeyOf(text: string): [KeyObject, string] {
  try {
    const key = createPrivateKey(
      text.startsWith('{') ? { key: JSON.parse(text) as JsonWebKey, format: 'jwk' } : text,
    );
    const alg = ALGORITHMS[key.asymmetricKeyDetails?.namedCurve ?? key.asymmetricKeyType ?? ''];
    if (alg) return [key, alg];
  } catch {
    // Its message could quote the key.
  }
  throw new Error('KEYWARD_PRIVATE_KEY_FILE: Must contain an unencrypted private key, in PEM or as a JWK.');
}

function issuerAt(url: string, clientId: string): string {
  const orgId = /@([a-z0-9-]+)\.iam$/.exec(clientId)?.[1];
  if (!orgId) throw new Error('KEYWARD_CLIENT_ID: Must be a client id, such as deployer@acme.iam.');
  return `${url}/orgs/${orgId}`;
}

async function proofOf(url: string, clientId: string): Promise<Form> {
  const [source, another] = SOURCES.filter(setting);
  if (!source || another)
    throw new Error(`Set exactly one of ${SOURCES.join(', ')}. Or set KEYWARD_TOKEN alone.`);
  if (source === 'KEYWARD_CLIENT_SECRET') return { client_secret: setting(source) ?? '' };
  const text = await readSettingFile(source);
  if (source === 'KEYWARD_ASSERTION_FILE')
    return { client_assertion_type: ASSERTION_TYPE, client_assertion: text };
  const [key, alg] = privateKeyOf(text);
  const assertion = new SignJWT({
    iss: clientId,
    sub: clientId,
    aud: issuerAt(url, clientId),
    jti: randomUUID(),
  });
  const signed = await assertion.setProtectedHeader({ alg }).setExpirationTime('5m').sign(key);
  return { client_assertion_type: ASSERTION_TYPE, client_assertion: signed };
}

/** `KEYWARD_TOKEN`, where there is no credential to get a token with. */
export const givenToken = (): string | undefined =>
  SOURCES.some(setting) ? undefined : setting('KEYWARD_TOKEN');

export async function requestToken(url: string, form: Form): Promise<z.infer<typeof replySchema>> {
  const client_id = setting('KEYWARD_CLIENT_ID') ?? '';
  const proof = await proofOf(url, client_id);
  issuerAt(url, client_id);
  const body = new URLSearchParams({ grant_type: 'client_credentials', client_id, ...proof, ...form });
  const reply = replySchema.safeParse(await call(`${url}/oauth/token`, { body })).data;
  if (!reply) throw new RemoteError('The reply contains no token.');
  return reply;
}

/** For the management API. It names the issuer, or an account with a default API would get a token for that. */
export async function authorization(url: string): Promise<Record<string, string>> {
  let token = givenToken();
  if (!token) {
    const clientId = setting('KEYWARD_CLIENT_ID') ?? '';
    await proofOf(url, clientId);
    const { issuer } = await call(`${issuerAt(url, clientId)}/.well-known/openid-configuration`);
    token = (await requestToken(url, { resource: String(issuer) })).access_token;
  }
  if (!/^[!-~]+$/.test(token)) throw new Error('KEYWARD_TOKEN: Must be an access token.');
  return { authorization: `Bearer ${token}` };
}
