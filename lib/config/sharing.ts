import { and, eq, isNotNull } from 'drizzle-orm';
import { inBatches, isAmong, t, type ShareRow, type AccountRow } from '@/db';
import { setAccessBindings } from '@/lib/accounts/access-bindings/change';
import { isShare, selectShares } from '@/lib/accounts/access-bindings/read';
import { identify, keyOfBinding, type BindingKey } from '@/lib/accounts/access-bindings/subjects';
import type { DeclaredBinding } from '@/lib/contract/config';
import { abilitiesOn, findAccount } from '@/lib/core/account-access';
import type { Context } from '@/lib/core/context';
import { fetchAll } from '@/lib/platform/paging';
import { subjectNames } from '@/lib/tenant/roles/subject-names';
import { currentIssuer } from '@/lib/tenant/sso/connection';
import { noteChange, type Run } from './run';

export function accessBindingsOf({ db }: Context, uids: string[]): Promise<ShareRow[]> {
  const { accountUid, id } = t.accessBindings;
  return fetchAll({
    query: selectShares(db),
    where: and(isAmong(accountUid, uids), isShare()),
    columns: [accountUid, id],
  });
}

export async function emailsOf(
  { db, org }: Context,
  rows: Pick<BindingKey, 'subjectType' | 'subjectId'>[],
): Promise<Map<string, string | null>> {
  const { orgId, id, trustedEmail } = t.members;
  const emails = new Map<string, string | null>();
  for (const batch of inBatches(rows.filter(({ subjectType }) => subjectType === 'member'))) {
    const isWanted = isAmong(
      id,
      batch.map(({ subjectId }) => subjectId),
    );
    const members = await db
      .select({ id, trustedEmail })
      .from(t.members)
      .where(and(eq(orgId, org.id), isWanted, isNotNull(trustedEmail)));
    for (const member of members) emails.set(member.id, member.trustedEmail);
  }
  return emails;
}

/** A file has no words for the groups of a former provider, so it neither shows nor removes their bindings. */
const isOfFormerProvider = ({ issuer }: BindingKey, provider: string | undefined): boolean =>
  issuer !== '' && issuer !== provider;

/** In the file's form. Only whoever may share the account learns members' emails. */
export async function asDeclaredBindings(
  context: Context,
  account: AccountRow,
  rows: BindingKey[],
): Promise<DeclaredBinding[]> {
  if (rows.length === 0) return [];
  const provider = await currentIssuer(context);
  const nameOf = await subjectNames(context, rows);
  const emails = await emailsOf(context, (await abilitiesOn(context, account)).has('share') ? rows : []);
  const idOf = (row: BindingKey): string =>
    row.subjectType === 'member' ? (emails.get(row.subjectId) ?? row.subjectId) : nameOf(row);
  return rows
    .filter((row) => !isOfFormerProvider(row, provider))
    .map((row) => ({ roleId: row.roleId, subject: { type: row.subjectType, id: idOf(row) } }))
    .sort((one, other) => (JSON.stringify(one) < JSON.stringify(other) ? -1 : 1));
}

export async function reconcileBindings(
  run: Run,
  account: AccountRow,
  rows: ShareRow[],
  declared: DeclaredBinding[],
): Promise<void> {
  const context = run.actor.within;
  const provider = await currentIssuer(context);
  const wanted: BindingKey[] = [];
  for (const { roleId, subject } of declared) {
    if (run.missing.has(`${subject.type} ${subject.id}`)) return;
    const other = subject.type === 'serviceAccount' ? await findAccount(context, subject.id) : undefined;
    wanted.push(
      await identify(context, { roleId, subject: { ...subject, id: other?.uid ?? subject.id } }, provider),
    );
  }
  wanted.push(...rows.filter((row) => isOfFormerProvider(row, provider)));
  const distinct = new Map(wanted.map((binding) => [keyOfBinding(binding), binding]));
  if (distinct.size === rows.length && rows.every((row) => distinct.has(keyOfBinding(row)))) return;

  const before = await asDeclaredBindings(context, account, rows);
  const after = await asDeclaredBindings(context, account, [...distinct.values()]);
  await setAccessBindings(run.actor, account.uid, {
    accessBindings: wanted.map(({ roleId, subjectType: type, subjectId: id, issuer }) => ({
      roleId,
      subject: { type, id, issuer: issuer || undefined },
    })),
  });
  const side = (accessBindings: DeclaredBinding[]): { accessBindings: DeclaredBinding[] } | null =>
    accessBindings.length > 0 ? { accessBindings } : null;
  noteChange(run, 'accessBindings', account.id, side(before), side(after));
}
