import { and, desc, eq, inArray, not, sql, type SQL } from 'drizzle-orm';
import type { JWTPayload } from 'jose';
import { store, t, type CredentialRow } from '@/db';
import { ruleOf } from '@/lib/accounts/credentials/federation';
import { keyOf } from '@/lib/accounts/credentials/public-key';
import { isActiveCredential } from '@/lib/accounts/credentials/status';
import type { Cause } from '@/lib/accounts/usage/refusals';
import { claimAt, firstMismatch } from '@/lib/contract/claims';
import { MAX_ACTIVE_CREDENTIALS } from '@/lib/contract/constants';
import { CREDENTIAL_TYPES, type CredentialType } from '@/lib/contract/credentials';
import { issuerNamedBy, matchesSubject } from '@/lib/contract/federation-subjects';
import { isStorable } from '@/lib/contract/fields';
import { HOUR, MINUTE, SECOND } from '@/lib/contract/time';
import { issuerOf, tokenEndpoint } from '@/lib/core/urls';
import { discoveredKeys } from '@/lib/platform/foreign-tokens/discovered-keys';
import { refuse, type TokenFault } from '@/lib/platform/foreign-tokens/refusal';
import {
  MAX_TOKEN_LENGTH,
  unverifiedClaims,
  verifyForeignJwt,
  type Verdict,
} from '@/lib/platform/foreign-tokens/verify';
import { digest } from '@/lib/platform/identifiers';
import { throttle } from '@/lib/platform/network/throttle';
import { now, runtime } from '@/lib/platform/runtime';

/** RFC 7523, section 2.2. A platform's token does not name the account, so it needs the client id beside it. */
export interface ClientAssertion {
  clientId: string | undefined;
  assertion: string;
  /** The URL that it was sent to, which it may name as its audience. */
  endpoint?: string;
  /** Whether it came as a grant (section 2.1), which only an account's own key may sign. */
  isGrant?: boolean;
}

/** An assertion, with the account that it is for and what it says of itself. */
interface Presented extends ClientAssertion {
  clientId: string;
  unverified: JWTPayload;
}

/** Bounds how long a used assertion must be remembered. The minutes are for a clock that runs ahead. */
const MAX_LIFETIME = HOUR + 5 * MINUTE;

const countAssertion = throttle('sandbox-assertions', 60, 'A sandbox allows 60 signed assertions a minute.');

const OTHER_ISSUER: TokenFault = { code: 'claim_mismatch', claim: 'iss' };

/** Whether this is its first use. The key's uniqueness decides, so it holds across replicas. */
async function spend({ orgId, accountUid }: CredentialRow, { jti, exp = 0 }: JWTPayload): Promise<boolean> {
  // A signed assertion is no change, but it is remembered until it expires.
  if (runtime().isPublicDemo) countAssertion(orgId);
  const row = { id: digest(JSON.stringify([accountUid, jti])), orgId, expiresAt: Math.ceil(exp * SECOND) };
  const spent = await store().transaction(
    (tx) => tx.insert(t.spentTokens).values(row).onConflictDoNothing().returning(),
    // A line of its own, so that a flood holds up neither other tenants nor this one's changes.
    `assertions:${orgId}`,
  );
  return spent.length > 0;
}

/** Its `kid` is not looked at: clients put all sorts there, and an account has five keys at most. */
function verifySigned(presented: Presented, credential: CredentialRow): Promise<Verdict> {
  const { assertion, clientId, endpoint = tokenEndpoint() } = presented;
  const audience = [issuerOf(credential.orgId), tokenEndpoint(), endpoint];
  const expected = { issuer: clientId, subject: clientId, audience };
  return verifyForeignJwt(assertion, [[keyOf(credential).jwk]], expected);
}

/** What is wrong with the audiences or the lifetime of an assertion whose signature is good. */
export function faultOfTerms({ aud, exp = 0 }: JWTPayload): TokenFault | null {
  // With a second audience, that other server could bring the assertion here.
  if ([aud].flat().length > 1) return { code: 'several_audiences' };
  return exp * SECOND > now() + MAX_LIFETIME ? { code: 'lasts_too_long' } : null;
}

/** RFC 7523, section 3. */
async function judgeSigned(presented: Presented, credential: CredentialRow): Promise<TokenFault | null> {
  if (issuerNamedBy(presented.unverified) !== presented.clientId) return OTHER_ISSUER;
  const verified = await verifySigned(presented, credential);
  // An account's key has no id, so one that does not fit is just not the one that signed.
  if ('cause' in verified)
    return verified.cause.code === 'unknown_key' ? { code: 'bad_signature' } : verified.cause;
  // Clients of the grant often send no jti, and RFC 7523 asks for none. Then the signed text itself works once.
  const signed = presented.assertion.slice(0, presented.assertion.lastIndexOf('.'));
  const { exp, jti = presented.isGrant ? signed : undefined } = verified.payload;
  const fault = faultOfTerms(verified.payload);
  if (fault) return fault;
  if (typeof jti !== 'string' || !jti) return { code: 'claim_missing', claim: 'jti' };
  return (await spend(credential, { jti, exp })) ? null : { code: 'replayed' };
}

