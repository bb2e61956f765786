import { and, eq, isNotNull, isNull, ne, or } from 'drizzle-orm';
import { isAmong, t, type AccountRow, type CredentialRow } from '@/db';
import { ruleOf } from '@/lib/accounts/credentials/federation';
import { issueCredential } from '@/lib/accounts/credentials/issue';
import { credentialLabel } from '@/lib/accounts/credentials/present';
import { keyOf, readKeySet, readPublicKey } from '@/lib/accounts/credentials/public-key';
import { credentialOf } from '@/lib/accounts/credentials/read';
import { renameCredential } from '@/lib/accounts/credentials/rename';
import { revokeCredential } from '@/lib/accounts/credentials/revoke';
import { statusOf } from '@/lib/accounts/credentials/status';
import { aboutAccount } from '@/lib/accounts/present';
import type { DeclaredCredential } from '@/lib/contract/config';
import { timestamp } from '@/lib/contract/time';
import { openAccount } from '@/lib/core/account-access';
import { change } from '@/lib/core/audit/change';
import type { Context } from '@/lib/core/context';
import { issuerOf } from '@/lib/core/urls';
import { fieldError } from '@/lib/platform/errors';
import { fetchAll } from '@/lib/platform/paging';
import { changedFields } from './kind';
import { noteChange, type Entry, type Run } from './run';

/** A key or a rule in the file's form, with its keys as objects. */
type Fields = Record<string, unknown> & { type: DeclaredCredential['type'] };

/** The keys and rules of these accounts that are not revoked, and those that leaked. Never a secret. */
export function declarableCredentials({ db }: Context, uids: string[]): Promise<CredentialRow[]> {
  const { accountUid, type, revokedAt, leakedAt, createdAt, id } = t.credentials;
  return fetchAll({
    query: db.select().from(t.credentials),
    where: and(isAmong(accountUid, uids), ne(type, 'secret'), or(isNull(revokedAt), isNotNull(leakedAt))),
    columns: [accountUid, createdAt, id],
  });
}

function fieldsOf(row: CredentialRow): Fields {
  const common = { name: row.name, expiresAt: timestamp(row.expiresAt) };
  if (row.type === 'publicKey') return { type: row.type, ...common, publicKey: keyOf(row).jwk };
  return { type: 'federation', ...common, jwks: undefined, ...ruleOf(row) };
}

/** Without the default audience, so that a file fits any organization. */
export function exported(row: CredentialRow): Fields {
  const { audience, ...fields } = fieldsOf(row);
  return audience === issuerOf(row.orgId) ? fields : { ...fields, audience };
}

async function withKeysRead(declared: DeclaredCredential): Promise<Fields> {
  if (declared.type === 'publicKey')
    return { ...declared, publicKey: (await readPublicKey(declared.publicKey)).jwk };
  return { ...declared, ...(declared.jwks && { jwks: readKeySet(declared.jwks) }) };
}

function differences(row: CredentialRow, declared: Fields): string[] {
  return Object.keys(changedFields(fieldsOf(row), declared));
}

/** How a declared credential finds the one that it means, the surest first. */
const MATCHES: ((row: CredentialRow, differing: string[]) => boolean)[] = [
  (_row, differing) => differing.length === 0,
  (_row, differing) => differing.join() === 'name',
  // An edited rule or a new key replaces the old one. Leaving that in force would undo the edit.
  (row, differing) => !differing.includes('name') && !differing.includes('type') && row.name !== '',
  (row, differing) =>
    row.type === 'publicKey' && !differing.includes('type') && !differing.includes('publicKey'),
];

function pairUp(
  wanted: Entry<Fields>[],
  rows: CredentialRow[],
  now: number,
): Map<Entry<Fields>, CredentialRow> {
  const pairs = new Map<Entry<Fields>, CredentialRow>();
  for (const [rank, matches] of MATCHES.entries()) {
    for (const entry of wanted.filter((each) => !pairs.has(each))) {
      const row = rows.find((each) => {
        const status = statusOf(each, now);
        // One that has run out as the file says is as it should be.
        const counts = status === 'active' || (status === 'expired' && rank === 0 && entry.item.expiresAt);
        const isNamed = rank !== 2 || entry.item.name !== undefined;
        return (
          counts &&
          isNamed &&
          ![...pairs.values()].includes(each) &&
          matches(each, differences(each, entry.item))
        );
      });
      if (row) pairs.set(entry, row);
    }
  }
  return pairs;
}

