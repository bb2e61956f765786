import { dateOf } from '@/lib/contract/time';
import type { RefusalReason } from '@/lib/contract/usage';
import { nameRoles } from '@/lib/core/escalation';
import { breachMessage, type Breach } from '../policy-breaches';

/** What the maker of a credential or a binding would gain through it. */
export interface Lacks {
  /** The first few. */
  roles: string[];
  roleCount: number;
  /** Whether some belong to an account that this one can impersonate. */
  isIndirect: boolean;
  /** Kinds of access to other accounts. */
  access: string[];
  /** Changes whenever any of it does, named here or not. */
  digest: string;
}

/** Who made it, and the credential's label or the name of whoever the binding lets in. */
export type Made = { maker: string } & ({ credential: string } | { tokenCreator: string });

interface Idle {
  lastUsedAt: number | null;
  createdAt: number;
}

/** What a finding says, as it is stored. Rules compare these, and never the words. */
export type Facts =
  | { kind: 'secret_leaked'; credential: string; leakedAt: number }
  | { kind: 'credential_expiring'; credential: string; days: number; expiresAt: number }
  | ({ kind: 'issuer_departed' } & Made)
  | ({ kind: 'issuer_underprivileged'; lacks: Lacks } & Made)
  | { kind: 'outside_policy'; breach: Breach }
  | ({ kind: 'credential_unused'; credential: string } & Idle)
  | ({ kind: 'account_unused' } & Idle)
  | { kind: 'client_refused'; reason: RefusalReason }
  | { kind: 'review_due'; lastReviewedAt: number | null; hasGainedRole: boolean }
  | { kind: 'sponsor_missing'; former: string | null }
  | { kind: 'role_unused'; role: string; since: number };

/** Never a refusal's own message, which can quote whoever was refused. */
const REFUSED_FOR: Record<RefusalReason, string> = {
  unknown_secret: 'its secret is wrong',
  wrong_client_id: 'its client ID is wrong',
  credential_expired: 'its credential has expired',
  credential_revoked: 'its credential was revoked',
  account_disabled: 'the account is disabled',
  account_expired: 'the account has expired',
  address_not_allowed: 'its address is not allowed',
  assertion_refused: 'its assertion is not accepted',
  audience_refused: 'it asks for an audience that it may not have',
  scope_refused: 'it asks for roles that it does not have',
};

export const roleIn = (facts: Facts | null): string | undefined =>
  facts?.kind === 'role_unused' ? facts.role : undefined;

/** The moment whose date, in UTC, is the last in its message. */
export function timeIn(facts: Facts | null): number | null {
  if (!facts) return null;
  if ('lastUsedAt' in facts) return facts.lastUsedAt || facts.createdAt;
  if ('leakedAt' in facts) return facts.leakedAt;
  if ('expiresAt' in facts) return facts.expiresAt;
  if ('lastReviewedAt' in facts) return facts.lastReviewedAt;
  return 'since' in facts ? facts.since : null;
}

function deed(made: Made): string {
  if ('credential' in made) return `${made.maker} issued “${made.credential}”`;
  return `${made.maker} allowed ${made.tokenCreator} to impersonate this account`;
}

function lacking({ roles, roleCount, isIndirect, access }: Lacks): string {
  if (roleCount === 0) return `does not have the account's ${access.join(', ')} access to other accounts`;
  const holder = isIndirect ? ', which the account can use by impersonation' : ', which the account has';
  return `does not have ${nameRoles(roles, roleCount)}${holder}`;
}

function idleness({ lastUsedAt, createdAt }: Idle): string {
  if (lastUsedAt) return `has not been used since ${dateOf(lastUsedAt)}.`;
  return `was created on ${dateOf(createdAt)} and has never been used.`;
}

export function findingMessage(facts: Facts): string {
  switch (facts.kind) {
    case 'secret_leaked':
      return `“${facts.credential}” leaked, and was revoked on ${dateOf(facts.leakedAt)}. It has not been replaced.`;
    case 'credential_expiring':
      return `“${facts.credential}” expires within ${facts.days === 1 ? 'a day' : `${facts.days} days`}, on ${dateOf(facts.expiresAt)}.`;
    case 'issuer_departed':
      return `${deed(facts)}, and has since been removed.`;
    case 'issuer_underprivileged':
      return `${deed(facts)}, and ${lacking(facts.lacks)}.`;
    case 'outside_policy':
      return breachMessage(facts.breach);
    case 'credential_unused':
      return `“${facts.credential}” ${idleness(facts)}`;
    case 'account_unused':
      return `The account ${idleness(facts)}`;
    case 'client_refused':
      return `A client keeps being refused, because ${REFUSED_FOR[facts.reason]}.`;
    case 'review_due':
      if (facts.lastReviewedAt === null) return 'Its access has never been reviewed.';
      return `Its access was last reviewed on ${dateOf(facts.lastReviewedAt)}.${facts.hasGainedRole ? ' It has gained a role since then.' : ''}`;
    case 'sponsor_missing':
      return facts.former === null ? 'It has no sponsor.' : `Its sponsor, ${facts.former}, has left.`;
    case 'role_unused':
      return `No API that lists ${facts.role} has issued the account a token since ${dateOf(facts.since)}.`;
  }
}
