import type { ConnectionRow } from '@/db';
import { claimAt, firstMismatch, hasMembers, hasValue, type Claims } from '@/lib/contract/claims';
import { line } from '@/lib/contract/fields';
import { emailSchema } from '@/lib/contract/members';
import type { SignInFailure } from '@/lib/contract/sign-ins';
import type { Actor } from '@/lib/core/actor';
import { foldEmail } from '../members/records';

/** A person, as the verified claims of the organization's provider describe them. */
export interface Identity {
  issuer: string;
  subject: string;
  email: string | undefined;
  emailVerified: boolean;
  name: string | undefined;
  groups: NonNullable<Actor['groups']>;
}

const MAX_GROUPS = 2000;
const nameSchema = line(255);

/** An identifier counts only exactly as sent: trimming one could make two people or groups the same. */
function isIdentifier(value: unknown): value is string {
  return typeof value === 'string' && nameSchema.safeParse(value).data === value;
}

/** Zitadel sends roles as the keys of an object. A key whose value is `false`, or mere text, names no group. */
function namesIn(item: unknown): unknown[] {
  if (!hasMembers(item)) return [item];
  return Object.keys(item).filter((name) => item[name] === true || hasMembers(item[name]));
}

/** Entra leaves a pointer in place of a long list. */
function hasGroupsPointer(claims: Claims, groupsClaim: string): boolean {
  return claimAt(claims, `_claim_names.${groupsClaim}`) !== undefined || claims.hasgroups === true;
}

/** Whether the claims say all that there is to say of groups. */
export function settlesGroups(claims: Claims, { groupsClaim }: ConnectionRow): boolean {
  return !groupsClaim || claimAt(claims, groupsClaim) !== undefined || hasGroupsPointer(claims, groupsClaim);
}

function groupsOf(claims: Claims, { issuer, groupsClaim }: ConnectionRow): Identity['groups'] {
  if (!groupsClaim) return { issuer, names: [], overage: false };
  const claimed = [...new Set([claimAt(claims, groupsClaim)].flat())];
  const names = claimed.length > MAX_GROUPS ? claimed : [...new Set(claimed.flatMap(namesIn))];
  const overage = hasGroupsPointer(claims, groupsClaim) || names.length > MAX_GROUPS;
  return { issuer, names: overage ? [] : names.filter(isIdentifier), overage };
}

/** Whether the provider says that the email is not verified. Trust does not overrule that. */
export function deniesEmail({ email_verified: verdict }: Claims): boolean {
  return verdict !== undefined && !hasValue(verdict, 'true');
}

/** Whether an ID token says all that a sign-in needs, so that userinfo need not be asked. */
export function hasEveryClaim(claims: Claims, connection: ConnectionRow): boolean {
  const { emailClaim, subjectClaim, requiredClaims } = connection;
  const wanted = [emailClaim, 'email_verified', subjectClaim, ...Object.keys(requiredClaims)];
  return wanted.every((claim) => claimAt(claims, claim) !== undefined) && settlesGroups(claims, connection);
}

/** The ID token wins, except that `email_verified` vouches only for the address that it came with. */
export function mergeClaims(idToken: Claims, userinfo: Claims): Claims {
  const sources = [idToken, userinfo];
  const email = idToken.email ?? userinfo.email;
  const verdict =
    sources.find((claims) => claims.email === email && 'email_verified' in claims) ??
    sources.find(deniesEmail);
  const { email_verified, ...claims } = {
    ...userinfo,
    ...idToken,
    ...(email !== undefined && { email }),
  } as Claims;
  return verdict ? { ...claims, email_verified: verdict.email_verified } : claims;
}

function isVerified(email: string | undefined, claims: Claims, trustEmails: boolean): boolean {
  if (email === undefined || deniesEmail(claims)) return false;
  // `email_verified` speaks of `email` alone, and a user name may be the person's own choice.
  const vouchedFor =
    claims.email_verified === undefined ? undefined : emailSchema.safeParse(claims.email).data;
  return trustEmails || (vouchedFor !== undefined && foldEmail(vouchedFor) === foldEmail(email));
}

export function identityFrom(claims: Claims, connection: ConnectionRow): Identity | SignInFailure {
  // The issuer too: the connection may have changed while the person was at the old provider.
  if (claims.iss !== connection.issuer || firstMismatch(claims, connection.requiredClaims) !== undefined) {
    return 'CLAIM_MISMATCH';
  }
  const claimed = claimAt(claims, connection.subjectClaim);
  const subject = Number.isSafeInteger(claimed) ? String(claimed) : claimed;
  if (!isIdentifier(subject)) return 'SUBJECT_MISSING';
  const email = emailSchema.safeParse(claimAt(claims, connection.emailClaim)).data;
  return {
    issuer: connection.issuer,
    subject,
    email,
    emailVerified: isVerified(email, claims, connection.trustEmails),
    name: nameSchema.safeParse(claims.name).data,
    groups: groupsOf(claims, connection),
  };
}
