'use server';

import type { ActionReply, ActionResult } from '@/components/data/action-result';
import { runAction } from '@/components/data/run-action';
import type { Body } from '@/lib/contract/routes';
import { transact } from '@/lib/core/audit/change';
import { createApi, deleteApi, updateApi } from '@/lib/tenant/apis/manage';

export async function createApiAction(input: Body<'POST /apis'>): ActionReply<'POST /apis'> {
  return runAction((actor) => createApi(actor, input));
}

export async function updateApiAction(
  id: string,
  input: Body<'PATCH /apis/{id}'>,
): ActionReply<'PATCH /apis/{id}'> {
  return runAction((actor) => updateApi(actor, id, input));
}

export async function deleteApiAction(id: string, dryRun = false): Promise<ActionResult<void>> {
  return runAction((actor) => transact(actor, { dryRun }, (inner) => deleteApi(inner, id)));
}
