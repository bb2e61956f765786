import { setTimeout as sleep } from 'node:timers/promises';
import { listCases, timeLists } from './lists';
import { alternate, loadTokens, tokenFrom, type Load } from './load';
import { printTable } from './report';
import { startKeyward, type Keyward } from './servers';
import { SMALL, type Options } from './tokens';

const LARGE_OPERATIONS = 1_000_000;

/** Long enough to go round 100,000 accounts more than once, so that writes which were put off count too. */
const SPREAD_SECONDS = 60;

/** Far quicker than anyone types or clicks. */
const PAUSE_BETWEEN_REQUESTS = 100;

/** Measures tokens while an administrator asks for these paths in turn, and reads each reply to its end. */
function disturbed(server: Keyward, paths: string[]): (seconds: number) => Promise<Load> {
  return async (seconds) => {
    const headers = { authorization: `Bearer ${await tokenFrom(server.url, server.owner)}` };
    const stop = new AbortController();
    async function work(): Promise<void> {
      for (let turn = 0; !stop.signal.aborted; turn++) {
        const reply = await fetch(server.url + String(paths[turn % paths.length]), {
          headers,
          signal: stop.signal,
        });
        if (!reply.ok) throw new Error(await reply.text());
        await reply.body?.pipeTo(new WritableStream());
        await sleep(PAUSE_BETWEEN_REQUESTS);
      }
    }
    const working = work().catch((error: unknown) => {
      if (!stop.signal.aborted) throw error;
    });
    const [load] = await Promise.all([loadTokens(server, seconds).finally(() => stop.abort()), working]);
    return load;
  };
}

async function compareLists(database: string, servers: Keyward[], rounds: number): Promise<void> {
  const callers = await Promise.all(
    servers.map(async ({ url, owner }) => ({ url, token: await tokenFrom(url, owner) })),
  );
  const times = await timeLists(callers, rounds);
  const rows = times.map(([name, [small = NaN, large = NaN]]) => [name, small, large, large / small]);
  printTable(`Lists, ${database}`, ['Request', 'Small, ms', 'Large, ms', 'Ratio'], rows);
}

export async function compareSizes(
  database: string,
  postgresUrl: string | undefined,
  options: Options,
): Promise<void> {
  const small = await startKeyward(database, postgresUrl, SMALL);
  const large = await startKeyward(
    database,
    postgresUrl,
    { accounts: options.accounts, operations: LARGE_OPERATIONS },
    options.keep,
  );
  await compareLists(database, [small, large], options.rounds);

  const cases = await listCases(large.url, await tokenFrom(large.url, large.owner));
  const runs = {
    'Small tenant': (seconds: number) => loadTokens(small, seconds),
    'Large tenant': (seconds: number) => loadTokens(large, seconds),
    'Large, during searches': disturbed(
      large,
      Object.values(cases).filter((path) => /[?&]q=/.test(path)),
    ),
    'Large, during an inventory export': disturbed(large, ['/v1/iam/inventory']),
    'Large, during an audit export': disturbed(large, ['/v1/iam/operations/export']),
  };
  const result = await alternate(runs, options);
  printTable(
    `Tokens by size, ${database}`,
    ['Load', 'Tokens a second', 'Times small', 'p99, ms', 'Times large'],
    Object.keys(runs).map((name) => {
      const { rate, p99 } = result(name);
      return [name, rate, rate / result('Small tenant').rate, p99, p99 / result('Large tenant').p99];
    }),
  );
  console.log(`\nResident memory of the large server: ${Math.round(large.residentMegabytes())} MB.`);
  // Last and in one piece, since the writes that it leaves behind would slow whatever came next on that core.
  const spread = await loadTokens({ ...large, clients: large.allClients }, SPREAD_SECONDS);
  const times = (spread.rate / result('Small tenant').rate).toFixed(2);
  console.log(
    `Spread over every account for ${SPREAD_SECONDS} s: ${Math.round(spread.rate)} a second, ${times} times small, ` +
      `p99 ${Math.round(spread.p99)} ms, ${Math.round(large.residentMegabytes())} MB resident.`,
  );
  await Promise.all([small.stop(), large.stop()]);
}