/** A rule keeps the fields that the file leaves out, unless it is for another issuer. A new key has a life of its own. */
function successorOf(row: CredentialRow | undefined, declared: Fields): Fields {
  if (!row) return declared;
  const isSameRule = row.type === 'federation' && ruleOf(row).issuer === declared.issuer;
  return { ...(isSameRule ? fieldsOf(row) : { name: row.name }), ...declared };
}

interface Holder {
  account: AccountRow;
  rows: CredentialRow[];
}

async function bringAbout(
  run: Run,
  { account, rows }: Holder,
  declared: Fields,
  row?: CredentialRow,
): Promise<void> {
  const { actor } = run;
  const isDeclared = account.managedBy !== null;
  const mark = (id: string): PromiseLike<unknown> =>
    actor.within.db.update(t.credentials).set({ isDeclared }).where(eq(t.credentials.id, id));
  const differing = row ? differences(row, declared) : [];
  const isClaim = isDeclared && row?.isDeclared === false;
  if (row && differing.length === 0 && !isClaim) return;

  const before = row && { ...fieldsOf(row), managedBy: row.isDeclared ? account.managedBy : null };
  const isKept = row && differing.every((field) => field === 'name');
  let made = isKept ? { ...fieldsOf(row), ...declared } : successorOf(row, declared);
  if (isKept) {
    if (differing.length > 0)
      await renameCredential(actor, account.uid, row.id, { name: String(declared.name) });
    if (isClaim) {
      await change(actor, async (context) => {
        await openAccount(context, account.uid, 'edit');
        await mark(row.id);
        const claimed = { credential: credentialLabel(row), managedBy: account.managedBy };
        return { result: undefined, operation: { ...aboutAccount('config.claim', account), after: claimed } };
      });
    }
  } else {
    const isSameKey = (other: CredentialRow): boolean =>
      other.type === 'publicKey' &&
      differences(other, { type: made.type, publicKey: made.publicKey }).length === 0;
    if (rows.some((other) => other.leakedAt !== null && isSameKey(other)))
      throw fieldError('CONFLICT', 'KEY_LEAKED', 'publicKey', 'This key was revoked as leaked. Replace it.');
    if (row) await revokeCredential(actor, account.uid, row.id);
    // The use case parses it.
    const { id } = await issueCredential(actor, account.uid, made as DeclaredCredential);
    await mark(id);
    // A default expiry is left out, or no two plans would be the same.
    const expiresAt = made.type === 'publicKey' ? { expiresAt: made.expiresAt } : {};
    made = { ...fieldsOf(await credentialOf(actor.within, account, id)), ...expiresAt };
  }
  const label = [made.name, made.subject, 'key'].find((each) => typeof each === 'string' && each !== '');
  const id = `${account.id}/${String(label)}`;
  noteChange(run, 'credential', id, before ?? null, { ...made, managedBy: account.managedBy });
}

export async function reconcileCredentials(
  run: Run,
  path: string,
  holder: Holder,
  declared: DeclaredCredential[],
): Promise<void> {
  const { actor, problems } = run;
  const { account, rows } = holder;
  const wanted: Entry<Fields>[] = [];
  for (const [index, credential] of declared.entries()) {
    const at = `${path}.credentials[${index}]`;
    const item = await problems.catching(at, () => withKeysRead(credential));
    if (item) wanted.push({ path: at, item });
  }
  const pairs = pairUp(wanted, rows, actor.within.now);

  // Before any is added, since an account has only so many.
  const mayPrune = run.prune && account.managedBy === run.file && wanted.length === declared.length;
  for (const row of mayPrune ? rows : []) {
    if (!row.isDeclared || statusOf(row, actor.within.now) !== 'active' || [...pairs.values()].includes(row))
      continue;
    await problems.catching(`${path}.credentials`, () => revokeCredential(actor, account.uid, row.id));
    noteChange(run, 'credential', `${account.id}/${credentialLabel(row)}`, fieldsOf(row), null);
  }
  for (const entry of wanted)
    await problems.catching(entry.path, () => bringAbout(run, holder, entry.item, pairs.get(entry)));
}
