import {
  alternate,
  loadChecks,
  loadIntrospection,
  loadIssueAndCheck,
  loadTokens,
  manyTokens,
  type Load,
} from './load';
import { printTable } from './report';
import { startKeyward, startReference, type Server } from './servers';

export interface Options {
  rounds: number;
  seconds: number;
  /** Of the large tenant. */
  accounts: number;
  /** A folder in which the large tenant lasts from one run to the next. */
  keep: string | undefined;
  postgresUrl: string;
}

/** A few accounts are disabled or expired, and a thousand must be left. */
export const SMALL = { accounts: 1100, operations: 10_000 };

/** More than Keyward remembers, so that going through them in turn verifies every signature. */
const UNSEEN = 25_000;

type Run = [name: string, server: Server, load: (seconds: number) => Promise<Load>];

/** The first run is the peer's. */
async function compare(title: string, runs: Run[], options: Options): Promise<void> {
  const result = await alternate(Object.fromEntries(runs.map(([name, , load]) => [name, load])), options);
  const peer = result(runs[0]?.[0] ?? '');
  printTable(
    title,
    ['Load', 'Replies a second', 'Times the peer', 'p99, ms', 'Resident MB'],
    runs.map(([name, server]) => [
      name,
      result(name).rate,
      result(name).rate / peer.rate,
      result(name).p99,
      server.residentMegabytes(),
    ]),
  );
}

export async function compareWithPeer(options: Options): Promise<void> {
  const keywards = [
    await startKeyward('SQLite', undefined, SMALL),
    await startKeyward('PostgreSQL', options.postgresUrl, SMALL),
  ];
  const clients = keywards[0]?.clients ?? [];
  const peer = await startReference('oidc-provider', 'peer', clients);
  const limit = await startReference('node:http', 'limit', clients);

  const issuing = (server: Server, forApi = false): Run => [
    server.name + (forApi ? ', for an API' : ''),
    server,
    (seconds) => loadTokens(server, seconds, forApi),
  ];
  await compare(
    'Tokens',
    [issuing(peer), ...keywards.flatMap((one) => [issuing(one), issuing(one, true)]), issuing(limit)],
    options,
  );

  const checks: Run[] = [];
  for (const server of [peer, ...keywards, limit]) {
    const live = await manyTokens(server, 1000);
    checks.push([
      `${server.name}, introspection`,
      server,
      (seconds) => loadIntrospection(server, live, seconds),
    ]);
    if (server === peer || server === limit) continue;
    const unseen = await manyTokens(server, UNSEEN);
    checks.push(
      [`${server.name}, check`, server, (seconds) => loadChecks(server, live, seconds)],
      [`${server.name}, check of unseen tokens`, server, (seconds) => loadChecks(server, unseen, seconds)],
    );
  }
  await compare('Checking', checks, options);
  await Promise.all([peer, limit, ...keywards].map((server) => server.stop()));
}

export async function watchMemory(): Promise<void> {
  const server = await startKeyward('SQLite', undefined, SMALL);
  const rows: [string, number][] = [];
  for (let checked = 0; checked < 1_000_000;) {
    checked += ((await loadIssueAndCheck(server, 30)).rate * 30) / 2;
    rows.push([Math.round(checked).toLocaleString('en'), server.residentMegabytes()]);
  }
  printTable('Memory under unbroken load, SQLite', ['Tokens issued and checked', 'Resident MB'], rows);
  await server.stop();
}
