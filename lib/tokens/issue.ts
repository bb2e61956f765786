import { randomUUID, sign } from 'node:crypto';
import { countAudience } from '@/lib/accounts/usage/audiences';
import { countToken } from '@/lib/accounts/usage/days';
import { noteRefusal } from '@/lib/accounts/usage/refusals';
import { audienceKey } from '@/lib/contract/apis';
import { policyOf } from '@/lib/contract/policy';
import { SECOND } from '@/lib/contract/time';
import { MAX_TOKEN_LENGTH } from '@/lib/contract/token-size';
import type { TokenReply } from '@/lib/contract/tokens';
import type { RefusalReason } from '@/lib/contract/usage';
import { issuerOf } from '@/lib/core/urls';
import { isKeywardError } from '@/lib/platform/errors';
import { now } from '@/lib/platform/runtime';
import { currentKey, type SigningKey } from '@/lib/tenant/signing-keys/key-set';
import type { AccessTokenClaims } from './claims';
import { authenticateClient, type ClientCredentials } from './client';
import { invalidClient, oauthError } from './errors';
import type { Holder } from './look-up';
import { grantFor, scopeOf, wordsOf } from './scope';
import { targetOf, type Target } from './target';

export interface TokenRequest {
  /** Roles and permissions, separated by spaces. */
  scope?: string;
  project?: string;
  /** Asks for a token whose scope is the organization, or for none. */
  organization?: { id: string | undefined };
  /** RFC 8707. */
  resources: string[];
  /** In seconds. It can only shorten the token's life. */
  expiresIn?: number;
}

/** How the token was got. */
type Provenance = Pick<AccessTokenClaims, 'jti' | 'credential_id' | 'act' | 'kw_loan'>;

/** A token, all but its signature. */
export interface Draft {
  target: Target;
  claims: AccessTokenClaims;
  key: SigningKey;
  signed: string;
  length: number;
}

function requireFit(length: number): void {
  if (length <= MAX_TOKEN_LENGTH) return;
  throw oauthError(
    'invalid_scope',
    `The token would be too large: its roles' permissions take it past ${MAX_TOKEN_LENGTH / 1024} KiB. Ask for fewer roles with scope, or give them fewer permissions.`,
  );
}

function sortedIfTheyFit(permissions: Set<string>): string[] {
  let length = 0;
  for (const permission of permissions) length += permission.length;
  requireFit(length);
  return [...permissions].sort();
}

/** Decides all that a token holds, or throws why there is none. It changes and counts nothing. */
export async function draftToken(
  holder: Holder,
  request: TokenRequest,
  provenance: Provenance,
): Promise<Draft> {
  const { account, org } = holder;
  const target = await targetOf(holder, request.resources, wordsOf(request.scope));
  const { api, audiences } = target;
  const { scopeId, roles, askedPermissions, isNarrowed, ...granted } = await grantFor(
    holder,
    target,
    request.project,
  );
  if (request.organization && [scopeId, request.organization.id ?? org.id].some((id) => id !== org.id))
    throw oauthError('invalid_scope', 'The token cannot have the scope of that organization.');
  const { includePermissions = true, scopeClaim = 'roles', tokenType = 'at+jwt' } = api ?? {};
  const permissions =
    includePermissions || scopeClaim === 'permissions' ? sortedIfTheyFit(granted.permissions) : [];

  const policy = policyOf(org);
  const at = now();
  const iat = Math.floor(at / SECOND);
  const lifetime = Math.min(api?.tokenSeconds ?? policy.accessTokenSeconds, request.expiresIn ?? Infinity);
  const exp = Math.min(iat + lifetime, Math.floor((account.expiresAt ?? Infinity) / SECOND));
  // The account ends within this second.
  if (exp <= iat) throw invalidClient();
  const claims: AccessTokenClaims = {
    iss: issuerOf(org.id),
    sub: account.uid,
    client_id: account.clientId,
    aud: audiences.length > 1 ? audiences : (audiences[0] ?? ''),
    iat,
    exp,
    jti: provenance.jti,
    principal_type: 'service_account',
    tenant_id: org.id,
    scope_type: scopeId === org.id ? 'organization' : 'project',
    scope_id: scopeId,
    roles,
    scope: scopeOf(api, roles, permissions),
    permissions: includePermissions ? permissions : undefined,
    credential_id: provenance.credential_id,
    act: provenance.act,
    kw_loan: provenance.kw_loan,
    kw_epoch: account.tokenEpoch,
    kw_narrowed: isNarrowed || undefined,
    kw_permissions: askedPermissions.length > 0 ? askedPermissions : undefined,
    ...api?.claims,
  };
  const key = await currentKey(org, api?.tokenAlgorithm ?? policy.tokenAlgorithm, at);
  const signed = `${key.headers[tokenType]}.${Buffer.from(JSON.stringify(claims)).toString('base64url')}`;
  const length = signed.length + 1 + key.signatureLength;
  requireFit(length);
  return { target, claims, key, signed, length };
}

const REFUSALS: Partial<Record<string, RefusalReason>> = {
  INVALID_TARGET: 'audience_refused',
  INVALID_SCOPE: 'scope_refused',
};

export async function mintToken(
  holder: Holder,
  request: TokenRequest,
  provenance: Provenance,
  address: string | undefined,
): Promise<TokenReply> {
  const { uid: accountUid, orgId, clientId } = holder.account;
  const credentialId = provenance.credential_id;
  const { target, claims, key, signed } = await draftToken(holder, request, provenance).catch(
    (error: unknown) => {
      const reason = isKeywardError(error) && REFUSALS[error.reason];
      if (reason) noteRefusal(clientId, { reason, message: error.message, credentialId }, address);
      throw error;
    },
  );
  // With `node:crypto` directly: going through WebCrypto, as `jose` does, costs a quarter of the rate.
  const signature = sign('sha256', Buffer.from(signed), { key: key.privateKey, dsaEncoding: 'ieee-p1363' });

  const lastAt = now();
  countToken(holder.account, credentialId, lastAt);
  for (const audience of target.audiences) {
    if (audience === claims.iss) continue;
    const use = {
      orgId,
      accountUid,
      audience,
      audienceKey: target.api?.audienceKey ?? audienceKey(audience),
      lastAt,
    };
    countAudience(use, target.api !== null);
  }
  return {
    access_token: `${signed}.${signature.toString('base64url')}`,
    token_type: 'Bearer',
    expires_in: claims.exp - claims.iat,
    scope: claims.scope,
  };
}

/** RFC 6749, section 4.4. */
export async function grantClientCredentials(
  credentials: ClientCredentials,
  request: TokenRequest,
  address: string | undefined,
): Promise<TokenReply> {
  const client = await authenticateClient(credentials, address);
  return mintToken(client, request, { jti: randomUUID(), credential_id: client.credential.id }, address);
}

/** The token is for Keyward's own APIs, whatever the account's default API is: such a client cannot name an audience. */
export async function grantForKeyFile(keyFileJwt: string, address: string | undefined): Promise<TokenReply> {
  const client = await authenticateClient({ keyFileJwt }, address);
  const request = { resources: [issuerOf(client.org.id)] };
  return mintToken(client, request, { jti: randomUUID(), credential_id: client.credential.id }, address);
}
