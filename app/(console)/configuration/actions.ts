'use server';

import type { ActionReply } from '@/components/data/action-result';
import { runAction } from '@/components/data/run-action';
import { applyConfig } from '@/lib/config/apply';
import type { Body } from '@/lib/contract/routes';

export async function applyConfigAction(input: Body<'POST /apply'>): ActionReply<'POST /apply'> {
  return runAction((actor) => applyConfig(actor, input));
}
