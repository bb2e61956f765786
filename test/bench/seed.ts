import { randomUUID } from 'node:crypto';
import { inBatches, store, t, type Row } from '@/db';
import { writeSearchIndex } from '@/db/search-index';
import { generateSecret, suffixOf } from '@/lib/accounts/credentials/secret';
import { writeFacets } from '@/lib/accounts/facets';
import { derivedColumns } from '@/lib/accounts/fields';
import type { Action } from '@/lib/contract/actions';
import { HOUR } from '@/lib/contract/time';
import { systemActor } from '@/lib/core/actor';
import { chainState } from '@/lib/core/audit/chain';
import { atomically, type ChangeContext } from '@/lib/core/audit/change';
import { bootstrap } from '@/lib/instance/bootstrap';
import { rebuildDerived } from '@/lib/instance/jobs/rebuild';
import { reviewAccounts } from '@/lib/oversight/findings/review';
import { catchUp } from '@/lib/oversight/findings/reviewer';
import { digest, newId } from '@/lib/platform/identifiers';
import { now } from '@/lib/platform/runtime';
import { searchTextOf } from '@/lib/platform/search';
import { createApi } from '@/lib/tenant/apis/manage';
import { roleRow } from '@/lib/tenant/roles/roles';
import { bulkLoad, settle, type Insert } from './bulk-load';
import { API } from './load';

interface Client {
  clientId: string;
  clientSecret: string;
}
type Account = Row<'accounts'>;

const ORG = 'sample';
const YEAR = 365 * 24 * HOUR;

const words = (text: string): string[] => text.split(' ');
const pairs = (first: string[], joint: string, second: string[]): string[] =>
  first.flatMap((a) => second.map((b) => a + joint + b));

const AREAS = words('billing search catalog checkout identity media payroll routing support warehouse');
const JOBS = words('exporter indexer deployer scheduler gateway importer monitor notifier backup worker');
const REGIONS = words('europe america asia africa oceania');
const STAGES = words('production staging preview testing sandbox');
const PROJECTS = pairs(AREAS, '-', STAGES);
const ROLES = pairs(AREAS, '.', words('reader writer admin auditor operator'));
/** Each as often as it is listed. */
const ACTIONS: Action[] = [
  'account.update',
  'account.update',
  'account.update',
  'account.project-roles.set',
  'account.access-bindings.update',
  'account.disable',
  'account.enable',
  'account.create',
];

/** A linear congruential generator, so that names, roles and labels are the same on each run. */
let state = 1;
function random(): number {
  state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
  return state / 2 ** 32;
}
const pick = <Item>(items: Item[]): Item => items[Math.floor(random() * items.length)] as Item;

/** Of each 25, one is disabled and one has expired. One in 20 belongs to the organization. */
function sampleAccount(n: number, time: number): Account {
  const [area, job, region] = [pick(AREAS), pick(JOBS), pick(REGIONS)];
  const id = `${area}-${job}-${n}`;
  const names = {
    id,
    clientId: `${id}@${ORG}.iam`,
    displayName: `${region} ${area} ${job}`.replace(/\b\w/g, (letter) => letter.toUpperCase()),
    description: `Sample data. Runs the ${job} of ${area}, under ticket OPS-${100_000 + n}.`,
  };
  const createdAt = time - Math.floor((1 + random()) * YEAR);
  return {
    ...names,
    ...derivedColumns(names),
    uid: randomUUID(),
    orgId: ORG,
    scopeId: random() < 0.05 ? ORG : pick(PROJECTS),
    status: n % 25 === 7 ? 'disabled' : 'active',
    allowedAddresses: [],
    expiresAt: n % 25 === 19 ? time - HOUR : random() < 0.2 ? time + YEAR : null,
    defaultApi: null,
    managedBy: null,
    lastReviewedAt: null,
    hasGainedRole: false,
    tokenEpoch: 0,
    version: 1,
    lastAuthenticatedAt: random() < 0.1 ? 0 : time - Math.floor(random() * YEAR),
    createdByType: 'system',
    createdById: 'system',
    createdByName: 'Keyward',
    createdAt,
    updatedAt: createdAt,
    deletedAt: null,
  };
}

/** Gives each account two roles, three labels and a secret. */
async function writeAccounts(insert: Insert, accounts: Account[], time: number): Promise<Client[]> {
  const clients: Client[] = [];
  const bindings = accounts.flatMap(({ uid, scopeId }) => {
    const first = pick(ROLES);
    const scoped = {
      orgId: ORG,
      subjectType: 'serviceAccount',
      subjectId: uid,
      issuer: '',
      scopeId,
    } as const;
    return [first, pick(ROLES.filter((role) => role !== first))].map((role) => ({ ...scoped, role }));
  });
  const labels = accounts.flatMap(({ uid }) =>
    Object.entries({ team: pick(AREAS), stage: pick(STAGES), [pick(['region', 'zone'])]: pick(REGIONS) }).map(
      ([key, value]) => ({ orgId: ORG, accountUid: uid, key, value }),
    ),
  );
  const credentials = accounts.map(({ uid, clientId, status, expiresAt, ...account }) => {
    const clientSecret = generateSecret();
    if (status === 'active' && (expiresAt ?? Infinity) > time) clients.push({ clientId, clientSecret });
    return {
      id: newId(),
      orgId: ORG,
      accountUid: uid,
      type: 'secret' as const,
      name: '',
      secretHash: digest(clientSecret),
      secretSuffix: suffixOf(clientSecret),
      expiresAt: time + 60 * 24 * HOUR,
      createdByType: account.createdByType,
      createdById: account.createdById,
      createdByName: account.createdByName,
      createdAt: time - HOUR,
    };
  });
  await insert(t.accounts, accounts);
  await insert(
    t.clientIds,
    accounts.map(({ clientId }) => ({ orgId: ORG, clientId })),
  );
  await insert(t.roleBindings, bindings);
  await insert(t.accountLabels, labels);
  await insert(t.credentials, credentials);
  return clients;
}

