import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import type { DatabaseLocation } from '@/db/open';
import { numberOrDigits } from '@/lib/contract/fields';
import { invalid } from './errors';
import { parseInput } from './input';
import { addressTextSchema } from './network/address-schema';
import { decodeText, pathOf, plain, unquoted } from './setting-text';

export interface Settings {
  port: number;
  host: string;
  /** The public URL, with no trailing slash. */
  url: string;
  urlIsDefault: boolean;
  dataDir: string;
  database: DatabaseLocation;
  masterSecret: string | undefined;
  /** What version 0.1.0 may have taken for the master secret, and so protected a database or a backup with. */
  misreadSecrets: string[];
  /** For `keyward rotate-secret` alone. */
  newMasterSecret: string | undefined;
  metricsPort: number | undefined;
  maxSandboxes: number;
  trustedProxies: string[];
  egressAllow: string[];
  /** `exceptions` is the text of `NO_PROXY`. */
  egressProxy: { url: string; exceptions: string } | undefined;
  mail: { url: string; from: string } | undefined;
  logLevel: string;
  grpc: { port: number; address: string; tls: { cert: Buffer; key: Buffer } | undefined } | undefined;
  /** For the log at the start: what is set, and does not do what the operator may think. */
  notices: string[];
}

export const DEMO_FILES = { private: 'demo.db', public: 'public-demo.db' };

type Environment = Record<string, string | undefined>;

