import { audienceKey } from '@/lib/contract/apis';
import { notFound } from '@/lib/platform/errors';
import { currentAt } from './current';
import { apiBy } from './definitions';
import { oauthError } from './errors';
import { noteCall } from './first-call';
import { activeToken } from './verify';

export interface Checked {
  subject: string;
  clientId: string;
  roles: string[];
  scopeType: 'organization' | 'project';
  scopeId: string;
}

/** For a gateway in front of an API. It throws unless the request may pass. */
export async function checkToken(
  token: string,
  { orgId, apiId }: { orgId: string; apiId: string },
  required: { roles: string[]; permissions: string[] },
): Promise<Checked> {
  const active = await activeToken(token);
  if (active?.holder.org.id !== orgId)
    throw oauthError('invalid_token', 'The access token is not valid, or has expired or been revoked.');
  const { claims, holder } = active;
  const api = await apiBy(holder.org, 'id', apiId);
  if (!api) throw notFound('API');
  if (
    claims.aud !== api.audience &&
    ![claims.aud].flat().some((name) => audienceKey(name) === api.audienceKey)
  )
    throw oauthError('invalid_token', 'The access token is for another audience.');

  const current = await currentAt(active, api, { needsPermissions: required.permissions.length > 0 });
  if (!current)
    throw oauthError(
      'insufficient_scope',
      "The token has none of this API's roles that its account still has.",
    );
  const { roles, permissions, scopeId } = current;
  const lacked =
    required.roles.find((role) => !roles.includes(role)) ??
    required.permissions.find((name) => !permissions.includes(name));
  if (lacked !== undefined)
    throw oauthError('insufficient_scope', `The token lacks ${lacked.slice(0, 128)}.`);
  noteCall(orgId);
  return {
    subject: claims.sub,
    clientId: claims.client_id,
    roles,
    scopeType: scopeId === orgId ? 'organization' : 'project',
    scopeId,
  };
}
