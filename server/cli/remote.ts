import { isObject } from '@/lib/contract/claims';
import { PROGRESS_TYPE } from '@/lib/contract/constants';
import { errorSchema, type FieldError } from '@/lib/contract/errors';
import { MINUTE, SECOND } from '@/lib/contract/time';
import { errorCode } from '@/lib/platform/errors';

/* Calls to a Keyward server, for the commands that open no database. */

const QUICK = { timeout: 15 * SECOND, maxBytes: 1024 ** 2 };
export const LONG = { timeout: 10 * MINUTE, maxBytes: 256 * 1024 ** 2 };

export class RemoteError extends Error {
  /** `status` is 0 when no answer came. */
  constructor(
    message: string,
    readonly status = 0,
    readonly details: FieldError[] = [],
  ) {
    super(message);
  }
}

export const setting = (name: string): string | undefined =>
  process.env[name]?.trim().replace(/^(["'])(.*)\1$/, '$2') || undefined;

export function serverUrl({ allowHttp }: { allowHttp?: boolean }): string {
  const given = setting('KEYWARD_URL') ?? setting('KEYWARD_TOKEN_URL') ?? '';
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Error("KEYWARD_URL: Must be the server's URL, such as https://keyward.example.com.");
  const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (url.protocol === 'http:' && !isLocal && !allowHttp)
    throw new Error(
      'KEYWARD_URL: Plain HTTP would show your credential to the network. Use https, or --allow-http.',
    );
  return url.origin;
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function failureOf(json: unknown, status: number): RemoteError {
  const own = errorSchema.safeParse(json).data?.error;
  if (own) return new RemoteError(own.message, own.code, own.details);
  const words = isObject(json)
    ? [json.error, json.error_description].filter((each) => typeof each === 'string')
    : [];
  return new RemoteError(
    words.join(': ') || `The server answered ${status}, and not as Keyward does.`,
    status,
  );
}

interface Options extends Partial<typeof QUICK> {
  headers?: Record<string, string>;
  body?: string | URLSearchParams;
  progress?: (done: number, total: number) => void;
}

async function readReply(
  reply: Response,
  { maxBytes = QUICK.maxBytes, progress }: Options,
): Promise<unknown> {
  const isLines = reply.headers.get('content-type') === PROGRESS_TYPE;
  const decoder = new TextDecoder();
  let [text, size] = ['', 0];
  for await (const chunk of (reply.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > maxBytes) throw new RemoteError('The reply is too large.');
    text += decoder.decode(chunk, { stream: true });
    for (let line; isLines && (line = /^\{"progress":\{"done":(\d+),"total":(\d+)\}\}\n/.exec(text));) {
      progress?.(Number(line[1]), Number(line[2]));
      text = text.slice(line[0].length);
    }
  }
  return jsonOf(text);
}

/** Gives the JSON of a success. It follows no redirect, which could carry a credential elsewhere. */
export async function call(url: string, options: Options = {}): Promise<Record<string, unknown>> {
  const { headers, body, timeout = QUICK.timeout } = options;
  try {
    const signal = AbortSignal.timeout(timeout);
    const reply = await fetch(url, {
      method: body ? 'POST' : 'GET',
      headers,
      body,
      signal,
      redirect: 'manual',
    });
    const json = await readReply(reply, options);
    if (reply.ok && isObject(json) && !json.error) return json;
    throw failureOf(json, reply.status);
  } catch (error) {
    if (error instanceof RemoteError || !(error instanceof Error)) throw error;
    throw new RemoteError(`${new URL(url).origin} did not answer (${errorCode(error.cause) || error.name}).`);
  }
}
