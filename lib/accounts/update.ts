import type { z } from 'zod';
import type { AccountRow } from '@/db';
import { updateAccountSchema, type Account, type Precondition } from '@/lib/contract/accounts';
import type { Action } from '@/lib/contract/actions';
import { hasPassed, timestamp } from '@/lib/contract/time';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import { requireTakeover } from '@/lib/core/escalation';
import { parseInput } from '@/lib/platform/input';
import { widensAddresses } from '@/lib/platform/network/addresses';
import { accountAsSubject, setRolesAt } from '@/lib/tenant/roles/bindings';
import {
  derivedColumns,
  READ_ADDRESSES,
  requireApi,
  requireFreeId,
  requireFutureExpiry,
  requireUnchanged,
  saveAccount,
  setAddressEntries,
  setLabels,
} from './fields';
import { aboutAccount, presentAccount, snapshotOf } from './present';
import { setSponsor } from './sponsors';

const inputSchema = updateAccountSchema.extend(READ_ADDRESSES);

type Gates = Pick<AccountRow, 'status' | 'expiresAt' | 'allowedAddresses' | 'defaultApi'>;

/** Rule 3: whether the account can be used at a time, or from a place, that it could not be before. */
function opensWayIn(before: Gates, after: Gates): boolean {
  return (
    (before.status === 'disabled' && after.status === 'active') ||
    (after.expiresAt ?? Infinity) > (before.expiresAt ?? Infinity) ||
    widensAddresses(before.allowedAddresses, after.allowedAddresses) ||
    // Its client would go on calling the same service, which could use the new tokens elsewhere.
    (before.defaultApi !== null && after.defaultApi !== before.defaultApi)
  );
}

/** Rule 6: tokens that died with a disabling or an expiry stay dead when that is undone. */
function endsTokens(before: Gates, after: Gates, now: number): boolean {
  return (before.status === 'active' && after.status === 'disabled') || hasPassed(before.expiresAt, now);
}

function actionOf(before: Gates, after: Gates): Action {
  if (before.status === after.status) return 'account.update';
  return after.status === 'active' ? 'account.enable' : 'account.disable';
}

export function updateAccount(
  actor: Actor,
  reference: string,
  input: z.input<typeof updateAccountSchema>,
  options: Precondition & {
    reason?: string;
    /** What to record it as, for an API whose Suspend must read as one even when it changes nothing. */
    action?: Action;
  } = {},
): Promise<Account> {
  return change(actor, async (context) => {
    const before = await openAccount(context, reference, 'edit');
    const given = parseInput(inputSchema, input);
    requireUnchanged(before, options);
    const next = {
      id: given.id ?? before.id,
      displayName: given.displayName ?? before.displayName,
      description: given.description ?? before.description,
      status: given.status ?? before.status,
      allowedAddresses: given.allowedAddresses ?? before.allowedAddresses,
      expiresAt: given.expiresAt === undefined ? before.expiresAt : given.expiresAt,
      defaultApi: given.defaultApi === undefined ? before.defaultApi : given.defaultApi,
    };
    await requireApi(context, next.defaultApi);
    if (next.id !== before.id) await requireFreeId(context, next.id);
    if (next.expiresAt !== before.expiresAt) requireFutureExpiry(context, next.expiresAt);

    const was = snapshotOf(await presentAccount(context, before));
    const asked = { ...was, ...given, ...next, expiresAt: timestamp(next.expiresAt) };
    const attempt = {
      ...aboutAccount(options.action ?? actionOf(before, next), before),
      before: was,
      after: asked,
    };
    if (given.roles)
      await setRolesAt(context, accountAsSubject(before, before.scopeId), given.roles, attempt);
    if (opensWayIn(before, next)) await requireTakeover(context, before, attempt);
    if (given.sponsor !== undefined) await setSponsor(context, before, given.sponsor, attempt);
    if (given.labels) await setLabels(context, before.uid, given.labels);
    if (given.allowedAddresses) await setAddressEntries(context, before.uid, given.allowedAddresses);

    const saved = await saveAccount(context, before, {
      ...next,
      ...derivedColumns({ ...next, clientId: before.clientId }),
      tokenEpoch: before.tokenEpoch + (endsTokens(before, next, context.now) ? 1 : 0),
    });
    const result = await presentAccount(context, saved);
    return { result, operation: { ...attempt, after: snapshotOf(result), reason: options.reason } };
  });
}
