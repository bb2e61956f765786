import { store } from '@/db';
import { apiRolesAmong } from '@/lib/accounts/api-access';
import { OWNER_ROLE } from '@/lib/contract/grants';
import { roleSlugSchema } from '@/lib/contract/roles';
import { fieldError } from '@/lib/platform/errors';
import { distinct } from '@/lib/platform/grouping';
import { findRow } from '@/lib/platform/rows';
import { permissionsByRole, permissionsOf } from './definitions';
import { oauthError } from './errors';
import { rolesHeldIn, type Holder } from './look-up';
import type { Target } from './target';

/** What a token is good for. */
export interface Granted {
  scopeId: string;
  roles: string[];
  permissions: Set<string>;
  /** Those that `scope` named. No role of the token need have them. */
  askedPermissions: string[];
  isNarrowed: boolean;
}

/** OpenID clients send them unasked. */
const IGNORED = ['openid', 'profile', 'offline_access'];
const MAX_WORDS = 300;

export function wordsOf(scope: string | undefined): string[] {
  if (scope === undefined) return [];
  const words = scope.length > 65_536 ? undefined : new Set(scope.split(' ').filter(Boolean));
  if (words && words.size <= MAX_WORDS) return [...words];
  throw oauthError(
    'invalid_scope',
    `scope must be at most ${MAX_WORDS} roles and permissions, separated by spaces.`,
  );
}

async function scopeIdOf(
  { account, org }: Holder,
  { api }: Target,
  project: string | undefined,
): Promise<string> {
  if (api?.projectId) {
    if (project === undefined || project === api.projectId) return api.projectId;
    throw oauthError('invalid_target', `The API ${api.id} is in another project than the one asked for.`);
  }
  if (project === undefined) return account.scopeId;
  const mayAsk =
    account.scopeId === org.id
      ? await findRow(store().reader, 'projects', { orgId: org.id, id: project })
      : project === account.scopeId;
  if (!mayAsk)
    throw fieldError(
      'INVALID',
      'INVALID_SCOPE',
      'project',
      'project is not one that this account can act in.',
    );
  return project;
}

/** The roles and permissions that the account may have for this target, less what `scope` leaves out. */
export async function grantFor(
  holder: Holder,
  target: Target,
  project: string | undefined,
): Promise<Granted> {
  const { api, scope: words } = target;
  const scopeId = await scopeIdOf(holder, target, project);
  const held = await rolesHeldIn(holder, scopeId);
  const available = api ? apiRolesAmong(api, held) : distinct(held);
  if (api && available.length === 0)
    throw oauthError('invalid_target', `The account has none of the roles of the API ${api.id}.`);

  const slugs = words.filter((word) => roleSlugSchema.safeParse(word).success && !available.includes(word));
  const byRole = await permissionsByRole(holder.org, [...available, ...slugs]);
  const asked = words.filter((word) => byRole.has(word) || !IGNORED.includes(word));
  const whole = permissionsOf(byRole, available);
  if (asked.length === 0) {
    const isNarrowed = project !== undefined || scopeId !== holder.account.scopeId;
    return { scopeId, roles: available, permissions: whole, askedPermissions: [], isNarrowed };
  }

  // An owner counts as holding every role that exists.
  const isOwner = !api && held.includes(OWNER_ROLE);
  const askedRoles = asked.filter((word) => available.includes(word) || (isOwner && byRole.has(word)));
  const askedPermissions = asked.filter((word) => !askedRoles.includes(word));
  const missing = askedPermissions.filter((word) => !whole.has(word));
  if (missing.length > 0) {
    const named = missing.slice(0, 10).map((word) => word.slice(0, 128));
    throw oauthError(
      'invalid_scope',
      `The account does not have ${named.join(', ')}${api ? ` for the API ${api.id}` : ''}.`,
    );
  }
  const permissions = new Set([...permissionsOf(byRole, askedRoles), ...askedPermissions]);
  // A role with no permissions, as a built-in one, means something by its name alone. It must be asked for by name.
  const isCovered = (role: string): boolean => {
    const its = byRole.get(role) ?? [];
    return its.length > 0 && its.every((permission) => permissions.has(permission));
  };
  const roles = distinct([
    ...askedRoles,
    ...(askedPermissions.length > 0 ? available.filter(isCovered) : []),
  ]);
  return { scopeId, roles, permissions, askedPermissions, isNarrowed: true };
}

/** The `scope` claim. A permission with a space in it would read as two others, so it is left out. */
export function scopeOf(api: Target['api'], roles: string[], permissions: string[]): string {
  return (api?.scopeClaim === 'permissions' ? permissions.filter((name) => !/\s/.test(name)) : roles).join(
    ' ',
  );
}
