import type { Row, Transaction } from '@/db';
import { perRuntime } from '@/lib/platform/runtime';
import type { ChangeContext } from './audit/change';
import type { Attempt } from './audit/refusal';

/** `newAudience` is a token for one that the account has not asked for in a long time. */
export type Activity = 'use' | 'newAudience' | 'refusal';

/** What higher layers do in the same transaction as a change. The start hands them in, so no layer imports upward. */
export interface Followers {
  /** May refuse the operation. */
  beforeOperation(context: ChangeContext, attempt: Attempt): Promise<void>;
  afterOperation(context: ChangeContext, operation: Row<'operations'>): Promise<void>;
  /** A member's rights changed as part of another operation, such as a sign-in with other groups. */
  afterRightsChange(context: ChangeContext, memberId: string): Promise<void>;
  afterActivity(tx: Transaction, accountUids: string[], activity: Activity): Promise<void>;
}

/** In the runtime, since Next.js has its own copy of this module. */
const installed = perRuntime('followers', (): { followers?: Followers } => ({}));

export function setFollowers(followers: Followers): void {
  installed().followers = followers;
}

/** Throws if there are none, which undoes the change: nothing can be recorded without them. */
export function followers(): Followers {
  const { followers } = installed();
  if (!followers) throw new Error('Keyward was started without the followers of its changes.');
  return followers;
}
