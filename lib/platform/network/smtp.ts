import { Socket } from 'node:net';
import { createTransport } from 'nodemailer';
import { SECOND } from '@/lib/contract/time';
import { endsWithin } from '../deadline';
import { errorCode } from '../errors';
import { runtime } from '../runtime';
import { hostOf } from './proxy';

const TIMEOUT = 20 * SECOND;

export interface Letter {
  to: string;
  subject: string;
  text: string;
  html: string;
}

/** `words` are for a tenant to read, and so name nothing of the operator's server. */
export interface Undelivered {
  words: string;
  /** The server will never take this message. */
  isFinal: boolean;
}

function explain(error: unknown): Undelivered {
  const {
    responseCode = 0,
    command = '',
    message,
  } = error as Error & { responseCode?: number; command?: string };
  const code = errorCode(error);
  runtime().log.warn({ code, responseCode, detail: message.slice(0, 300) }, 'mail was not sent');
  if (code === 'EAUTH')
    return { words: "The mail server refused Keyward's user name or password.", isFinal: false };
  if (code === 'ETLS')
    return { words: 'The connection to the mail server could not be encrypted.', isFinal: false };
  if (!responseCode) return { words: 'The mail server could not be reached.', isFinal: false };
  const isFinal = responseCode >= 500 && /^(RCPT|DATA)/.test(command);
  return { words: `The mail server answered ${responseCode}.`, isFinal };
}

/** Through the operator's own server, so the guard on tenants' URLs does not apply. Gives why it failed, if it did. */
export async function sendLetter(
  { url, from }: { url: string; from: string },
  { to, ...letter }: Letter,
): Promise<Undelivered | undefined> {
  const { protocol, port, username, password } = new URL(url);
  const host = hostOf(new URL(url));
  const secure = protocol === 'smtps:';
  const isLocal = /^(localhost|127(\.\d+){3}|::1)$/.test(host);
  // Our own, so that a server which drips its answers can be cut off.
  const socket = new Socket();
  const transport = createTransport({
    ...{ host, secure, socket, port: Number(port) || (secure ? 465 : 587) },
    auth: username ? { user: decodeURIComponent(username), pass: decodeURIComponent(password) } : undefined,
    // A password crosses no network in the clear. A relay on this machine often has a certificate that nobody signed.
    requireTLS: username !== '' && !isLocal,
    ignoreTLS: isLocal,
  });
  const headers = { 'auto-submitted': 'auto-generated' };
  try {
    const sending = transport.sendMail({ ...letter, from, to: { name: '', address: to }, headers });
    return (await endsWithin(TIMEOUT, sending))
      ? undefined
      : { words: 'The mail server did not answer in time.', isFinal: false };
  } catch (error) {
    return explain(error);
  } finally {
    socket.destroy();
  }
}
