import type { IncomingMessage } from 'node:http';
import { decodeText } from '@/lib/contract/text-bytes';
import type { Origin } from '@/lib/core/actor';
import { invalid, KeywardError } from '@/lib/platform/errors';
import { clientAddress } from '@/lib/platform/network/addresses';
import { runtime } from '@/lib/platform/runtime';

export const MAX_BODY_BYTES = 1024 * 1024;
export const MAX_PARAMETERS = 1000;

export function addressOf(request: IncomingMessage): string | undefined {
  const forwardedFor = request.headers['x-forwarded-for']?.toString();
  return clientAddress(request.socket.remoteAddress, forwardedFor, runtime().settings.trustedProxies);
}

/** The listener has put its own id in the header, over any that the client sent. */
export function originOf(request: IncomingMessage, via: Origin['via']): Origin {
  return { via, address: addressOf(request), requestId: request.headers['x-request-id']?.toString() };
}

export function bearerToken(authorization: string | undefined): string | undefined {
  return /^bearer +(.+)$/i.exec(authorization ?? '')?.[1];
}

function readBytes(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const tooLarge = (): KeywardError =>
    new KeywardError('TOO_LARGE', 'BODY_TOO_LARGE', `The body is larger than ${maxBytes / 1024 ** 2} MiB.`);
  if (Number(request.headers['content-length']) > maxBytes) return Promise.reject(tooLarge());
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) chunks.push(chunk);
      else reject(tooLarge());
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(invalid('body', 'Was cut off.')));
  });
}

export async function readText(request: IncomingMessage, maxBytes = MAX_BODY_BYTES): Promise<string> {
  const bytes = await readBytes(request, maxBytes);
  try {
    return decodeText(bytes, { fatal: true });
  } catch {
    throw invalid('body', request.headers['content-encoding'] ? 'Must not be compressed.' : 'Must be UTF-8.');
  }
}

export function tooManyParameters(place: string): KeywardError {
  return invalid(place, `Must have at most ${MAX_PARAMETERS.toLocaleString('en')} parameters.`);
}

export function parseForm(text: string, place: 'body' | 'query'): URLSearchParams {
  if (text.split('&', MAX_PARAMETERS + 1).length > MAX_PARAMETERS) throw tooManyParameters(place);
  // The parser is slow at turning a great many plus signs into spaces.
  return new URLSearchParams(text.includes('+') ? text.split('+').join(' ') : text);
}

/** An empty parameter counts as left out. A repeated one becomes a list, which its schema will refuse. */
export function queryOf(url: string): Record<string, string | string[]> {
  // In one pass: `getAll` for each name would hold the thread for seconds on a long query.
  const query = new Map<string, string | string[]>();
  for (const [name, value] of parseForm(new URL(url).search, 'query')) {
    if (value === '') continue;
    const earlier = query.get(name);
    if (Array.isArray(earlier)) earlier.push(value);
    else query.set(name, earlier === undefined ? value : [earlier, value]);
  }
  return Object.fromEntries(query);
}