const blockList = z.preprocess((list: string) => list.replace(/["'[\]]/g, ''), addressTextSchema).default([]);

export const isStrongSecret = (secret: string): boolean => secret.length >= 32;
export const WEAK_SECRET = 'Must be 32 characters or more, not counting quotes around it.';

function isOrigin(text: string): boolean {
  return /^https?:\/\/[^/?#@\s]+\/?$/i.test(text) && URL.canParse(text);
}

function isProxyUrl(text: string): boolean {
  return /^https?:\/\/[^/?#\s]+\/?$/i.test(text) && URL.canParse(text) && !/%(?![\da-f]{2})/i.test(text);
}

/** An unencoded # / or ? ends a URL's authority early, and leaves the password's @ somewhere after it. */
function isWholeUrl(text: string): boolean {
  // With no host, the driver connects through a socket.
  const withHost = text.replace('@/', '@localhost/');
  if (!URL.canParse(withHost)) return false;
  const { pathname, searchParams, hash } = new URL(withHost);
  return !/@.*[/:]/.test(pathname) && ![hash, ...searchParams.keys()].join().includes('@');
}

const environmentSchema = z.object({
  PORT: numberOrDigits(1, 65_535).default(3000),
  KEYWARD_HOST: z
    .string()
    .overwrite((host) => host.replace(/^\[(.*)\]$/, '$1'))
    .regex(/^[\w.:-]+$/, 'Must be an address or a host name, such as 0.0.0.0.')
    .default('127.0.0.1'),
  KEYWARD_URL: z
    .string()
    .refine(isOrigin, 'Must be an http or https URL with no path, such as https://keyward.example.com.')
    .optional(),
  KEYWARD_DATA_DIR: z.string().optional(),
  DATABASE_URL: z
    .string()
    .regex(/^(file:.+|postgres(ql)?:\/\/.*)$/, 'Must be file:PATH or start with postgres://.')
    .refine(
      (url) => !url.startsWith('postgres') || isWholeUrl(url),
      'Must be postgres://USER:PASSWORD@HOST:PORT/DATABASE. In the password, percent-encode # as %23, / as %2F and ? as %3F.',
    )
    .optional(),
  KEYWARD_DATABASE_CONNECTIONS: numberOrDigits(2, 1000).default(15),
  KEYWARD_SECRET: z.string().optional(),
  KEYWARD_NEW_SECRET: z.string().refine(isStrongSecret, WEAK_SECRET).optional(),
  KEYWARD_METRICS_PORT: numberOrDigits(1, 65_535).optional(),
  KEYWARD_MAX_SANDBOXES: numberOrDigits(1, 10_000).default(200),
  KEYWARD_TRUSTED_PROXIES: blockList,
  KEYWARD_EGRESS_ALLOW: blockList,
  KEYWARD_EGRESS_PROXY: z
    .string()
    .transform((text) => (text.includes('://') ? text : `http://${text}`))
    .refine(
      isProxyUrl,
      'Must be an http or https URL with no path, such as http://proxy.example.com:3128. Percent-encode any # / ? or % in its password.',
    )
    .optional(),
  KEYWARD_SMTP_URL: z
    .string()
    .refine(
      (text) => /^smtps?:/i.test(text) && isProxyUrl(text.replace(/^smtp/i, 'http')),
      'Must be smtp:// or smtps:// with no path, such as smtps://user:password@mail.example.com. Percent-encode any # / ? or % in its password.',
    )
    .optional(),
  KEYWARD_MAIL_FROM: z
    .string()
    .regex(
      /^([^\s<>@]+@[^\s<>@]+|[^\p{Cc}<>]*<[^\s<>@]+@[^\s<>@]+>)$/u,
      'Must be an address, or Name <address>.',
    )
    .optional(),
  KEYWARD_GRPC_PORT: numberOrDigits(1, 65_535).optional(),
  KEYWARD_GRPC_ADDRESS: z
    .string()
    .regex(/^([\w.-]+|\[[\da-f:]+\]):\d{1,5}$/i, 'Must be a host and a port, such as grpc.example.com:443.')
    .optional(),
  KEYWARD_GRPC_TLS_CERT: z.string().optional(),
  KEYWARD_GRPC_TLS_KEY: z.string().optional(),
  KEYWARD_LOG_LEVEL: z
    .string()
    .toLowerCase()
    .overwrite((level) => (level === 'warning' ? 'warn' : level))
    .pipe(z.enum(['debug', 'info', 'warn', 'error', 'silent']))
    .default('info'),
});

type Given = z.infer<typeof environmentSchema>;

const NAMES = Object.keys(environmentSchema.shape);
/** These have a `_FILE` form. */
const SECRET_SETTINGS = [
  'DATABASE_URL',
  'KEYWARD_SECRET',
  'KEYWARD_NEW_SECRET',
  'KEYWARD_EGRESS_PROXY',
  'KEYWARD_SMTP_URL',
];
export const SETTING_NAMES = [...NAMES, ...SECRET_SETTINGS.map((name) => `${name}_FILE`)];

function readFile(setting: string, written: string): Buffer {
  const path = pathOf(setting, written);
  try {
    return readFileSync(path);
  } catch {
    throw invalid(setting, `Cannot read ${path}.`);
  }
}

const readPem = (setting: string, path: string): Buffer => Buffer.from(decodeText(readFile(setting, path)));

/** A setting letter for letter, and as it was meant. For a secret one, that may be in the file that `_FILE` names. */
function read(environment: Environment, name: string): { written: string; meant: string | undefined } {
  const clean = name.endsWith('_SECRET') ? unquoted : plain;
  const written = environment[name]?.trim() ?? '';
  const file = (SECRET_SETTINGS.includes(name) && environment[`${name}_FILE`]?.trim()) || '';
  if (!plain(file)) return { written, meant: clean(written) || undefined };
  if (clean(written)) throw invalid(`${name}_FILE`, `Set it or ${name}, not both.`);
  const bytes = readFile(`${name}_FILE`, file);
  const meant = clean(decodeText(bytes).replace(new RegExp(`^\\s*(export )?${name}=`), ''));
  if (!meant) throw invalid(`${name}_FILE`, `${file} is empty.`);
  return { written: bytes.toString().trim(), meant };
}

function masterSecretSettings(
  written: string,
  meant: string | undefined,
): Pick<Settings, 'masterSecret' | 'misreadSecrets'> {
  if (!meant) return { masterSecret: undefined, misreadSecrets: [] };
  // A database that exists may have a secret that was long enough only with its quotes.
  if (!isStrongSecret(written)) throw invalid('KEYWARD_SECRET', WEAK_SECRET);
  // The last two are for when the quotes have since been taken off.
  return { masterSecret: meant, misreadSecrets: [written, `"${meant}"`, `'${meant}'`] };
}

function grpcSettings(given: Given, url: URL): Settings['grpc'] {
  const { KEYWARD_GRPC_PORT: port, KEYWARD_GRPC_TLS_CERT: cert, KEYWARD_GRPC_TLS_KEY: key } = given;
  if (cert && !key) throw invalid('KEYWARD_GRPC_TLS_KEY', 'Is required with KEYWARD_GRPC_TLS_CERT.');
  if (key && !cert) throw invalid('KEYWARD_GRPC_TLS_CERT', 'Is required with KEYWARD_GRPC_TLS_KEY.');
  if (port === undefined) return undefined;
  if (port === given.PORT) throw invalid('KEYWARD_GRPC_PORT', 'Must not be the same as PORT.');
  const tls =
    cert && key
      ? { cert: readPem('KEYWARD_GRPC_TLS_CERT', cert), key: readPem('KEYWARD_GRPC_TLS_KEY', key) }
      : undefined;
  return { port, address: given.KEYWARD_GRPC_ADDRESS ?? `${url.hostname}:${port}`, tls };
}

function mailSettings({ KEYWARD_SMTP_URL: url, KEYWARD_MAIL_FROM: from }: Given): Settings['mail'] {
  if (url && !from) throw invalid('KEYWARD_MAIL_FROM', 'Is required with KEYWARD_SMTP_URL.');
  return url && from ? { url, from } : undefined;
}

function locate(given: Given, written: string, defaultPath: string, notices: string[]): DatabaseLocation {
  const { DATABASE_URL: url, KEYWARD_DATABASE_CONNECTIONS: connections } = given;
  if (!url) return { dialect: 'sqlite', path: defaultPath };
  if (!url.startsWith('file:')) {
    // Hosted databases hand out libpq's word for the usual authorities, which the driver would take for a file.
    return {
      dialect: 'postgres',
      url: url.replace(/\bsslrootcert=system(?=&|$)/, 'sslmode=verify-full'),
      connections,
    };
  }
  const fileUrl = written.startsWith('file:') ? written : url;
  const path = fileUrl.startsWith('file:///') ? fileURLToPath(fileUrl) : fileUrl.replace(/^file:(\/\/)?/, '');
  return { dialect: 'sqlite', path: pathOf('DATABASE_URL', path, notices) };
}

function ignoredSettings(environment: Environment, given: Given): string[] {
  const set = Object.keys(environment).filter((name) => environment[name]);
  const notices = set
    .filter((name) => name.startsWith('KEYWARD_') && !SETTING_NAMES.includes(name))
    .map((name) => `${name} is not a setting of the server, and is ignored.`);
  if (!given.KEYWARD_EGRESS_PROXY && set.some((name) => name.toUpperCase() === 'HTTPS_PROXY'))
    notices.push('HTTPS_PROXY is ignored. To send calls out through a proxy, set KEYWARD_EGRESS_PROXY.');
  return notices;
}

export function readSettings(environment: Environment, defaultFile = 'keyward.db'): Settings {
  // Each once, since a file may be a pipe.
  const values = new Map([...NAMES, 'no_proxy', 'NO_PROXY'].map((name) => [name, read(environment, name)]));
  const meant = (name: string): string | undefined => values.get(name)?.meant;
  const written = (name: string): string => values.get(name)?.written ?? '';
  const given = parseInput(environmentSchema, Object.fromEntries(NAMES.map((name) => [name, meant(name)])));
  const notices = ignoredSettings(environment, given);
  const dataDir = pathOf('KEYWARD_DATA_DIR', written('KEYWARD_DATA_DIR'), notices) || resolve('data');
  const database = locate(given, written('DATABASE_URL'), join(dataDir, defaultFile), notices);
  if (database.dialect === 'postgres' && !given.KEYWARD_SECRET) {
    throw invalid('KEYWARD_SECRET', 'Is required with PostgreSQL. Make one with: openssl rand -base64 32');
  }
  const url = new URL(given.KEYWARD_URL ?? `http://localhost:${given.PORT}`);
  return {
    port: given.PORT,
    host: given.KEYWARD_HOST,
    url: url.origin,
    urlIsDefault: !given.KEYWARD_URL,
    dataDir,
    database,
    ...masterSecretSettings(written('KEYWARD_SECRET'), given.KEYWARD_SECRET),
    newMasterSecret: given.KEYWARD_NEW_SECRET,
    metricsPort: given.KEYWARD_METRICS_PORT,
    maxSandboxes: given.KEYWARD_MAX_SANDBOXES,
    trustedProxies: given.KEYWARD_TRUSTED_PROXIES,
    egressAllow: given.KEYWARD_EGRESS_ALLOW,
    egressProxy: given.KEYWARD_EGRESS_PROXY
      ? { url: given.KEYWARD_EGRESS_PROXY, exceptions: meant('no_proxy') ?? meant('NO_PROXY') ?? '' }
      : undefined,
    mail: mailSettings(given),
    logLevel: given.KEYWARD_LOG_LEVEL,
    grpc: grpcSettings(given, url),
    notices,
  };
}
