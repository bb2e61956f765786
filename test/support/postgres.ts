import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { ensurePostgres } from '@/scripts/postgres';
import { freePort } from './free-port';

export interface Postgres {
  url: string;
  /** Where the server keeps its files. */
  dataDir: string;
  /** Takes the server away, as an outage would. Its data stays until the process ends. */
  stop: () => Promise<void>;
  /** Brings a stopped server back, on the same port and with the same data. */
  start: () => Promise<void>;
}

type RunAs = { cwd: string; uid?: number; gid?: number };

// A linguistic collation, as most installations have, shows up queries that assume byte order.
const COLLATIONS = [['--locale-provider=icu', '--icu-locale=en-US'], []];

const SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'max_connections=300',
  'fsync=off',
  'synchronous_commit=off',
  'full_page_writes=off',
];

/** PostgreSQL refuses to run as root. `nobody` will do, and exists without changing the machine. */
function unprivileged(folder: string): RunAs {
  if (process.getuid?.() !== 0) return { cwd: folder };
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  const [uid, gid] = [id('-u'), id('-g')];
  chownSync(folder, uid, gid);
  return { cwd: folder, uid, gid };
}

function initialize(initdb: string, dataDir: string, passwordFile: string, user: RunAs) {
  writeFileSync(passwordFile, randomBytes(12).toString('hex'));
  chmodSync(passwordFile, 0o644);
  const args = ['-D', dataDir, '-U', 'postgres', '-A', 'password', '-E', 'UTF8', '--locale=C', '--no-sync'];
  let failure = '';
  for (const collation of COLLATIONS) {
    const result = spawnSync(initdb, [...args, `--pwfile=${passwordFile}`, ...collation], user);
    if (result.status === 0) return;
    failure = String(result.error ?? result.stderr);
  }
  throw new Error(`initdb failed: ${failure}`);
}

function ready(server: ChildProcess): Promise<void> {
  return new Promise((resolve, reject) => {
    let log = '';
    const read = (chunk: Buffer) => {
      log += chunk.toString();
      if (!log.includes('ready to accept connections')) return;
      server.stderr?.off('data', read).resume();
      resolve();
    };
    server.stderr?.on('data', read);
    server.once('error', reject).once('close', () => {
      reject(new Error(`PostgreSQL did not start:\n${log}`));
    });
  });
}

/** Starts a PostgreSQL server of its own, on a free loopback port and in a temporary folder unless one is named. */
export async function startPostgres(keptIn?: string): Promise<Postgres> {
  const folder = keptIn ?? mkdtempSync(join(tmpdir(), 'keyward-postgres-'));
  mkdirSync(folder, { recursive: true });
  const [dataDir, passwordFile] = [join(folder, 'data'), join(folder, 'password')];
  let server: ChildProcess | undefined;
  process.once('exit', () => {
    server?.kill('SIGQUIT');
    if (!keptIn) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  const user = unprivileged(folder);
  const programs = ensurePostgres();
  if (!existsSync(dataDir)) initialize(join(programs, 'initdb'), dataDir, passwordFile, user);
  const password = readFileSync(passwordFile, 'utf8');
  const port = String(await freePort());

  async function start() {
    const args = ['-D', dataDir, '-p', port, ...SETTINGS.flatMap((setting) => ['-c', setting])];
    server = spawn(join(programs, 'postgres'), args, { ...user, stdio: ['ignore', 'ignore', 'pipe'] });
    await ready(server);
  }

  async function stop() {
    // SIGINT is PostgreSQL's fast shutdown: it does not wait for clients to leave.
    if (server?.kill('SIGINT')) await once(server, 'exit');
    server = undefined;
  }

  await start();
  return { url: `postgres://postgres:${password}@127.0.0.1:${port}/postgres`, dataDir, start, stop };
}

async function administer(serverUrl: string, statement: string) {
  const client = new pg.Client(serverUrl);
  await client.connect();
  try {
    await client.query(statement);
  } finally {
    await client.end();
  }
}

const nameIn = (url: string) => new URL(url).pathname.slice(1);

/** Creates a database on a server, empty or as a copy of the one at a URL, and returns its own URL. */
export async function createDatabase(serverUrl: string, original?: string): Promise<string> {
  const name = `keyward_${randomBytes(8).toString('hex')}`;
  const copying = original ? `TEMPLATE ${nameIn(original)} STRATEGY file_copy` : '';
  await administer(serverUrl, `CREATE DATABASE ${name} ${copying}`);
  return new URL(name, serverUrl).href;
}

export function dropDatabase(serverUrl: string, url: string): Promise<void> {
  return administer(serverUrl, `DROP DATABASE ${nameIn(url)} WITH (FORCE)`);
}
