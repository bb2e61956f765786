import { open } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { importFrom, MAX_EXPORT_BYTES, type Peer } from '@/lib/config/files/import';
import { readConfigFile, type ConfigFile } from '@/lib/config/files/read';
import { FileError, requireSize, textFile, type TextFile } from '@/lib/config/files/text';
import { writeConfigFile } from '@/lib/config/files/write';
import { planSchema, type Config, type Plan } from '@/lib/contract/config';
import { CONFIG_LIMITS, PROGRESS_TYPE } from '@/lib/contract/constants';
import type { Body } from '@/lib/contract/routes';
import { errorCode } from '@/lib/platform/errors';
import { authorization } from './client-credentials';
import { print, tell } from './output';
import { planText } from './plan-text';
import { showProgress } from './progress';
import { call, LONG, RemoteError, serverUrl } from './remote';

interface Options {
  allowHttp?: boolean;
  prune?: boolean;
}

/** It may be a pipe, so its size is counted as it comes. */
async function readTextFile(path: string, maxBytes: number): Promise<TextFile> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const stream = path === '-' ? process.stdin : (await open(path)).createReadStream();
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      requireSize(path, (size += chunk.length), maxBytes);
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof FileError
      ? error
      : new FileError([`${path}: Cannot be read (${errorCode(error)}).`]);
  }
  return textFile(path, Buffer.concat(chunks));
}

const readFile = async (path: string): Promise<ConfigFile> =>
  readConfigFile(await readTextFile(path, CONFIG_LIMITS.bytes));

async function send(
  { config, locate }: ConfigFile,
  options: Options,
  more: Omit<Body<'POST /apply'>, 'config'>,
): Promise<Plan> {
  const url = serverUrl(options);
  const headers = {
    ...(await authorization(url)),
    'content-type': 'application/json',
    accept: PROGRESS_TYPE,
  };
  const body = JSON.stringify({ config, prune: options.prune, ...more } satisfies Body<'POST /apply'>);
  const progress = showProgress(more.dryRun ? 'Planning' : 'Applying', 'steps');
  const reply = await call(`${url}/v1/iam/apply`, { ...LONG, headers, body, progress }).catch(
    (error: unknown) => {
      if (!(error instanceof RemoteError)) throw error;
      if (error.details.length > 0)
        throw new FileError([...error.details.map(locate), 'Nothing was changed.']);
      if (error.status === 0 && !more.dryRun)
        error.message += ' It made all of the changes or none: plan again to see.';
      throw error;
    },
  );
  const plan = planSchema.safeParse(reply).data;
  if (!plan) throw new RemoteError('The reply is not a plan.');
  return plan;
}

function show({ changes }: Plan): Promise<void> {
  const { FORCE_COLOR = '0', NO_COLOR, TERM } = process.env;
  return print(
    planText(changes, !NO_COLOR && (FORCE_COLOR !== '0' || (process.stdout.isTTY && TERM !== 'dumb'))),
  );
}

export async function planCommand(path: string, options: Options & { json?: boolean }): Promise<void> {
  const plan = await send(await readFile(path), options, { dryRun: true });
  await (options.json ? print(JSON.stringify(plan, null, 2)) : show(plan));
  process.exitCode = plan.changes.length > 0 ? 2 : 0;
}

async function isConfirmed(): Promise<boolean> {
  process.stderr.write('\nApply these changes? Type yes to go on: ');
  for await (const answer of createInterface({ input: process.stdin }))
    return /^y(es)?$/i.test(answer.trim());
  return false;
}

export async function applyCommand(path: string, options: Options & { yes?: boolean }): Promise<void> {
  const file = await readFile(path);
  // With nobody to ask, one pass does what two would.
  const plan = await send(file, options, { dryRun: !options.yes });
  await show(plan);
  if (plan.changes.length === 0) return;
  if (!options.yes) {
    if (!(await isConfirmed()))
      throw new Error('Nothing was changed. To apply without being asked, add --yes.');
    await send(file, options, { planId: plan.planId });
  }
  await print('Applied.');
}

export async function exportCommand(options: Options & { name?: string }): Promise<void> {
  const url = serverUrl(options);
  const query = new URLSearchParams({ name: options.name ?? '' });
  const config = await call(`${url}/v1/iam/config?${query}`, { ...LONG, headers: await authorization(url) });
  await print(writeConfigFile(config as Config, url).trimEnd());
}

export async function importCommand(
  peer: Peer,
  paths: string[],
  { project }: { project?: string },
): Promise<void> {
  const files = await Promise.all(paths.map((path) => readTextFile(path, MAX_EXPORT_BYTES)));
  const { config, notes } = importFrom(peer, files, project);
  await print(writeConfigFile(config).trimEnd());
  await tell(...notes);
}
