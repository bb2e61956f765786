import type { z } from 'zod';
import { bulkChangeSchema, type BulkAction, type BulkResult, type Sponsor } from '@/lib/contract/accounts';
import type { Actor } from '@/lib/core/actor';
import { publicError } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { logFailure } from '@/lib/platform/log';
import { deleteAccount } from './delete';
import { updateAccount } from './update';

const CHANGES: Record<BulkAction, (actor: Actor, reference: string, sponsor?: Sponsor) => Promise<unknown>> =
  {
    disable: (actor, reference) => updateAccount(actor, reference, { status: 'disabled' }),
    enable: (actor, reference) => updateAccount(actor, reference, { status: 'active' }),
    delete: (actor, reference) => deleteAccount(actor, reference),
    sponsor: (actor, reference, sponsor) => updateAccount(actor, reference, { sponsor }),
  };

/** Each account is a change of its own, so that one refusal holds back no other. */
export async function changeAccounts(
  actor: Actor,
  input: z.input<typeof bulkChangeSchema>,
): Promise<{ results: BulkResult[] }> {
  const { action, ids, sponsor } = parseInput(bulkChangeSchema, input);
  const results: BulkResult[] = [];
  for (const id of ids) {
    try {
      await CHANGES[action](actor, id, sponsor);
      results.push({ id, error: null });
    } catch (error) {
      logFailure(error, { requestId: actor.origin.requestId });
      const { reason, message } = publicError(error);
      results.push({ id, error: { reason, message } });
    }
  }
  return { results };
}
