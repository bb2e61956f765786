import { decodeJwt } from 'jose';
import { SECOND, timestamp } from '@/lib/contract/time';
import type { Origin } from '@/lib/core/actor';
import { issuerOf } from '@/lib/core/urls';
import { forbidden, invalid, isKeywardError } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { impersonate } from '@/lib/tokens/impersonate';
import { grantForKeyFile } from '@/lib/tokens/issue';
import { revokeToken } from '@/lib/tokens/revoke';
import { actorForToken } from '@/lib/tokens/verify';
import type { Call } from './call';
import type { Json } from './messages';
import * as requests from './requests';

/** Of a token that Keyward has just signed or verified. */
function presentToken(iamToken: string): Json {
  return { iamToken, expiresAt: timestamp((decodeJwt(iamToken).exp ?? 0) * SECOND) };
}

export async function create(request: Json, origin: Origin): Promise<Json> {
  const { jwt, yandexPassportOauthToken: token } = parseInput(requests.createTokenRequest, request);
  if (jwt && !token) return presentToken((await grantForKeyFile(jwt, origin.address)).access_token);
  if (jwt || !token) throw invalid('jwt', 'Give either a JWT signed with a key file, or an access token.');
  // Terraform sends any token that is not Yandex Cloud's here. A new one in return would extend its life.
  await actorForToken(token, origin);
  return presentToken(token);
}

export async function createForAccount({ actor, request }: Call): Promise<Json> {
  const uid = requests.uidOf(parseInput(requests.aboutAccount, request).serviceAccountId);
  return presentToken((await impersonate(actor, uid, { resource: issuerOf(actor.orgId) })).access_token);
}

export async function revoke({ actor, request }: Call): Promise<Json> {
  const { iamToken } = parseInput(requests.revokeTokenRequest, request);
  const subjectId = await revokeToken(actor, iamToken).catch((error: unknown) => {
    throw isKeywardError(error) && error.reason === 'UNAUTHORIZED_CLIENT' ? forbidden(error.message) : error;
  });
  return { subjectId };
}
