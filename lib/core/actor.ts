import type { Reader } from '@/db';
import type { ChangeContext } from './audit/change';

export interface Principal {
  /** `system` is the command line or a background job. */
  type: 'member' | 'serviceAccount' | 'system';
  /** A member's id or an account's `uid`. */
  id: string;
  name: string;
}

/** Where a request came from, for the audit log and for address checks. */
export interface Origin {
  via: 'console' | 'api' | 'oauth' | 'cli' | 'system' | 'yandex' | 'mongodb';
  address?: string;
  requestId?: string;
}

/** Names what a caller authenticated with, so that it can be asked later whether that still counts. No secret. */
export type Proof =
  | { kind: 'token'; uid: string; epoch: number; credentialId: string | undefined; jti: string }
  | { kind: 'signIn'; tokenHash: string; linkEpoch?: number }
  | { kind: 'member'; id: string; linkEpoch?: number };

/** Who is calling. It holds no rights: those are read from the database each time they matter. */
export interface Actor {
  orgId: string;
  principal: Principal;
  origin: Origin;
  /** What a member's identity provider said at sign-in. `overage`: it named too many groups to list. */
  groups?: { issuer: string; names: string[]; overage: boolean };
  /** Set when the token was narrowed by `scope` or `project`. */
  narrowing?: { roles: string[]; projectId: string | null };
  /** Set when the token was got by impersonation. */
  impersonator?: Principal;
  /** Whether the cookie or token still counts. Asked again under the lock, so no change slips past a revocation. */
  stillValid?: (db: Reader) => Promise<boolean>;
  proof?: Proof;
  /** What the audit log gives as the reason of each change that has none of its own. */
  reason?: string;
  /** Set inside `atomically`: the open transaction that further calls join. */
  within?: ChangeContext;
}

/** Whoever runs the command line can read the database, and so acts with every right. */
export function systemActor(orgId: string, origin: Origin): Actor {
  const name = origin.via === 'cli' ? 'Command line' : 'Keyward';
  return { orgId, origin, principal: { type: 'system', id: 'system', name } };
}
