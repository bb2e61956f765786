import { createAccount } from '@/lib/accounts/create';
import { deleteAccount } from '@/lib/accounts/delete';
import { getAccount } from '@/lib/accounts/get';
import { listAccountsOwnedBy } from '@/lib/accounts/list';
import { updateAccount } from '@/lib/accounts/update';
import { widePageQuerySchema } from '@/lib/contract/fields';
import { listAccountOperations } from '@/lib/core/audit/history';
import { parseInput } from '@/lib/platform/input';
import { operationOf, type Call } from './call';
import { parseFilter } from './filter';
import type { Json } from './messages';
import { presentAccount, presentOperation } from './present';
import * as requests from './requests';

const accountIn = (request: Json): string =>
  requests.uidOf(parseInput(requests.aboutAccount, request).serviceAccountId);

export async function get({ actor, request }: Call): Promise<Json> {
  return presentAccount(await getAccount(actor, accountIn(request)));
}

export async function list({ actor, request }: Call): Promise<Json> {
  const { folderId, filter } = parseInput(requests.listRequest, request);
  const page = parseInput(requests.pageRequest, request);
  const { serviceAccounts, ...next } = await listAccountsOwnedBy(actor, folderId, parseFilter(filter), page);
  return { serviceAccounts: serviceAccounts.map((account) => presentAccount(account)), ...next };
}

export function create(call: Call): Promise<Json> {
  const { folderId, name, ...fields } = parseInput(requests.createRequest, call.request);
  const scope = folderId === call.actor.orgId ? 'organization' : 'project';
  return operationOf(call, `Create ${folderId}`, (actor) =>
    createAccount(actor, { ...fields, id: name, displayName: name, scope, scopeId: folderId }),
  );
}

export function update(call: Call): Promise<Json> {
  const { serviceAccountId, updateMask, ...given } = parseInput(requests.updateRequest, call.request);
  const uid = requests.uidOf(serviceAccountId);
  // With no mask, what is left out is reset. But a name cannot be, and dropping an expiry would open a way in.
  const sets = (field: (typeof updateMask)[number]): boolean =>
    updateMask.length > 0 ? updateMask.includes(field) : given[field] !== undefined;
  return operationOf(call, `Update ${uid}`, async (actor) => {
    const current = await getAccount(actor, uid);
    // Only what changes must keep this API's limits, so that an account made elsewhere can be written back.
    const { name, description } = parseInput(requests.limitedFields.partial(), {
      name: sets('name') && given.name !== current.id ? (given.name ?? '') : undefined,
      description:
        sets('description') && given.description !== current.description ? given.description : undefined,
    });
    return updateAccount(actor, uid, {
      id: name,
      description,
      ...(sets('labels') && { labels: given.labels }),
      ...(sets('expiresAt') && { expiresAt: given.expiresAt ?? null }),
    });
  });
}

export function remove(call: Call): Promise<Json> {
  const uid = accountIn(call.request);
  return operationOf(call, `Delete ${uid}`, (actor) => deleteAccount(actor, uid));
}

export function suspend(call: Call): Promise<Json> {
  const { reason, expiresAt } = parseInput(requests.suspendRequest, call.request);
  const uid = accountIn(call.request);
  return operationOf(call, `Suspend ${uid}`, (actor) =>
    updateAccount(actor, uid, { status: 'disabled', expiresAt }, { reason, action: 'account.disable' }),
  );
}

export function reactivate(call: Call): Promise<Json> {
  const uid = accountIn(call.request);
  return operationOf(call, `Reactivate ${uid}`, (actor) =>
    updateAccount(actor, uid, { status: 'active' }, { action: 'account.enable' }),
  );
}

export async function listOperations({ actor, request }: Call): Promise<Json> {
  const page = parseInput(requests.pageRequest, request);
  const { operations, ...next } = await listAccountOperations(
    actor,
    accountIn(request),
    page,
    widePageQuerySchema,
  );
  return { operations: operations.map(presentOperation), ...next };
}
