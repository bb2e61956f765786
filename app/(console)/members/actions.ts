'use server';

import type { ActionReply, ActionResult } from '@/components/data/action-result';
import { runAction } from '@/components/data/run-action';
import type { Body } from '@/lib/contract/routes';
import { transact } from '@/lib/core/audit/change';
import { handOverAccounts } from '@/lib/oversight/off-boarding';
import { inviteMember, removeMember, unlinkMember, updateMember } from '@/lib/tenant/members/manage';

export async function inviteMemberAction(input: Body<'POST /members'>): ActionReply<'POST /members'> {
  return runAction((actor) => inviteMember(actor, input));
}

export async function updateMemberAction(
  id: string,
  input: Body<'PATCH /members/{id}'>,
): ActionReply<'PATCH /members/{id}'> {
  return runAction((actor) => updateMember(actor, id, input));
}

export async function unlinkMemberAction(id: string): ActionReply<'POST /members/{id}/unlink'> {
  return runAction((actor) => unlinkMember(actor, id));
}

export async function removeMemberAction(id: string, dryRun = false): Promise<ActionResult<void>> {
  return runAction((actor) => transact(actor, { dryRun }, (inner) => removeMember(inner, id)));
}

export async function handOverAction(
  id: string,
  input: Body<'POST /members/{id}/hand-over'>,
): ActionReply<'POST /members/{id}/hand-over'> {
  return runAction((actor) => handOverAccounts(actor, id, input));
}
