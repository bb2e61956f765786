import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Instance, bodyOf, tokenCall, type Call, type Secret } from '@/test/faults/instance';
import type { Postgres } from '@/test/support/postgres';
import { printTable } from './report';

const SIZES = [500, 1000, 2000];

function fileOf(name: string, size: number): object {
  const serviceAccounts = Array.from({ length: size }, (_, n) => ({
    id: `${name}-${n}`,
    displayName: `Sample account ${n}`,
    scopeId: name,
    roles: ['first'],
    labels: { team: `team-${n % 20}` },
  }));
  return { name, projects: [{ id: name }], serviceAccounts };
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** On a connection of its own, since `fetch` can queue a request behind a slow one. */
async function sendAlone({ server }: Instance, { path, method, headers, body }: Call): Promise<void> {
  const sent = request(server.url + path, { method, headers, agent: false }).end(body?.toString());
  const [reply] = (await once(sent, 'response')) as [IncomingMessage];
  bodyOf({ status: reply.statusCode ?? 0, text: await text(reply) });
}

/** Repeats a call until `work` ends, and gives its longest wait. */
async function longestWait(instance: Instance, call: Call, work: Promise<unknown>): Promise<number> {
  const ended = work.then(() => true);
  let longest = 0;
  do longest = Math.max(longest, await timed(() => sendAlone(instance, call)));
  while (!(await Promise.race([ended, sleep(50, false)])));
  return longest;
}

export async function timeApply(database: string, postgres: Postgres | undefined): Promise<void> {
  const instance = await Instance.create(postgres);
  const other = JSON.parse(await instance.run('bootstrap', '--org', 'other')) as Secret;
  const headers = { authorization: `Bearer ${await instance.tokenFor(other)}` };
  const change = { method: 'PATCH', path: '/v1/iam/service-accounts/bootstrap', headers, body: '{}' };
  const apply = (config: object, dryRun = false): Promise<number> =>
    timed(() => instance.ask('POST', '/apply', { config, dryRun }));
  await apply(fileOf('warm', 200));

  const rows = [];
  for (const size of SIZES) {
    const config = fileOf(`size-${size}`, size);
    const planning = await apply(config, true);
    const applying = apply(config);
    await sleep(20);
    const waits = await Promise.all(
      [tokenCall(other), change].map((call) => longestWait(instance, call, applying)),
    );
    rows.push([size, planning / 1000, (await applying) / 1000, (await apply(config)) / 1000, ...waits]);
  }
  const heading = [
    'Accounts',
    'Plan, s',
    'Apply, s',
    'Again, s',
    "Another tenant's token, ms",
    'Its change, ms',
  ];
  printTable(`Applying a file, ${database}`, heading, rows);
  await instance.server.stop();
}
