import { decodeProtectedHeader } from 'jose';
import { store, type CredentialRow } from '@/db';
import { keyOf } from '@/lib/accounts/credentials/public-key';
import { noteRefusal } from '@/lib/accounts/usage/refusals';
import { publicUrl } from '@/lib/core/urls';
import { refuse, type TokenFault } from '@/lib/platform/foreign-tokens/refusal';
import { unverifiedClaims, verifyForeignJwt } from '@/lib/platform/foreign-tokens/verify';
import { findRow } from '@/lib/platform/rows';
import { runtime } from '@/lib/platform/runtime';
import { faultOfTerms } from './assertion';
import { clientByCredential, type Client } from './look-up';

/**
 * What Yandex Cloud's clients sign with a key file. It has no `sub` and no `jti`, so it works until it expires, and its
 * audience may be Yandex Cloud's own. That is weaker than RFC 7523, so only a key that was generated for it may sign one.
 */
export interface KeyFileJwt {
  keyFileJwt: string;
}

const PATH = '/iam/v1/tokens';

/** Some clients always name Yandex Cloud. Others put `iam.` before the endpoint that they were given. */
function isOwnAudience(audience: string): boolean {
  const ownUrl = publicUrl(PATH);
  const grpcHost = runtime().settings.grpc?.address.replace(/:\d+$/, '');
  const hosts = ['api.cloud.yandex.net', 'localhost', new URL(ownUrl).hostname, grpcHost];
  const host = /^https:\/\/iam\.([^/]+?)(:\d+)?\/iam\/v1\/tokens$/.exec(audience)?.[1];
  return audience === ownUrl || (host !== undefined && hosts.includes(host));
}

async function judge(jwt: string, credential: CredentialRow): Promise<TokenFault | null> {
  const { jwk, isGenerated } = keyOf(credential);
  const verified = await verifyForeignJwt(jwt, [[jwk]], { issuer: credential.accountUid });
  if ('cause' in verified) return verified.cause;
  if (!isGenerated) return { code: 'uploaded_key' };
  if (verified.protectedHeader.alg !== 'PS256') return { code: 'algorithm_not_allowed' };
  const [audience]: unknown[] = [verified.payload.aud].flat();
  if (typeof audience !== 'string' || !isOwnAudience(audience))
    return { code: 'claim_mismatch', claim: 'aud', presented: audience ?? null };
  return faultOfTerms(verified.payload);
}

function keyIdOf(jwt: string): unknown {
  try {
    return unverifiedClaims(jwt) && decodeProtectedHeader(jwt).kid;
  } catch {
    return undefined;
  }
}

/** The client whose key signed it, whatever the state of either. */
export async function clientByKeyFile(jwt: string, address: string | undefined): Promise<Client | undefined> {
  const id = keyIdOf(jwt);
  if (typeof id !== 'string') return undefined;
  const credential = await findRow(store().reader, 'credentials', { id, type: 'publicKey' as const });
  if (!credential) return undefined;
  const fault = await judge(jwt, credential);
  const client = await clientByCredential(id);
  if (!fault || !client) return client;
  const cause = { reason: 'assertion_refused', message: refuse(fault).refusal, credentialId: id } as const;
  noteRefusal(client.account.clientId, cause, address);
  return undefined;
}