function sampleOperation(sequence: number, createdAt: number, by: Account, on: Account): Row<'operations'> {
  const isRefused = random() < 0.02;
  return {
    orgId: ORG,
    sequence,
    id: sequence.toString(16).padStart(24, '0'),
    action: pick(ACTIONS),
    outcome: isRefused ? 'refused' : 'done',
    reason: isRefused ? 'Sample refusal.' : null,
    createdAt,
    actorType: 'serviceAccount',
    actorId: by.uid,
    actorName: by.id,
    impersonator: null,
    via: 'api',
    address: `192.0.2.${sequence % 250}`,
    requestId: null,
    targetType: 'serviceAccount',
    targetId: on.uid,
    targetName: on.id,
    scopeId: on.scopeId,
    before: { displayName: on.displayName, description: '' },
    after: { displayName: on.displayName, description: on.description },
    mac: '0'.repeat(64),
  };
}

async function chainLength(): Promise<number> {
  const [org] = await store().reader.select().from(t.organizations);
  return org?.chainLength ?? 0;
}

/** A year of changes by 20 of the accounts. Their MACs do not verify, but real changes can follow them. */
async function writeOperations(
  insert: Insert,
  accounts: Account[],
  count: number,
  time: number,
): Promise<void> {
  const first = (await chainLength()) + 1;
  const actors = accounts.slice(0, 20);
  for (const batch of inBatches([...Array(count).keys()])) {
    const rows = batch.map((n) =>
      sampleOperation(first + n, time - Math.ceil(YEAR * (1 - n / count)), pick(actors), pick(accounts)),
    );
    await insert(t.operations, rows);
  }
}

/** Works out what follows from the accounts' rows, as changes to them would have. */
async function derive(
  accounts: Account[],
  write: (context: ChangeContext, batch: Account[]) => Promise<void>,
): Promise<void> {
  for (const many of inBatches(accounts, 50_000)) {
    await atomically(systemActor(ORG, { via: 'system' }), async ({ within }) => {
      for (const batch of inBatches(many)) await write(within, batch);
    });
  }
}

/** Fills an empty database, after `startRuntime`. `clients` are the accounts that can get a token. */
export async function seedTenant(size: {
  accounts: number;
  operations: number;
}): Promise<{ orgId: string; owner: Client; clients: Client[] }> {
  state = 1;
  const { clientId, clientSecret = '' } = await bootstrap({ org: ORG });
  // Now, while there is nothing to rebuild, so that the server does not do it under load.
  await rebuildDerived();
  const time = now();
  const createdAt = time - 2 * YEAR;
  await store().transaction(async (tx) => {
    await tx.insert(t.projects).values(
      PROJECTS.map((id) => ({
        orgId: ORG,
        id,
        displayName: id,
        searchText: searchTextOf(id, id),
        createdAt,
      })),
    );
    await tx
      .insert(t.roles)
      .values(
        ROLES.map((slug) => roleRow(ORG, { slug, description: '', permissions: [`${slug}.use`] }, createdAt)),
      );
  });
  await createApi(systemActor(ORG, { via: 'cli' }), { ...API, roles: ROLES });
  const accounts = Array.from({ length: size.accounts }, (_, n) => sampleAccount(n, time));
  const clients: Client[] = [];
  // In the order of their keys, which keeps a large tenant's reads and writes together.
  const byUid = accounts.toSorted((a, b) => (a.uid < b.uid ? -1 : 1));
  await bulkLoad(
    async (insert) => {
      for (const batch of inBatches(accounts, 2000))
        clients.push(...(await writeAccounts(insert, batch, time)));
      await writeOperations(insert, accounts, size.operations, time);
    },
    async () => {
      await derive(accounts, ({ db }, batch) => writeSearchIndex(db, batch));
      await derive(byUid, ({ db }, batch) => writeFacets(db, ORG, batch));
    },
  );
  const head = chainState(ORG, (await chainLength()) + size.operations, '0'.repeat(64));
  await derive(byUid, reviewAccounts);
  await store().transaction((tx) => tx.update(t.organizations).set({ ...head, sweptUpTo: null }));
  while (!(await catchUp(ORG)));
  await settle();
  return { orgId: ORG, owner: { clientId, clientSecret }, clients };
}
