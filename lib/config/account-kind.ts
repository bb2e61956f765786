import { and, eq, isNull, type SQL } from 'drizzle-orm';
import { inBatches, isAmong, t, type AccountRow } from '@/db';
import { createAccount } from '@/lib/accounts/create';
import { deleteAccount } from '@/lib/accounts/delete';
import { READ_ADDRESSES } from '@/lib/accounts/fields';
import { aboutAccount, presentAccounts } from '@/lib/accounts/present';
import { updateAccount } from '@/lib/accounts/update';
import type { Account } from '@/lib/contract/accounts';
import { OBJECT_SCHEMAS, type Declared } from '@/lib/contract/config';
import { administers } from '@/lib/contract/grants';
import { openAccount, readableAccounts } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { read, type Context } from '@/lib/core/context';
import { fetchAll } from '@/lib/platform/paging';
import { findMember } from '@/lib/tenant/members/records';
import type { Kind } from './kind';
import { emailsOf } from './sharing';

export type DeclaredAccount = Declared<'serviceAccounts'>;

/** An organization account goes without its `scopeId`, so that a file fits any organization. */
function asDeclared(account: Account): DeclaredAccount {
  const { id, displayName, description, scope, scopeId, roles, status, labels } = account;
  const { allowedAddresses, expiresAt, defaultApi, sponsor, managedBy } = account;
  return {
    ...{ id, displayName, description, scope },
    ...(scope === 'project' && { scopeId }),
    ...{ roles, status, labels, allowedAddresses, expiresAt, defaultApi, sponsor, managedBy },
  };
}

/** With a sponsor's email in place of their id, where the caller administers the account. */
export async function allAsDeclared(context: Context, accounts: Account[]): Promise<DeclaredAccount[]> {
  const named = accounts.flatMap(({ sponsor, scopeId }) =>
    sponsor && administers(context.grants, scopeId)
      ? { subjectType: sponsor.type, subjectId: sponsor.id }
      : [],
  );
  const emails = await emailsOf(context, named);
  return accounts.map(({ sponsor, ...account }) => {
    const email = sponsor?.type === 'member' && emails.get(sponsor.id);
    return asDeclared({ ...account, sponsor: email ? { type: 'member', id: email } : sponsor });
  });
}

async function oneAsDeclared(actor: Actor, account: Account): Promise<DeclaredAccount> {
  const [declared = asDeclared(account)] = await allAsDeclared(await read(actor), [account]);
  return declared;
}

export function readableWhere(context: Context, condition: SQL): Promise<AccountRow[]> {
  return fetchAll({
    query: context.db.select().from(t.accounts),
    where: and(
      eq(t.accounts.orgId, context.org.id),
      isNull(t.accounts.deletedAt),
      condition,
      readableAccounts(context),
    ),
    columns: [t.accounts.id],
  });
}

/** It can list only what is asked for: an export walks the accounts by itself. */
export const accountKind: Kind<DeclaredAccount> = {
  name: 'serviceAccount',
  section: 'serviceAccounts',
  schema: OBJECT_SCHEMAS.serviceAccounts.extend(READ_ADDRESSES),
  key: 'id',
  fixed: ['scope', 'scopeId'],
  idOf: ({ id }) => id,
  tidy({ scopeId, ...item }, orgId) {
    if (scopeId === undefined) return item;
    const { scope = scopeId === orgId ? 'organization' : 'project' } = item;
    return { ...item, scope, ...((scope === 'project' || scopeId !== orgId) && { scopeId }) };
  },
  async align(context, declared, { sponsor }) {
    if (declared.sponsor?.type !== 'member' || sponsor?.type !== 'member') return declared;
    const [wanted, present] = [
      await findMember(context, declared.sponsor.id),
      await findMember(context, sponsor.id),
    ];
    return wanted?.id === present?.id ? { ...declared, sponsor } : declared;
  },
  references: ({ roles, scopeId, defaultApi }) => [
    ['roles', 'role', roles],
    ['scopeId', 'project', [scopeId]],
    ['defaultApi', 'api', [defaultApi]],
  ],
  async *list(actor, only) {
    const context = await read(actor);
    const conditions = inBatches(only?.ids ?? [], 200).map((ids) => isAmong(t.accounts.id, ids));
    if (only?.file) conditions.push(eq(t.accounts.managedBy, only.file));
    for (const condition of conditions)
      yield await allAsDeclared(
        context,
        await presentAccounts(context, await readableWhere(context, condition)),
      );
  },
  async create(actor, { projectRoles, accessBindings, credentials, ...item }, file) {
    const {
      displayName = item.id,
      scope = 'project',
      scopeId = scope === 'project' ? '' : actor.orgId,
    } = item;
    return oneAsDeclared(actor, await createAccount(actor, { ...item, displayName, scope, scopeId }, file));
  },
  update: async (actor, { id }, changed) => oneAsDeclared(actor, await updateAccount(actor, id, changed)),
  remove: (actor, { id }) => deleteAccount(actor, id),
  openClaim: async (context, { id }) => aboutAccount('config.claim', await openAccount(context, id, 'edit')),
  saveFile: ({ db, org }, { id }, managedBy) =>
    db
      .update(t.accounts)
      .set({ managedBy })
      .where(and(eq(t.accounts.orgId, org.id), eq(t.accounts.id, id), isNull(t.accounts.deletedAt))),
};
