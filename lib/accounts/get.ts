import type { Account, Capabilities } from '@/lib/contract/accounts';
import { abilitiesOn, openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { read } from '@/lib/core/context';
import { takeoverRefusal } from '@/lib/core/escalation';
import { presentAccount } from './present';

export async function getAccount(actor: Actor, reference: string): Promise<Account> {
  const context = await read(actor);
  return presentAccount(context, await openAccount(context, reference, 'read'));
}

/** What the caller may do to an account, so that a page can say why not before they try. */
export async function getCapabilities(actor: Actor, reference: string): Promise<Capabilities> {
  const context = await read(actor);
  const account = await openAccount(context, reference, 'read');
  const abilities = await abilitiesOn(context, account);
  const canEdit = abilities.has('edit');
  return {
    canEdit,
    canShare: abilities.has('share'),
    canReview: abilities.has('review') && actor.principal.type === 'member',
    canImpersonate: abilities.has('impersonate') && !actor.impersonator,
    takeoverRefusal: canEdit ? await takeoverRefusal(context, account) : 'You may not manage this account.',
  };
}
