import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { startRuntime, stopRuntime } from '@/lib/instance/start';
import { readSettings } from '@/lib/platform/settings';
import { createLoginLink, signInWithLink } from '@/lib/tenant/sign-ins/links';
import { signInCookieName } from '@/lib/tenant/sign-ins/sign-ins';
import { packageFile } from '@/server/package-files';
import { freePort } from '@/test/support/free-port';
import { KEYWARD_BIN } from '@/test/support/keyward';
import { ServerProcess, WORK_FOLDER } from '@/test/support/launch';
import { dropDatabase } from '@/test/support/postgres';
import type { Secret } from './load';
import { newTenant, type Size } from './tenants';

export interface Server {
  name: string;
  url: string;
  keySetPath: string;
  /** The load is spread over these. */
  clients: Secret[];
  residentMegabytes: () => number;
  stop: () => Promise<unknown>;
}

/** Leaves core 0 to the server. wrk and PostgreSQL inherit the rest from this process. */
export function leaveFirstCore(): void {
  const cores = availableParallelism();
  if (cores < 2) throw new Error('The benchmark needs two cores.');
  execFileSync('taskset', ['-a', '-p', '-c', `1-${cores - 1}`, String(process.pid)]);
}

async function startOnFirstCore(
  name: string,
  args: string[],
  settings: Record<string, string>,
  keySetPath: string,
  clients: Secret[],
): Promise<Server> {
  const server = new ServerProcess({
    command: ['taskset', '-c', '0', process.execPath, ...args],
    port: await freePort(),
    settings: { ...settings, NODE_ENV: 'production' },
    readyPath: keySetPath,
  });
  server.settings.KEYWARD_URL = server.address;
  await server.start();
  const residentMegabytes = (): number =>
    (Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))?.[1]) * 1024) / 1e6;
  return { name, url: server.address, keySetPath, clients, residentMegabytes, stop: () => server.stop() };
}

/** Compiled first, so that no loader of TypeScript counts toward its memory. */
export function startReference(name: string, file: 'peer' | 'limit', clients: Secret[]): Promise<Server> {
  const [outfile, CLIENTS] = [join(WORK_FOLDER, `${file}.mjs`), join(WORK_FOLDER, 'clients.json')];
  buildSync({ entryPoints: [packageFile(`test/bench/${file}.ts`)], outfile, format: 'esm' });
  writeFileSync(CLIENTS, JSON.stringify(clients));
  return startOnFirstCore(name, [outfile], { CLIENTS }, '/jwks', clients);
}

export interface Keyward extends Server {
  owner: Secret;
  /** Of an owner's sign-in. */
  cookie: string;
  /** Of every usable account, where `clients` has a thousand spread evenly among them. */
  allClients: Secret[];
}

/** The built command with its default settings, on a new database that holds one tenant of this size. */
export async function startKeyward(
  name: string,
  postgresUrl: string | undefined,
  size: Size,
  keep?: string,
): Promise<Keyward> {
  const { settings, orgId, owner, clients } = await newTenant(postgresUrl, size, keep);
  await startRuntime(readSettings(settings));
  const link = new URL(await createLoginLink({ org: orgId, email: 'owner@example.com', owner: true }));
  const { token } = await signInWithLink(link.searchParams.get('token') ?? '', { via: 'console' });
  const cookie = `${signInCookieName()}=${token}`;
  await stopRuntime();
  const step = Math.max(1, Math.floor(clients.length / 1000));
  const thousand = clients.filter((_, index) => index % step === 0).slice(0, 1000);
  const server = await startOnFirstCore(
    name,
    [KEYWARD_BIN, 'start'],
    settings,
    `/orgs/${orgId}/jwks`,
    thousand,
  );
  // A process that has rendered a page is larger and slower than one that has not, and a real one will have.
  await (await fetch(`${server.url}/sign-in`)).text();
  async function stop(): Promise<void> {
    await server.stop();
    if (postgresUrl) await dropDatabase(postgresUrl, settings.DATABASE_URL ?? '');
  }
  return { ...server, stop, owner, cookie, allClients: clients };
}
