'use server';

import type { ActionReply } from '@/components/data/action-result';
import { runAction } from '@/components/data/run-action';
import type { Body } from '@/lib/contract/routes';
import { confirmAccess } from '@/lib/oversight/access-review';

export async function confirmAccessAction(
  uid: string,
  ifMatch: string,
  input: Body<'POST /service-accounts/{id}/reviews'>,
): ActionReply<'POST /service-accounts/{id}/reviews'> {
  return runAction((actor) => confirmAccess(actor, uid, input, { ifMatch }));
}
