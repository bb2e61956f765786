import { credentialLabel } from '@/lib/accounts/credentials/present';
import { statusOf, tokensEndAt } from '@/lib/accounts/credentials/status';
import { EXPIRY_HORIZONS, type Finding } from '@/lib/contract/findings';
import type { Policy } from '@/lib/contract/policy';
import { canRotate } from '@/lib/contract/rotatable';
import { DAY, HOUR } from '@/lib/contract/time';
import { isUsable } from '@/lib/core/account-access';
import { credentialBreach, scopeBreach } from '../policy-breaches';
import { UNUSED_AFTER } from './activity';
import type { ReviewClock } from './clock';
import { LEAK_MEMORY, type Evidence } from './evidence';
import type { Facts, Made } from './facts';

const FIRST_WARNING = 14;
const MAX_UNUSED_ROLES = 100;
/** Fewer in two days are slips. */
const REPEATED_REFUSALS = 5;

/** Each is a step up in severity, and so a new warning. */
const EXPIRY_WARNINGS = [
  [1, 'critical'],
  [7, 'high'],
  [FIRST_WARNING, 'medium'],
] as const;

export interface Detected extends Pick<Finding, 'severity' | 'action'> {
  facts: Facts;
  credentialId?: string;
  bindingId?: string;
}

interface Case extends Evidence {
  policy: Policy;
  clock: ReviewClock;
}

type Credential = Evidence['credentials'][number];

function isRotatable({ policy, clock }: Case, credential: Credential): boolean {
  return policy.allowClientSecrets && canRotate({ ...credential, status: statusOf(credential, clock.now) });
}

/** A credential or a binding whose maker has left, or could not make it today. */
function* aboutMaker(
  { makers }: Case,
  makerId: string,
  made: Made,
  action: Finding['action'],
): Generator<Detected> {
  const standing = makers.get(makerId);
  if (standing === 'gone') yield { facts: { kind: 'issuer_departed', ...made }, severity: 'high', action };
  else if (standing)
    yield { facts: { kind: 'issuer_underprivileged', lacks: standing, ...made }, severity: 'high', action };
}

/** What holds whether or not the account is in service, and for as long as the credential's tokens can live. */
function* aboutExposure(about: Case, credential: Credential): Generator<Detected> {
  if (about.clock.reached(tokensEndAt(credential))) return;
  const action =
    isRotatable(about, credential) && !about.clock.reached(credential.expiresAt) ? 'rotate' : 'revoke';
  const made = { maker: credential.createdByName, credential: credentialLabel(credential) };
  yield* aboutMaker(about, credential.createdById, made, action);
  if (!credential.isOutside) return;
  const breach = credentialBreach(credential, about.policy);
  yield { facts: { kind: 'outside_policy', breach }, severity: 'medium', action };
}

/** What cannot be rotated takes two steps: another is issued, and then the old one is revoked. */
function renewal(about: Case, credential: Credential, expiresAt: number): Finding['action'] {
  if (isRotatable(about, credential)) return 'rotate';
  const warnedAt = Math.max(credential.createdAt, expiresAt - FIRST_WARNING * DAY);
  const isReplaced = activeCredentials(about).some(
    (other) => other.createdAt > warnedAt && (other.expiresAt ?? Infinity) > expiresAt,
  );
  return isReplaced ? 'revoke' : 'issue';
}

function* aboutService(about: Case, credential: Credential): Generator<Detected> {
  const { expiresAt, successorId, lastUsedAt, createdAt } = credential;
  // One that was rotated is meant to run out.
  if (successorId !== null || about.clock.reached(expiresAt)) return;
  const label = credentialLabel(credential);
  const warning = expiresAt && EXPIRY_WARNINGS.find(([days]) => about.clock.reached(expiresAt - days * DAY));
  if (warning) {
    yield {
      facts: { kind: 'credential_expiring', credential: label, days: warning[0], expiresAt },
      severity: warning[1],
      action: renewal(about, credential, expiresAt),
    };
  }
  if (about.clock.reached((lastUsedAt ?? createdAt) + UNUSED_AFTER)) {
    const facts: Facts = { kind: 'credential_unused', credential: label, lastUsedAt, createdAt };
    yield { facts, severity: 'low', action: 'revoke' };
  }
}

