import type { Operation } from '@/lib/contract/operations';
import { HOUR } from '@/lib/contract/time';
import { median } from './load';

const ACCOUNTS = '/v1/iam/service-accounts';
const AUDIT = '/v1/iam/operations';
const WARM_UPS = 10;
const REPEATS = 11;

interface Page {
  operations?: Operation[];
  nextPageToken?: string;
}

async function get(url: string, token: string): Promise<string> {
  const reply = await fetch(url, { headers: { authorization: `Bearer ${token}` } });
  const text = await reply.text();
  if (!reply.ok) throw new Error(`${url} answered ${reply.status}: ${text}`);
  return text;
}

/** The token of each page of 500 after the first, up to a number of pages. */
async function pageTokens(url: string, token: string, pages: number): Promise<string[]> {
  const tokens: string[] = [];
  while (tokens.length < pages) {
    const page = JSON.parse(await get(`${url}?pageSize=500&pageToken=${tokens.at(-1) ?? ''}`, token)) as Page;
    if (!page.nextPageToken) break;
    tokens.push(page.nextPageToken);
  }
  return tokens;
}

/** The values are those of `seedTenant`. */
const ACCOUNT_QUERIES = {
  'first page': '',
  'by id, descending': 'order=desc',
  'by name': 'sort=displayName',
  'by creation': 'sort=createdAt&order=desc',
  'by last use': 'sort=lastAuthenticatedAt&order=desc',
  'of the organization': 'scope=organization',
  'of any project': 'scope=project',
  'of one project': 'scopeId=media-staging',
  active: 'status=active',
  disabled: 'status=disabled',
  expired: 'status=expired',
  'with a role': 'role=media.reader',
  'with a role that one holds': 'role=org.owner',
  'with a label': 'label=team:media',
  'with a label key': 'label=zone',
  'with an absent label': 'label=team:nobody',
  'with a role, by name': 'role=media.reader&sort=displayName',
  'with a role, by last use': 'role=media.reader&sort=lastAuthenticatedAt&order=desc',
  'of one project, with a label': 'scopeId=media-staging&label=team:media',
};

const SEARCHES = {
  'a common word': 'gateway',
  'a word that sorts last': 'warehouse',
  'two words': 'media+gateway',
  'a rare term': 'OPS-100734',
  'an absent term': 'zeppelin',
  'common words that never meet': 'checkout+payroll',
  'one common character': 'e',
  'two absent characters': 'zq',
};

async function findCases(url: string, token: string): Promise<Record<string, string>> {
  const [newest] = (JSON.parse(await get(url + AUDIT, token)) as Page).operations ?? [];
  if (!newest) throw new Error('The audit log is empty.');
  const accountTokens = await pageTokens(url + ACCOUNTS, token, 200);
  const auditTokens = await pageTokens(url + AUDIT, token, newest.sequence / 1000);
  const daysAgo = (days: number): string => new Date(Date.now() - days * 24 * HOUR).toISOString();
  const period = `from=${daysAgo(200)}&to=${daysAgo(100)}`;
  const accountQueries = {
    ...ACCOUNT_QUERIES,
    'middle page': `pageToken=${accountTokens[Math.floor((accountTokens.length - 1) / 2)] ?? ''}`,
  };
  const auditQueries = {
    'first page': '',
    'middle page': `pageToken=${auditTokens.at(-1) ?? ''}`,
    'one action': 'action=account.disable',
    'an absent action': 'action=role.delete',
    refusals: 'outcome=refused',
    'one actor': `actorId=${newest.actor.id}`,
    'one target': `targetId=${newest.target.id}`,
    'one project': 'scopeId=media-staging',
    'a period': period,
    'one target in a period': `targetId=${newest.target.id}&${period}`,
    'refusals of one action': 'action=account.disable&outcome=refused',
  };
  const named = (title: string, start: string, queries: Record<string, string>): [string, string][] =>
    Object.entries(queries).map(([name, query]) => [`${title}: ${name}`, start + query]);
  return Object.fromEntries([
    ...named('Accounts', `${ACCOUNTS}?`, accountQueries),
    ...named('Search', `${ACCOUNTS}?q=`, SEARCHES),
    ...named('Audit', `${AUDIT}?`, auditQueries),
    ...named('Overview', '/v1/iam/', { totals: 'overview', findings: 'findings' }),
  ]);
}

const casesByServer = new Map<string, Record<string, string>>();

/** The paths to time on a seeded server, by name. They are kept, since a middle page takes long to walk to. */
export async function listCases(url: string, token: string): Promise<Record<string, string>> {
  const cases = casesByServer.get(url) ?? (await findCases(url, token));
  casesByServer.set(url, cases);
  return cases;
}

/** For each case, the median milliseconds on each server. They take turns request by request, so that drift cancels. */
export async function timeLists(
  servers: { url: string; token: string }[],
  rounds: number,
): Promise<[name: string, medians: number[]][]> {
  const cases: Record<string, string>[] = [];
  for (const { url, token } of servers) cases.push(await listCases(url, token));
  const rows: [string, number[]][] = [];
  for (const name of Object.keys(cases[0] ?? {})) {
    const times = servers.map((): number[] => []);
    for (let turn = 0; turn < WARM_UPS + rounds * REPEATS; turn++) {
      for (const [index, { url, token }] of servers.entries()) {
        const start = performance.now();
        await get(url + String(cases[index]?.[name]), token);
        times[index]?.push(performance.now() - start);
      }
    }
    rows.push([name, times.map((own) => median(own.slice(WARM_UPS)))]);
  }
  return rows;
}
