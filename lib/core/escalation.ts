import { holds, isOwner } from '@/lib/contract/grants';
import type { AccountRef } from './account-access';
import { Refusal, type Attempt } from './audit/refusal';
import type { Context } from './context';
import { shortfallsIn } from './reach';

const OWNERS_ONLY = 'Only an owner can do this.';
const BY_IMPERSONATION = 'An impersonated token cannot grant roles, issue credentials or share accounts.';
export const MAX_NAMED_ROLES = 10;

export function nameRoles(roles: string[], count = roles.length): string {
  const more = count - MAX_NAMED_ROLES;
  return roles.slice(0, MAX_NAMED_ROLES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Rule 4: whoever impersonates an account leaves nothing behind that outlasts their token. */
export function requireOwnIdentity({ actor }: Context, attempt: Attempt): void {
  if (actor.impersonator) throw new Refusal('IMPERSONATION_LIMIT', BY_IMPERSONATION, attempt);
}

/** For a change that is the owner's alone. */
export function requireOwnerInPerson(context: Context, attempt: Attempt): void {
  if (!isOwner(context.grants)) throw new Refusal('PERMISSION_DENIED', OWNERS_ONLY, attempt);
  if (!context.actor.impersonator) return;
  throw new Refusal(
    'IMPERSONATION_LIMIT',
    "A token got by impersonation cannot make an owner's changes.",
    attempt,
  );
}

/** Rule 2, for the roles that a change adds. */
export function requireGrantable(context: Context, added: string[], scopeId: string, attempt: Attempt): void {
  if (added.length === 0) return;
  requireOwnIdentity(context, attempt);
  const missing = added.filter((role) => !holds(context.grants, role, scopeId));
  if (missing.length === 0) return;
  const message = `You can grant only roles that you have, and in ${scopeId} you lack ${nameRoles(missing)}.`;
  throw new Refusal('ROLE_NOT_HELD', message, attempt, 'roles');
}

/**
 * Rule 3: why the caller may not become this account, or null. The caller must hold its roles, be able to do
 * to other accounts whatever it can, and pass the same test for each account that it can impersonate.
 */
export async function takeoverRefusal(context: Context, account: AccountRef): Promise<string | null> {
  if (context.actor.impersonator) return BY_IMPERSONATION;
  const caller = { who: context.actor, grants: context.grants };
  const lacks = await shortfallsIn(context, [account])(caller, account);
  if (!lacks) return null;
  const [holder, roles] =
    lacks.roles.length > 0
      ? ['it', lacks.roles]
      : ['an account that it can impersonate', lacks.indirectRoles];
  if (roles.length === 0)
    return `This account has ${lacks.access.join(', ')} access to another account, and you do not.`;
  return `To give access to this account, you need every role that ${holder} has. You lack ${nameRoles(roles)}.`;
}

export async function requireTakeover(
  context: Context,
  account: AccountRef,
  attempt: Attempt,
): Promise<void> {
  const refusal = await takeoverRefusal(context, account);
  if (refusal) throw new Refusal('TAKEOVER_REFUSED', refusal, attempt);
}
