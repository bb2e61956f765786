import { inBatches, isAmong, t, type ShareRow, type AccountRow, type CredentialRow } from '@/db';
import { setProjectRoles } from '@/lib/accounts/project-roles';
import type { Context } from '@/lib/core/context';
import { roleBindingsOf } from '@/lib/core/rights';
import { invalid, isKeywardError } from '@/lib/platform/errors';
import { distinct, groupBy } from '@/lib/platform/grouping';
import { readableWhere, type DeclaredAccount } from './account-kind';
import { declarableCredentials, reconcileCredentials } from './credentials';
import type { Reference } from './kind';
import { referringTo } from './references';
import { noteChange, afterObject, type Entry, type Run } from './run';
import { accessBindingsOf, reconcileBindings } from './sharing';

/* What belongs to an account and has routes of its own. It comes once every account is there to refer to. */

export const ACCOUNTS_PER_READ = 50;

type ProjectRoles = NonNullable<DeclaredAccount['projectRoles']>;

interface Parts {
  projectRoles: ProjectRoles;
  credentials: CredentialRow[];
  bindings: ShareRow[];
}

/** Reads them for these accounts, which the caller may read, and gives the look-up. */
export async function partsOf(
  context: Context,
  accounts: AccountRow[],
): Promise<(account: AccountRow) => Parts> {
  const uids = accounts.map(({ uid }) => uid);
  const rolesOf = await roleBindingsOf(context, 'serviceAccount', uids);
  const credentialsOf = groupBy(await declarableCredentials(context, uids), (row) => row.accountUid);
  const bindingsOf = groupBy(await accessBindingsOf(context, uids), (row) => row.accountUid);
  return ({ uid, scopeId: own }) => {
    const rolesIn = groupBy(rolesOf(uid), ({ scopeId }) => scopeId);
    return {
      projectRoles: distinct(rolesOf(uid).map(({ scopeId }) => scopeId))
        .filter((scopeId) => scopeId !== own)
        .map((projectId) => ({ projectId, roles: rolesIn(projectId).map(({ role }) => role) })),
      credentials: credentialsOf(uid),
      bindings: bindingsOf(uid),
    };
  };
}

async function reconcileProjectRoles(
  run: Run,
  path: string,
  account: AccountRow,
  current: ProjectRoles,
  declared: ProjectRoles,
): Promise<void> {
  const held = groupBy(current, ({ projectId }) => projectId);
  const wanted = groupBy(
    declared.map((entry, index) => ({ ...entry, at: `${path}.projectRoles[${index}]` })),
    ({ projectId }) => projectId,
  );
  for (const projectId of distinct([...current, ...declared].map((entry) => entry.projectId))) {
    const [{ roles, at } = { roles: [], at: `${path}.projectRoles` }, twin] = wanted(projectId);
    const [before, after] = [held(projectId)[0]?.roles ?? [], distinct(roles)];
    const side = (some: string[]): ProjectRoles[number] | null =>
      some.length > 0 ? { projectId, roles: some } : null;
    const references: Reference[] = [
      ['roles', 'role', roles],
      ['projectId', 'project', [projectId]],
    ];
    await run.problems.catching(at, () =>
      referringTo(run, references, async () => {
        if (twin) throw invalid('projectId', `Declares ${projectId} a second time.`);
        if (before.join() === after.join()) return;
        await setProjectRoles(run.actor, account.uid, projectId, { roles }).catch((error: unknown) => {
          // In a file the project is a field, and not a part of the path.
          throw isKeywardError(error) && error.code === 'NOT_FOUND'
            ? invalid('projectId', error.message)
            : error;
        });
        noteChange(run, 'projectRoles', `${account.id} in ${projectId}`, side(before), side(after));
      }),
    );
    await afterObject(run);
  }
}

export function withParts(entries: Entry<DeclaredAccount>[], prune: boolean): Entry<DeclaredAccount>[] {
  return entries.filter(
    ({ item }) => prune || (item.projectRoles ?? item.credentials ?? item.accessBindings),
  );
}

export async function reconcileParts(run: Run, entries: Entry<DeclaredAccount>[]): Promise<void> {
  const context = run.actor.within;
  for (const batch of inBatches(entries, ACCOUNTS_PER_READ)) {
    const ids = batch.map(({ item }) => item.id);
    const accounts = await readableWhere(context, isAmong(t.accounts.id, ids));
    const parts = await partsOf(context, accounts);
    for (const { path, item } of batch) {
      run.advance();
      const account = accounts.find(({ id }) => id === item.id);
      if (!account || run.missing.has(`serviceAccount ${item.id}`)) continue;
      const { projectRoles, credentials: rows, bindings } = parts(account);
      const { accessBindings } = item;
      if (item.projectRoles) await reconcileProjectRoles(run, path, account, projectRoles, item.projectRoles);
      await reconcileCredentials(run, path, { account, rows }, item.credentials ?? []);
      if (accessBindings)
        await run.problems.catching(path, () => reconcileBindings(run, account, bindings, accessBindings));
      await afterObject(run);
    }
  }
}
