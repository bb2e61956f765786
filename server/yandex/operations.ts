import { getAccountOperation } from '@/lib/core/audit/history';
import { parseInput } from '@/lib/platform/input';
import type { Call } from './call';
import type { Json } from './messages';
import { presentOperation } from './present';
import * as requests from './requests';

export async function get({ actor, request }: Call): Promise<Json> {
  const { operationId } = parseInput(requests.aboutOperation, request);
  return presentOperation(await getAccountOperation(actor, operationId));
}
