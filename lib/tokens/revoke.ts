import { t } from '@/db';
import { SECOND } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import { findRow } from '@/lib/platform/rows';
import { aboutAccount } from '../accounts/present';
import { oauthError } from './errors';
import { activeToken } from './verify';

/** RFC 7009. A token that is already dead, or is another tenant's, needs nothing done. Gives the `sub` of one that it ended. */
export async function revokeToken(actor: Actor, token: string): Promise<string | undefined> {
  const active = await activeToken(token);
  if (active?.holder.org.id !== actor.orgId) return undefined;
  const {
    claims,
    holder: { account },
  } = active;
  if (![account.uid, claims.act?.sub].includes(actor.principal.id))
    throw oauthError('unauthorized_client', 'The token was issued to another client.');
  return change(actor, async ({ db }) => {
    const spent = { id: claims.jti, orgId: account.orgId, expiresAt: claims.exp * SECOND };
    await db.insert(t.spentTokens).values(spent).onConflictDoNothing();
    return {
      result: account.uid,
      operation: {
        ...aboutAccount(
          'token.revoke',
          (await findRow(db, 'accounts', { uid: account.uid })) ?? { ...account, id: account.clientId },
        ),
        after: { jti: claims.jti },
      },
    };
  });
}