function* aboutLeak(about: Case, credential: Credential): Generator<Detected> {
  const { leakedAt, successorId } = credential;
  if (leakedAt === null || about.clock.reached(leakedAt + LEAK_MEMORY)) return;
  if (activeCredentials(about).some(({ id, createdAt }) => id === successorId || createdAt > leakedAt))
    return;
  const facts: Facts = { kind: 'secret_leaked', credential: credentialLabel(credential), leakedAt };
  yield { facts, severity: 'critical', action: 'issue' };
}

/** It lasts long enough for a daily job to fail again. Once the account has had a token, an hourly one. */
function* aboutRefusals({ account, refusal, clock }: Case): Generator<Detected> {
  if (!refusal || refusal.count < REPEATED_REFUSALS) return;
  if (clock.reached(refusal.lastAt + 2 * HOUR) && account.lastAuthenticatedAt > refusal.lastAt) return;
  if (clock.reached(refusal.lastAt + 25 * HOUR)) return;
  yield { facts: { kind: 'client_refused', reason: refusal.reason }, severity: 'medium', action: 'inspect' };
}

function* aboutAccountability({ account, sponsor, policy, clock }: Case): Generator<Detected> {
  if (sponsor ? sponsor.hasLeft : policy.requireSponsor)
    yield {
      facts: { kind: 'sponsor_missing', former: sponsor?.name ?? null },
      severity: 'medium',
      action: 'sponsor',
    };
  if (policy.reviewDays === null) return;
  const { lastReviewedAt, hasGainedRole, createdAt } = account;
  if (hasGainedRole || clock.reached((lastReviewedAt ?? createdAt) + policy.reviewDays * DAY))
    yield {
      facts: { kind: 'review_due', lastReviewedAt, hasGainedRole },
      severity: 'medium',
      action: 'review',
    };
}

function aboutRoles({ account, roleUse, clock }: Case): Detected[] {
  // Until then `roleUse` is empty, and asking has the account reviewed again in time.
  if (!clock.reached(account.createdAt + UNUSED_AFTER)) return [];
  return [...roleUse]
    .filter(([, since]) => clock.reached(since + UNUSED_AFTER))
    .slice(0, MAX_UNUSED_ROLES)
    .map(([role, since]) => ({
      facts: { kind: 'role_unused', role, since },
      severity: 'low',
      action: 'unbind',
    }));
}

function activeCredentials({ credentials, clock }: Case): Credential[] {
  return credentials.filter(({ revokedAt, expiresAt }) => revokedAt === null && !clock.reached(expiresAt));
}

export function* findingsOf(about: Case): Generator<Detected> {
  const { account, clock, policy } = about;
  const isInService = isUsable(account, (time) => clock.reached(time));
  for (const credential of about.credentials) {
    const found =
      credential.revokedAt === null
        ? [...aboutExposure(about, credential), ...(isInService ? aboutService(about, credential) : [])]
        : aboutLeak(about, credential);
    for (const one of found) yield { ...one, credentialId: credential.id };
  }
  for (const { id, createdById, createdByName: maker, subjectName: tokenCreator } of about.tokenCreators) {
    for (const found of aboutMaker(about, createdById, { maker, tokenCreator }, 'unshare'))
      yield { ...found, bindingId: id };
  }
  const breach = scopeBreach(account, policy);
  if (breach) yield { facts: { kind: 'outside_policy', breach }, severity: 'medium', action: 'delete' };
  const { lastAuthenticatedAt, createdAt } = account;
  if (isInService && clock.reached((lastAuthenticatedAt || createdAt) + UNUSED_AFTER)) {
    const facts: Facts = { kind: 'account_unused', lastUsedAt: lastAuthenticatedAt || null, createdAt };
    yield { facts, severity: 'low', action: 'disable' };
  } else if (isInService) {
    // Of an account that is not used at all, each role would only say so again.
    yield* aboutRoles(about);
  }
  yield* aboutRefusals(about);
  yield* aboutAccountability(about);
}

/** For each active credential, the horizon that its expiry falls within. */
export function expiriesOf(about: Case): string[] {
  return activeCredentials(about).map(({ expiresAt }) => {
    if (expiresAt === null) return 'never';
    const days = EXPIRY_HORIZONS.find((horizon) => about.clock.reached(expiresAt - horizon * DAY));
    return days ? `${days}d` : 'later';
  });
}
