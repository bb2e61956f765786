import type { AccessTokenClaims } from './claims';
import { currentOf } from './current';
import { noteCall } from './first-call';
import { scopeOf } from './scope';
import { activeToken } from './verify';

type Introspection =
  { active: false } | ({ active: true; token_type: 'Bearer' } & Omit<AccessTokenClaims, `kw_${string}`>);

/** RFC 7662. `orgId` is the caller's: another tenant's token reads as inactive. */
export async function introspect(orgId: string, token: string): Promise<Introspection> {
  const active = await activeToken(token);
  const current = active?.holder.org.id === orgId && (await currentOf(active));
  if (!current) return { active: false };
  noteCall(orgId);
  const { kw_epoch, kw_narrowed, kw_loan, kw_permissions, ...claims } = active.claims;
  const { api, roles, permissions } = current;
  return {
    active: true,
    token_type: 'Bearer',
    ...claims,
    roles,
    scope: scopeOf(api, roles, permissions),
    permissions,
  };
}
