import type { IncomingMessage } from 'node:http';
import { isObject } from '@/lib/contract/claims';
import { publicUrl } from '@/lib/core/urls';
import type { ClientCredentials } from '@/lib/tokens/client';
import { invalidClient, oauthError } from '@/lib/tokens/errors';
import { parseJson } from '../json';
import { MAX_PARAMETERS, parseForm, tooManyParameters } from '../request';
import { parseMultipart } from './multipart';
import { meaningOf, narrowsToken } from './narrowing';

export function valuesOf(name: string, given: unknown): string[] {
  const meaning = meaningOf(name);
  if (given === null) return [];
  if (meaning === 'expires_in' && typeof given === 'number') return [String(given)];
  // Whatever it holds, so that it is read or refused for what it is.
  if (!meaning && narrowsToken(name) && typeof given !== 'string') return [JSON.stringify(given)];
  const values: unknown[] = [given].flat();
  if (!values.every((value) => typeof value === 'string'))
    throw oauthError('invalid_request', `${name.slice(0, 50)} must be a string.`);
  if (meaning !== 'scope') return values;
  if (Array.isArray(given) && values.join('').trim() === '')
    throw oauthError('invalid_scope', 'scope is an empty list. Name some roles, or leave it out for all.');
  return [values.join(' ')];
}

function fromJson(text: string): URLSearchParams {
  const body = parseJson(text);
  if (!isObject(body)) throw oauthError('invalid_request', 'The body must be a JSON object.');
  if (Object.keys(body).length > MAX_PARAMETERS) throw tooManyParameters('body');
  const pairs = Object.entries(body).flatMap(([name, given]) =>
    valuesOf(name, given).map((value) => [name, value]),
  );
  if (pairs.length > MAX_PARAMETERS) throw tooManyParameters('body');
  return new URLSearchParams(pairs);
}

export function parametersOf(request: IncomingMessage, text: string): URLSearchParams {
  const type = request.headers['content-type'] ?? '';
  // `curl -d` calls JSON a form.
  if (/^application\/(.*\+)?json/i.test(type) || text.startsWith('{')) return fromJson(text);
  if (/^multipart\/form-data/i.test(type)) return parseMultipart(type, text);
  if (text.startsWith('--'))
    throw oauthError('invalid_request', 'The body is multipart, but Content-Type does not say so.');
  return parseForm(text, 'body');
}

/** RFC 6749, section 3.2: an empty parameter counts as left out, and none may be repeated. */
export function optional(parameters: URLSearchParams, name: string): string | undefined {
  const values = parameters.getAll(name);
  if (values.length > 1) throw oauthError('invalid_request', `${name} is given more than once.`);
  return values[0]?.trim() || undefined;
}

export function required(parameters: URLSearchParams, name: string): string {
  const value = optional(parameters, name);
  if (value === undefined)
    throw oauthError('invalid_request', `${name} is required, in a form or JSON body.`);
  return value;
}

/** RFC 6749, section 2.3.1 has both parts form-encoded. Many clients skip that, and theirs decode to themselves. */
function formDecode(part: string): string {
  try {
    return decodeURIComponent(part.replaceAll('+', ' ')).trim();
  } catch {
    throw invalidClient();
  }
}

function fromBasic(encoded: string): { clientId: string; clientSecret: string } {
  const pair = Buffer.from(encoded, 'base64').toString();
  const colon = pair.indexOf(':');
  if (colon < 0) throw invalidClient();
  return { clientId: formDecode(pair.slice(0, colon)), clientSecret: formDecode(pair.slice(colon + 1)) };
}

export const JWT_BEARER = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';

/** The URL that a request was sent to, which an assertion may name as its audience. */
export function endpointOf(request: IncomingMessage): string {
  return publicUrl((request.url ?? '').split('?', 1)[0] ?? '');
}

export function clientCredentials(request: IncomingMessage, parameters: URLSearchParams): ClientCredentials {
  const clientId = optional(parameters, 'client_id');
  const clientSecret = optional(parameters, 'client_secret');
  const basic = /^basic +(.*)$/i.exec(request.headers.authorization ?? '')?.[1];
  const assertion = optional(parameters, 'client_assertion');
  if ([basic, clientSecret, assertion].filter((way) => way !== undefined).length > 1) {
    throw oauthError(
      'invalid_request',
      'Authenticate in one way: by Basic, by client_secret or by client_assertion.',
    );
  }
  if (assertion !== undefined) {
    if (required(parameters, 'client_assertion_type') === JWT_BEARER)
      return { clientId, assertion, endpoint: endpointOf(request) };
    throw oauthError('invalid_request', `client_assertion_type must be ${JWT_BEARER}.`);
  }
  if (basic === undefined) {
    if (clientId === undefined || clientSecret === undefined) throw invalidClient();
    return { clientId, clientSecret };
  }
  const credentials = fromBasic(basic);
  if (clientId !== undefined && clientId !== credentials.clientId) throw invalidClient();
  return credentials;
}
