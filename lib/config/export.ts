import type { z } from 'zod';
import { statusOf } from '@/lib/accounts/credentials/status';
import { presentAccounts } from '@/lib/accounts/present';
import { readableAccountScan } from '@/lib/accounts/scan';
import { exportConfigSchema } from '@/lib/contract/config';
import { administers, isOwner } from '@/lib/contract/grants';
import type { Actor } from '@/lib/core/actor';
import { read } from '@/lib/core/context';
import { download, type Download } from '@/lib/oversight/exports/download';
import { parseInput } from '@/lib/platform/input';
import { eachPage } from '@/lib/platform/paging';
import { scanPage } from '@/lib/platform/scan';
import { allAsDeclared } from './account-kind';
import { ACCOUNTS_PER_READ, partsOf } from './account-parts';
import { exported } from './credentials';
import type { Managed } from './kind';
import { asDeclaredBindings } from './sharing';
import { TENANT_KINDS } from './tenant-kinds';

/** `managedBy` is written where applying the export must not claim the object: it is another file's, or not the caller's to change. */
function marked({ managedBy = null, ...fields }: Managed, file: string, mayClaim: boolean): object {
  return managedBy === file || (managedBy === null && mayClaim) ? fields : { ...fields, managedBy };
}

async function pageOfAccounts(actor: Actor, file: string, pageToken: string | undefined) {
  const context = await read(actor);
  const scan = await readableAccountScan(context, { sort: 'id', filter: undefined });
  const page = { pageSize: ACCOUNTS_PER_READ, pageToken };
  const { rows, nextPageToken } = await scanPage(page, { ...scan, identity: ['config', actor.orgId] });
  const [presented, parts] = [
    await allAsDeclared(context, await presentAccounts(context, rows)),
    await partsOf(context, rows),
  ];
  const accounts: object[] = [];
  for (const [index, row] of rows.entries()) {
    const { projectRoles, credentials, bindings } = parts(row);
    const account = presented[index];
    accounts.push({
      ...(account && marked(account, file, administers(context.grants, row.scopeId))),
      ...(row.scopeId === actor.orgId && { projectRoles }),
      accessBindings: await asDeclaredBindings(context, row, bindings),
      credentials: credentials.filter((each) => statusOf(each, context.now) === 'active').map(exported),
    });
  }
  return { accounts, nextPageToken };
}

async function* listMember(name: string, pages: AsyncIterable<object[]>): AsyncGenerator<string[], void> {
  let count = 0;
  yield [`,\n"${name}": [`];
  for await (const page of pages)
    yield page.map((item) => `${count++ > 0 ? ',' : ''}\n${JSON.stringify(item)}`);
  yield [']'];
}

/** The text of one JSON object, in pieces, so that a large organization is never in memory. */
async function* piecesOf(actor: Actor, file: string): AsyncGenerator<string[], void> {
  const mayClaim = isOwner((await read(actor)).grants);
  yield [`{"name": ${JSON.stringify(file)}`];
  for (const kind of TENANT_KINDS) {
    async function* pages(): AsyncGenerator<object[]> {
      for await (const page of kind.list(actor)) yield page.map((item) => marked(item, file, mayClaim));
    }
    if (kind.section !== 'policy') yield* listMember(kind.section, pages());
    else for await (const [policy] of pages()) yield [`,\n"policy": ${JSON.stringify(policy)}`];
  }
  yield* listMember(
    'serviceAccounts',
    eachPage('accounts', (pageToken) => pageOfAccounts(actor, file, pageToken)),
  );
  yield ['}\n'];
}

/** All that the caller may read, as a file that can be applied. It holds no secret. */
export async function exportConfig(
  actor: Actor,
  query: z.input<typeof exportConfigSchema> = {},
): Promise<Download> {
  const { name = actor.orgId } = parseInput(exportConfigSchema, query);
  const format = { extension: 'json', mediaType: 'application/json', heading: '', line: String };
  return download(actor, 'config', format, piecesOf(actor, name));
}
