import { and, eq, getTableColumns, gt, lte, min, sql } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type Row } from '@/db';
import { verifyChainSchema, type Chain, type Verification } from '@/lib/contract/operations';
import { parseInput } from '@/lib/platform/input';
import { bytesIn, eachPage, fetchPage } from '@/lib/platform/paging';
import type { Actor } from '../actor';
import { readEverything, type Context } from '../context';
import { entryMac, isSealed, type Entry } from './chain';

/** Small, so that reading one holds SQLite's thread for a moment only. */
const BATCH = 100;

type JsonField = 'impersonator' | 'before' | 'after';
type StoredEntry = Omit<Row<'operations'>, JsonField> & Record<JsonField, string | null>;
type Problem = Verification['problem'];

function chainOf({ chainLength, chainHead }: Row<'organizations'>): Chain {
  return { length: chainLength, head: `${chainLength}:${chainHead}` };
}

export async function getChain(actor: Actor): Promise<Chain> {
  return chainOf((await readEverything(actor)).org);
}

/** With their JSON unparsed: an edit may have left it unreadable, and that must name the entry too. */
async function* storedEntries({ db, org }: Context): AsyncGenerator<StoredEntry> {
  const { orgId, sequence } = t.operations;
  const raw = (name: JsonField) => sql<string | null>`${t.operations[name]}`;
  const columns = {
    ...getTableColumns(t.operations),
    impersonator: raw('impersonator'),
    before: raw('before'),
    after: raw('after'),
  };
  const listing = {
    identity: ['chain', org.id],
    columns: [sequence],
    query: db.select(columns).from(t.operations),
    sizes: db.select({ bytes: bytesIn(t.operations.before, t.operations.after) }).from(t.operations),
    where: and(eq(orgId, org.id), lte(sequence, org.chainLength)),
  };
  const pages = eachPage('rows', (pageToken) => fetchPage({ pageSize: BATCH, pageToken }, listing));
  for await (const rows of pages) yield* rows;
}

function followsFrom(previousMac: string, stored: StoredEntry): boolean {
  const parsed = <Field extends JsonField>(name: Field): Entry[Field] =>
    JSON.parse(stored[name] ?? 'null') as Entry[Field];
  try {
    const json = { impersonator: parsed('impersonator'), before: parsed('before'), after: parsed('after') };
    return entryMac(previousMac, { ...stored, ...json }) === stored.mac;
  } catch (error) {
    if (error instanceof SyntaxError) return false;
    throw error;
  }
}

const problem = (sequence: number, what: string): Problem => ({
  sequence,
  message: `Entry ${sequence} ${what}.`,
});

async function firstProblem(context: Context, keptHead: string | undefined): Promise<Problem> {
  const { org } = context;
  const [keptLength = '0', keptMac] = keptHead?.split(':') ?? [];
  let [length, mac] = [0, ''];
  for await (const entry of storedEntries(context)) {
    length += 1;
    if (entry.sequence > length) return problem(length, 'is missing');
    if (!followsFrom(mac, entry))
      return problem(length, 'was edited or moved, or entries before it were cut');
    mac = entry.mac;
    if (length === Number(keptLength) && mac !== keptMac)
      return problem(length, 'is not the one in the kept head');
  }
  if (length < Math.max(org.chainLength, Number(keptLength))) return problem(length + 1, 'is missing');
  if (isSealed(org) && mac === org.chainHead) return null;
  return problem(length + 1, 'and any after it were cut, or the record of the head was edited');
}

/** In one statement, so that an entry appended meanwhile is not taken for one. */
async function strayEntry({ db, org }: Context): Promise<Problem> {
  const { orgId, sequence } = t.operations;
  const length = db
    .select({ length: t.organizations.chainLength })
    .from(t.organizations)
    .where(eq(t.organizations.id, org.id));
  const [found] = await db
    .select({ first: min(sequence) })
    .from(t.operations)
    .where(and(eq(orgId, org.id), gt(sequence, length)));
  return found?.first ? problem(found.first, 'lies beyond the end of the chain') : null;
}

/** Finds an edited, removed, reordered or added entry. A rollback of the whole chain shows only against `head`. */
export async function verifyChain(
  actor: Actor,
  query: z.input<typeof verifyChainSchema> = {},
): Promise<Verification> {
  const context = await readEverything(actor);
  const { head } = parseInput(verifyChainSchema, query);
  const found = (await firstProblem(context, head)) ?? (await strayEntry(context));
  return { ...chainOf(context.org), intact: found === null, problem: found };
}
