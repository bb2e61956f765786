import { randomUUID } from 'node:crypto';
import { rename, rm, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '@/lib/contract/time';
import { errorCode } from '@/lib/platform/errors';
import { givenToken, requestToken } from './client-credentials';
import { print, tell } from './output';
import { RemoteError, serverUrl } from './remote';

const MAX_RETRY_SECONDS = 30;

/** A reader sees the old token or the new one, and never a part of either. */
async function replaceFile(path: string, text: string): Promise<void> {
  const next = `${path}.${randomUUID()}.tmp`;
  try {
    await writeFile(next, text, { mode: 0o600, flag: 'wx' });
    await rename(next, path);
  } catch (error) {
    await rm(next, { force: true }).catch(() => undefined);
    throw new Error(`--watch: Cannot write ${path} (${errorCode(error)}).`);
  }
}

const isOutage = (error: unknown): boolean =>
  error instanceof RemoteError && ![400, 401, 403, 404].includes(error.status);

/**
 * Renews at half of a token's life, and leaves the last token in place while it cannot. Only a refusal before the
 * first token ends it, since that is a mistake in its settings.
 */
async function watch(path: string, url: string, form: Record<string, string>): Promise<never> {
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(0));
  let [lifetime, failures] = [Infinity, 0];
  for (;;) {
    let seconds: number;
    try {
      const { access_token, expires_in } = await requestToken(url, form);
      await replaceFile(path, access_token);
      [lifetime, failures, seconds] = [expires_in, 0, Math.min(expires_in, 43_200) / 2];
    } catch (error) {
      if (lifetime === Infinity && !isOutage(error)) throw error;
      seconds = Math.min(2 ** failures++, lifetime / 8, MAX_RETRY_SECONDS);
      await tell(`keyward: ${error instanceof Error ? error.message : String(error)} Trying again.`);
    }
    // A little early, by chance, so that sidecars which started together spread out.
    await sleep(Math.max(seconds * (1 - Math.random() / 5), 0.25) * SECOND);
  }
}

interface TokenOptions {
  resource?: string;
  scope?: string;
  watch?: string;
  allowHttp?: boolean;
}

export async function tokenCommand({ watch: path, allowHttp, ...form }: TokenOptions): Promise<void> {
  const given = givenToken();
  if (given && (path ?? form.resource ?? form.scope) !== undefined)
    throw new Error('KEYWARD_TOKEN cannot be renewed or narrowed. Set KEYWARD_CLIENT_ID and a credential.');
  if (given) return print(given);
  const url = serverUrl({ allowHttp });
  return path ? watch(path, url, form) : print((await requestToken(url, form)).access_token);
}
