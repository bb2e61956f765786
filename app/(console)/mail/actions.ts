'use server';

import type { ActionReply } from '@/components/data/action-result';
import { runAction } from '@/components/data/run-action';
import type { Body } from '@/lib/contract/routes';
import { sendTestMail } from '@/lib/oversight/mail/manage';
import { updateCaller } from '@/lib/tenant/members/me';

export async function updateCallerAction(input: Body<'PATCH /me'>): ActionReply<'PATCH /me'> {
  return runAction((actor) => updateCaller(actor, input));
}

export async function sendTestMailAction(): ActionReply<'POST /mail/test'> {
  return runAction(sendTestMail);
}