/** A platform gives a job one token, so that may be used again until it expires. */
async function judgeFederated(presented: Presented, credential: CredentialRow): Promise<TokenFault | null> {
  const rule = ruleOf(credential);
  // Only an issuer that a rule names is ever called.
  if (presented.isGrant || issuerNamedBy(presented.unverified) !== rule.issuer) return OTHER_ISSUER;
  const keySets = rule.jwks ? [rule.jwks.keys] : discoveredKeys(rule.issuer, credential.orgId);
  const verified = await verifyForeignJwt(presented.assertion, keySets, { audience: rule.audience });
  if ('cause' in verified) return verified.cause;
  const { payload } = verified;
  const claim = matchesSubject(rule, payload) ? firstMismatch(payload, rule.claims) : 'sub';
  if (claim === undefined) return null;
  // The issuer has signed this value, so it is no stranger's text.
  return { code: 'claim_mismatch', claim, presented: claimAt(payload, claim) ?? null };
}

interface Verifier {
  /** Gives the reason to refuse, or null. */
  judge(presented: Presented, credential: CredentialRow): Promise<TokenFault | null>;
  /** For a credential that has ended. It calls no issuer. */
  wasMadeFor(presented: Presented, credential: CredentialRow): boolean | Promise<boolean>;
}

/** Null for a type that takes no assertion: a secret is found by its digest. */
const VERIFIERS: Record<CredentialType, Verifier | null> = {
  secret: null,
  publicKey: {
    judge: judgeSigned,
    wasMadeFor: async (presented, credential) => 'payload' in (await verifySigned(presented, credential)),
  },
  federation: {
    judge: judgeFederated,
    wasMadeFor: ({ unverified }, credential) =>
      ruleOf(credential).issuer === issuerNamedBy(unverified) &&
      matchesSubject(ruleOf(credential), unverified),
  },
};

const ASSERTED_TYPES = CREDENTIAL_TYPES.filter((type) => VERIFIERS[type]);

async function judge(presented: Presented, credential: CredentialRow): Promise<TokenFault | null> {
  if (presented.assertion.length > MAX_TOKEN_LENGTH) return { code: 'too_long' };
  const verifier = VERIFIERS[credential.type];
  return verifier ? verifier.judge(presented, credential) : OTHER_ISSUER;
}

export function claimedClientId({ clientId, assertion }: ClientAssertion): string | undefined {
  const claimed: unknown = clientId ?? unverifiedClaims(assertion)?.sub;
  return typeof claimed === 'string' && isStorable(claimed) ? claimed : undefined;
}

/** The newest few of an account's public keys and federation rules. */
async function keysAndRules(clientId: string, condition: SQL | undefined): Promise<CredentialRow[]> {
  const rows = await store()
    .reader.select({ credential: t.credentials })
    .from(t.accounts)
    .innerJoin(t.credentials, eq(t.credentials.accountUid, t.accounts.uid))
    .where(and(eq(t.accounts.clientId, clientId), inArray(t.credentials.type, ASSERTED_TYPES), condition))
    .orderBy(desc(t.credentials.createdAt))
    .limit(MAX_ACTIVE_CREDENTIALS);
  return rows.map(({ credential }) => credential);
}

/** The expired or revoked credential that the assertion was made for. */
async function endedCredential(presented: Presented): Promise<Cause | undefined> {
  for (const credential of await keysAndRules(presented.clientId, not(sql`${isActiveCredential(now())}`))) {
    if (!(await VERIFIERS[credential.type]?.wasMadeFor(presented, credential))) continue;
    const reason = credential.revokedAt === null ? 'credential_expired' : 'credential_revoked';
    return { reason, credentialId: credential.id };
  }
  return undefined;
}

const NEARNESS = { otherIssuer: 0, otherSigner: 1, otherSubject: 2, meantForThis: 3 };

/** How near an assertion came to being taken. The nearest miss is the one worth telling. */
function nearness(fault: TokenFault): number {
  if (fault.code === 'unknown_key' || fault.code === 'bad_signature') return NEARNESS.otherSigner;
  if ('claim' in fault && fault.claim === 'iss') return NEARNESS.otherIssuer;
  return 'claim' in fault && fault.claim === 'sub' ? NEARNESS.otherSubject : NEARNESS.meantForThis;
}

/** The id of the public key or the federation rule that takes this assertion, or why none does. */
export async function credentialForAssertion(given: Omit<Presented, 'unverified'>): Promise<string | Cause> {
  const presented = { ...given, unverified: unverifiedClaims(given.assertion) ?? {} };
  let nearest: { fault: TokenFault; credentialId: string } | undefined;
  for (const credential of await keysAndRules(given.clientId, isActiveCredential(now()))) {
    const fault = await judge(presented, credential);
    if (!fault) return credential.id;
    if (!nearest || nearness(fault) > nearness(nearest.fault))
      nearest = { fault, credentialId: credential.id };
  }
  const isSettled = nearest && nearness(nearest.fault) === NEARNESS.meantForThis;
  const ended = isSettled ? undefined : await endedCredential(presented);
  const message = nearest && refuse(nearest.fault).refusal;
  return ended ?? { reason: 'assertion_refused', message, credentialId: nearest?.credentialId };
}
