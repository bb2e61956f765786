import { eq } from 'drizzle-orm';
import { t, type Row } from '@/db';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { atomically } from '@/lib/core/audit/change';
import { read } from '@/lib/core/context';
import { fieldError, notFound } from '@/lib/platform/errors';
import { isAddressAllowed } from '@/lib/platform/network/addresses';
import { blockOf } from '@/lib/platform/network/blocks';
import { scanNumberedPage, type NumberedPage, type PageNumber } from '@/lib/platform/scan';
import { updateAccount } from './update';

export type AddressEntry = Row<'addressEntries'>;

/** Oldest first. */
export async function listAddressEntries(
  actor: Actor,
  reference: string,
  page: PageNumber,
): Promise<NumberedPage<AddressEntry>> {
  const context = await read(actor);
  const { uid } = await openAccount(context, reference, 'read');
  const entries = t.addressEntries;
  return scanNumberedPage(page, {
    db: context.db,
    ranges: [{ where: eq(entries.accountUid, uid), columns: [entries.createdAt, entries.block] }],
    select: () => context.db.select().from(entries),
  });
}

/** Reads and writes under one lock, so that no parallel edit is lost. `updateAccount` judges the result. */
function editAddresses(
  actor: Actor,
  reference: string,
  edit: (list: string[], uid: string) => string[],
): Promise<void> {
  return atomically(actor, async (inner) => {
    const { uid, allowedAddresses } = await openAccount(inner.within, reference, 'edit');
    await updateAccount(inner, uid, { allowedAddresses: edit(allowedAddresses, uid) });
  });
}

/** One that is already listed, in either spelling, is left as it is. */
export function addAddresses(actor: Actor, reference: string, addresses: string[]): Promise<void> {
  return editAddresses(actor, reference, (list) => {
    const added = new Map(addresses.map((address) => [blockOf(address), address]));
    for (const entry of list) added.delete(blockOf(entry));
    return [...list, ...added.values()];
  });
}

export const LOCKS_OUT_CALLER = 'CANNOT_REMOVE_CALLER_FROM_ACCESS_LIST';

export function removeAddress(actor: Actor, reference: string, address: string): Promise<void> {
  return editAddresses(actor, reference, (list, uid) => {
    const kept = list.filter((entry) => blockOf(entry) !== blockOf(address));
    if (kept.length === list.length) throw notFound('Access list entry');
    if (uid === actor.principal.id && !isAddressAllowed(kept, actor.origin.address)) {
      const message = 'This entry covers your own address. Add another that covers your address first.';
      throw fieldError('INVALID', LOCKS_OUT_CALLER, 'ipAddress', message);
    }
    return kept;
  });
}
