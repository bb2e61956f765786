import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { startPostgres } from '@/test/support/postgres';
import { timeApply } from './apply';
import { CONNECTIONS } from './load';
import { weighPages } from './pages';
import { compareSizes } from './scale';
import { leaveFirstCore } from './servers';
import { compareWithPeer, watchMemory, type Options } from './tokens';

const PARTS: Record<string, ((options: Options) => Promise<void>) | undefined> = {
  tokens: compareWithPeer,
  'scale-sqlite': (options) => compareSizes('SQLite', undefined, options),
  'scale-postgres': (options) => compareSizes('PostgreSQL', options.postgresUrl, options),
  apply: () => timeApply('SQLite', undefined).then(() => timeApply('PostgreSQL', postgres)),
  memory: watchMemory,
  pages: weighPages,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    seconds: { type: 'string', default: '10' },
    accounts: { type: 'string', default: '100000' },
    keep: { type: 'string' },
  },
});
const [rounds, seconds, accounts] = [Number(values.rounds), Number(values.seconds), Number(values.accounts)];
const keep = values.keep && resolve(values.keep);
const names = positionals.length > 0 ? positionals : Object.keys(PARTS);
if (
  names.some((name) => !PARTS[name]) ||
  ![rounds, seconds, accounts].every((value) => Number.isInteger(value) && value > 0)
) {
  throw new Error(
    `Usage: npm run bench -- [${Object.keys(PARTS).join('] [')}] [--rounds N] [--seconds N] [--accounts N] [--keep FOLDER]`,
  );
}
if (['wrk', 'taskset'].some((tool) => spawnSync(tool, ['--version']).error)) {
  throw new Error('The benchmark needs Linux, with wrk and taskset on the PATH.');
}

console.log(
  `${cpus().length} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}, Node.js ${process.versions.node}.`,
);
console.log(`Medians of ${rounds} rounds of ${seconds} s, at ${CONNECTIONS} connections.`);
leaveFirstCore();
const postgres = await startPostgres(keep && join(keep, 'postgres'));
for (const name of names) await PARTS[name]?.({ rounds, seconds, accounts, keep, postgresUrl: postgres.url });
await postgres.stop();
process.exit();
