import type { Caller } from '@/lib/contract/members';

/** Who a page is for: administrators and auditors of any scope, or owners and auditors of the organization. */
export type Need = 'oversees' | 'readsEverything';

export function meets(caller: Caller, need: Need): boolean {
  return need === 'oversees' ? caller.overseenProjects.length > 0 : caller.readsEverything;
}
