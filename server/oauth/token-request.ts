import type { IncomingMessage } from 'node:http';
import { oauthError } from '@/lib/tokens/errors';
import type { TokenRequest } from '@/lib/tokens/issue';
import { parseForm } from '../request';
import { meaningOf, narrowsToken } from './narrowing';
import { optional } from './parameters';
import { SCOPE_NARROWING, translateScopeNarrowing } from './scope-narrowing';

/** Whatever narrows a token, under its standard name. It counts in the URL's query too, though nothing else does. */
function narrowingIn(request: IncomingMessage, body: URLSearchParams): URLSearchParams {
  const url = request.url ?? '';
  const sources = url.includes('?') ? [body, parseForm(url.slice(url.indexOf('?') + 1), 'query')] : [body];
  const found = new URLSearchParams();
  const seen = new Set<string>();
  function keep(meaning: string, value: string): void {
    if (!seen.has(`${meaning}=${value}`)) found.append(meaning, value);
    seen.add(`${meaning}=${value}`);
  }
  for (const source of sources) {
    for (const [name, given] of source) {
      const [meaning, value] = [meaningOf(name), given.trim()];
      if (value === '') continue;
      if (meaning) {
        keep(meaning, value);
      } else if (name === SCOPE_NARROWING) {
        for (const pair of translateScopeNarrowing(value)) keep(...pair);
      } else if (narrowsToken(name)) {
        throw oauthError(
          name.startsWith('authorization_details') ? 'invalid_authorization_details' : 'invalid_request',
          `${name.slice(0, 50)} is not supported. Narrow a token with resource, scope, project or expires_in.`,
        );
      }
    }
  }
  return found;
}

/** Hydra's clients separate them with spaces. More than 100 stay in one piece, which is refused. */
function audiencesIn(asked: URLSearchParams): string[] {
  const all = asked.getAll('audience').join(' ');
  const audiences = all.split(/ +/, 101).filter(Boolean);
  return audiences.length > 100 ? [all] : audiences;
}

/** A token is never wider than the client asked for: what asks for less is honoured, or else refused. */
export function tokenRequestOf(request: IncomingMessage, body: URLSearchParams): TokenRequest {
  if (request.headers.dpop)
    throw oauthError('invalid_dpop_proof', 'Keyward issues only bearer tokens. Send no DPoP header.');
  const asked = narrowingIn(request, body);
  const seconds = optional(asked, 'expires_in');
  if (seconds !== undefined && !/^[1-9]\d{0,14}$/.test(seconds))
    throw oauthError('invalid_request', 'expires_in must be a whole number of seconds, 1 or more.');
  return {
    scope: optional(asked, 'scope'),
    project: optional(asked, 'project'),
    organization: asked.has('organization') ? { id: optional(asked, 'organization') } : undefined,
    resources: [...asked.getAll('resource'), ...audiencesIn(asked)],
    expiresIn: seconds === undefined ? undefined : Number(seconds),
  };
}
