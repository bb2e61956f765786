import { jwtVerify } from 'jose';
import type { Claims } from '@/lib/contract/claims';
import { isKeywardError } from '@/lib/platform/errors';
import { discoveredKeys } from '@/lib/platform/foreign-tokens/discovered-keys';
import { verifyForeignJwt } from '@/lib/platform/foreign-tokens/verify';
import { guardedFetch } from '@/lib/platform/network/egress';
import type { SsoClient } from '@/lib/tenant/sso/connection';
import { hasEveryClaim, mergeClaims } from '@/lib/tenant/sso/identity';
import type { Connection } from './provider';

const MAX_CLAIMS = 1000;

/** Each of these gives the claims, or why there are none. */
type Answer = Claims | string;

/** OpenID Connect Core, sections 5.3.2 and 10.1: signed with the client's secret, or with one of the provider's keys. */
async function signedClaims(
  jwt: string,
  { orgId, issuer, clientId, clientSecret }: SsoClient,
): Promise<Answer> {
  const verified =
    (await jwtVerify(jwt, Buffer.from(clientSecret), { algorithms: ['HS256', 'HS384', 'HS512'] }).catch(
      () => undefined,
    )) ?? (await verifyForeignJwt(jwt, discoveredKeys(issuer, orgId), { requiredClaims: [] }));
  if ('refusal' in verified) return `Its signed answer was refused. ${verified.refusal}`;
  // LemonLDAP::NG leaves both out.
  const { iss = issuer, aud = clientId } = verified.payload;
  return iss === issuer && [aud].flat().includes(clientId)
    ? verified.payload
    : 'Its signed answer is from another issuer, or for another client.';
}

async function fetchUserinfo(endpoint: string, accessToken: string, client: SsoClient): Promise<Answer> {
  const headers = { accept: 'application/json, application/jwt', authorization: `Bearer ${accessToken}` };
  try {
    const reply = await guardedFetch(endpoint, { headers });
    if (!reply.ok) return `It answered with status ${reply.status}.`;
    const body = (await reply.text()).trim();
    return body.startsWith('{') ? (JSON.parse(body) as Claims) : await signedClaims(body, client);
  } catch (error) {
    return isKeywardError(error) ? error.message : 'Its answer is not JSON.';
  }
}

/** Some providers keep the ID token small, and give the email or the groups at userinfo alone. */
export async function withUserinfo(
  { client, metadata }: Connection,
  idToken: Claims,
  accessToken: string | undefined,
): Promise<{ claims: Claims; problem?: string }> {
  if (!metadata.userinfo_endpoint || hasEveryClaim(idToken, client)) return { claims: idToken };
  const answer = accessToken
    ? await fetchUserinfo(metadata.userinfo_endpoint, accessToken, client)
    : 'No access token was issued for it.';
  if (typeof answer === 'string') return { claims: idToken, problem: answer };
  // OpenID Connect Core, section 5.3.2.
  if (answer.sub !== idToken.sub) return { claims: idToken, problem: 'Its answer is about another subject.' };
  if (Object.keys(idToken).length + Object.keys(answer).length > MAX_CLAIMS)
    return { claims: idToken, problem: 'It and the ID token have more than 1,000 claims.' };
  return { claims: mergeClaims(idToken, answer) };
}
