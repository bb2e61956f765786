import { gt, inArray } from 'drizzle-orm';
import { store, t, type Row, type Transaction } from '@/db';
import { writeSearchIndex } from '@/db/search-index';
import { writeFacets } from '@/lib/accounts/facets';
import { markDue } from '@/lib/oversight/findings/queue';
import { groupBy } from '@/lib/platform/grouping';

interface Derived {
  /** Raise it whenever what is stored for an account would now be worked out otherwise. */
  version: number;
  rebuild: (db: Transaction, org: Row<'organizations'>, accounts: Row<'accounts'>[]) => Promise<void>;
}

/** All that is stored but follows from other rows. The first release recorded no versions, and had 1 of each. */
const DERIVED: Record<string, Derived> = {
  facets: { version: 1, rebuild: (db, org, accounts) => writeFacets(db, org.id, accounts) },
  search: { version: 1, rebuild: (db, _org, accounts) => writeSearchIndex(db, accounts) },
  findings: {
    version: 3,
    rebuild: (db, org, accounts) =>
      markDue(
        { db, org },
        accounts.map(({ uid }) => uid),
      ),
  },
};

const BATCH = 25;

/** The version that is stored, and while that is being rebuilt, the uid of the last account that was. */
interface Progress {
  version: number;
  upTo?: string;
}

async function save(name: string, progress: Progress): Promise<void> {
  const fact = { name, value: JSON.stringify(progress) };
  await store().transaction((tx) =>
    tx.insert(t.instanceFacts).values(fact).onConflictDoUpdate({ target: t.instanceFacts.name, set: fact }),
  );
}

/** Gives the uid to go on from, or nothing at the end. */
async function rebuildBatch({ rebuild }: Derived, after: string): Promise<string | undefined> {
  const { uid, orgId } = t.accounts;
  const batch = await store()
    .reader.select({ uid, orgId })
    .from(t.accounts)
    .where(gt(uid, after))
    .orderBy(uid)
    .limit(BATCH);
  const batchOf = groupBy(batch, (account) => account.orgId);
  for (const id of new Set(batch.map((account) => account.orgId))) {
    await store().transaction(async (tx) => {
      const org = await store().lockOrganization(tx, id);
      // Read again under the lock, so that no change is overwritten.
      const uids = batchOf(id).map((account) => account.uid);
      const accounts = await tx.select().from(t.accounts).where(inArray(uid, uids));
      if (org && accounts.length > 0) await rebuild(tx, org, accounts);
    }, id);
  }
  return batch[BATCH - 1]?.uid;
}

/** Brings derived data up to this version's definitions, beside normal service. It goes on after a restart. */
export async function rebuildDerived(stop?: AbortSignal): Promise<void> {
  const facts = await store().reader.select().from(t.instanceFacts);
  for (const [kind, derived] of Object.entries(DERIVED)) {
    const name = `derived/${kind}`;
    const stored = JSON.parse(facts.find((fact) => fact.name === name)?.value ?? '{"version":1}') as Progress;
    // A replica that is not yet upgraded leaves a newer one's work alone.
    if (stored.version > derived.version) continue;
    let upTo = stored.version < derived.version ? '' : stored.upTo;
    while (upTo !== undefined && !stop?.aborted) {
      upTo = await rebuildBatch(derived, upTo);
      await save(name, { version: derived.version, upTo });
    }
  }
}
