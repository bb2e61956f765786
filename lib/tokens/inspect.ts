import type { z } from 'zod';
import { isShallow } from '@/lib/contract/claims';
import {
  inspectTokenSchema,
  previewTokenSchema,
  TOKEN_FAULTS,
  type Inspection,
  type TokenFault,
  type TokenPreview,
} from '@/lib/contract/tokens';
import { abilitiesOn, findAccount, openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { overseenProjects, read } from '@/lib/core/context';
import { issuerOf } from '@/lib/core/urls';
import { isKeywardError, notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { obstacleTo } from './client';
import { currentOf } from './current';
import { draftToken } from './issue';
import { holderByUid } from './look-up';
import { decodePart } from './signature';
import { judgeToken } from './verify';

/** These follow from the token and the public keys alone. The rest tell of an account. */
const PUBLIC_FAULTS: TokenFault[] = ['malformed', 'other_issuer'];

/** A header, a token reply or a wrapped line may have been copied along with it. */
function tokenIn(pasted: string): string {
  const joined = pasted.replace(/\s/g, '');
  return /^[\w.-]*/.exec(joined.slice(Math.max(joined.indexOf('eyJ'), 0)))?.[0] ?? '';
}

/** What a token says, and whether it is live or why not. The token is neither logged nor stored. */
export async function inspectToken(
  actor: Actor,
  input: z.input<typeof inspectTokenSchema>,
): Promise<Inspection> {
  const token = tokenIn(parseInput(inspectTokenSchema, input).token);
  const context = await read(actor);
  const [header = null, claims = null] = token
    .split('.', 2)
    .map(decodePart)
    .map((part) => (isShallow(part) ? part : null));
  const isOurs = claims?.iss === issuerOf(actor.orgId);
  const judged = isOurs ? await judgeToken(token) : claims ? 'other_issuer' : 'malformed';
  const current = typeof judged === 'string' ? null : await currentOf(judged);
  let code = typeof judged === 'string' ? judged : current ? null : ('no_role' as const);

  const account = isOurs && typeof claims.sub === 'string' && (await findAccount(context, claims.sub));
  const mayRead = account
    ? (await abilitiesOn(context, account)).has('read')
    : overseenProjects(context) === 'all';
  if (code && !mayRead && !PUBLIC_FAULTS.includes(code)) code = 'hidden';
  return {
    header,
    claims,
    length: token.length,
    fault: code && { code, message: TOKEN_FAULTS[code] },
    current:
      current && mayRead
        ? { roles: current.roles, permissions: current.permissions, apiId: current.api?.id ?? null }
        : null,
  };
}

/** In place of the ids that only a real token has, at their real length. */
const SAMPLE = { jti: '00000000-0000-0000-0000-000000000000', credential_id: '0'.repeat(24) };

/** What the token endpoint would answer the account now. Nothing is signed, counted or recorded. */
export async function previewToken(
  actor: Actor,
  reference: string,
  query: z.input<typeof previewTokenSchema> = {},
): Promise<TokenPreview> {
  const context = await read(actor);
  const holder = await holderByUid((await openAccount(context, reference, 'read')).uid);
  if (!holder) throw notFound('Service account');
  const { audience, ...request } = parseInput(previewTokenSchema, query);
  const obstacle = obstacleTo(holder.account);
  if (obstacle) return { token: null, refusal: { error: 'invalid_client', message: TOKEN_FAULTS[obstacle] } };
  try {
    const { signed, length } = await draftToken(
      holder,
      { ...request, resources: audience ? [audience] : [] },
      SAMPLE,
    );
    const [header, claims] = signed.split('.').map(decodePart);
    return { token: { header: header ?? {}, claims: claims ?? {}, length }, refusal: null };
  } catch (error) {
    if (!isKeywardError(error)) throw error;
    return { token: null, refusal: { error: error.reason.toLowerCase(), message: error.message } };
  }
}
