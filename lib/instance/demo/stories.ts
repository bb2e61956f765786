import { issueCredential } from '@/lib/accounts/credentials/issue';
import { revokeCredential } from '@/lib/accounts/credentials/revoke';
import { rotateCredential } from '@/lib/accounts/credentials/rotate';
import { deleteAccount } from '@/lib/accounts/delete';
import { getAccount } from '@/lib/accounts/get';
import { updateAccount } from '@/lib/accounts/update';
import type { Cause } from '@/lib/accounts/usage/refusals';
import type { Body } from '@/lib/contract/routes';
import type { Actor } from '@/lib/core/actor';
import type { SampleState } from './sample-data';

/** The means to tell one sample account's history. Times are in days before today; negative is ahead. */
export interface Stage {
  id: string;
  /** Queues a step. All accounts' steps run in the order of their days. */
  on(daysAgo: number, step: (actor: Actor) => Promise<unknown>, by?: 'owner' | 'leaver'): void;
  time(daysAgo: number): string;
  used(credentialId: string, fromDaysAgo: number, toDaysAgo: number): void;
  /** A client tried again and again, on each day from then until today. */
  refused(cause: Cause, fromDaysAgo: number): void;
}

/** The id is there once the step has run. */
function secret(
  stage: Stage,
  name: string,
  [issued, expires, lastUsed]: [issued: number, expires: number, lastUsed?: number],
  by?: 'leaver',
): { id: string } {
  const made = { id: '' };
  const issue = async (actor: Actor): Promise<void> => {
    made.id = (await issueCredential(actor, stage.id, { name, expiresAt: stage.time(expires) })).id;
    if (lastUsed !== undefined) stage.used(made.id, issued, lastUsed);
  };
  stage.on(issued, issue, by);
  return made;
}

function refusedSince(
  stage: Stage,
  daysAgo: number,
  reason: Cause['reason'],
  credential: { id: string },
): void {
  stage.on(daysAgo, () => {
    stage.refused({ reason, credentialId: credential.id }, daysAgo);
    return Promise.resolve();
  });
}

export function askWithoutRole(stage: Stage, apiId: string): void {
  const message = `The account has none of the roles of the API ${apiId}.`;
  stage.on(2, () => {
    stage.refused({ reason: 'audience_refused', message }, 2);
    return Promise.resolve();
  });
}

function edit(stage: Stage, daysAgo: number, changes: Body<'PATCH /service-accounts/{id}'>): void {
  stage.on(daysAgo, (actor) => updateAccount(actor, stage.id, changes));
}

/** What happens to an account after its creation, which is at least 150 days ago. */
export const STORIES: Record<SampleState, (stage: Stage) => void> = {
  new: () => undefined,
  busy: (stage) => secret(stage, 'production', [50, -50 - 9 * stage.id.length, 0]),
  lastFortnight: (stage) => secret(stage, 'production', [78, -12, 0]),
  lastWeek: (stage) => secret(stage, 'production', [84, -5.6, 0]),
  lastDay: (stage) => secret(stage, 'production', [89, -0.95, 0]),
  lapsed: (stage) => refusedSince(stage, 6, 'credential_expired', secret(stage, 'production', [96, 6, 6.1])),
  idle: (stage) => secret(stage, 'first set-up', [140, -200, 118]),
  full(stage) {
    ['eu-west', 'eu-north', 'us-east', 'us-west'].forEach((region, index) =>
      secret(stage, region, [60 - index, -28, 0]),
    );
    secret(stage, 'ap-south', [100, -120]);
  },
  restricted(stage) {
    const credential = secret(stage, 'production', [55, -35, 0.2]);
    edit(stage, 30, { allowedAddresses: ['203.0.113.0/24', '2001:db8:10::/48'] });
    if (stage.id.length % 3 === 0) refusedSince(stage, 2, 'address_not_allowed', credential);
  },
  rotated(stage) {
    const first = secret(stage, 'production', [85, -5, 1.5]);
    stage.on(3, async (actor) => {
      const successor = await rotateCredential(actor, stage.id, first.id, { overlapSeconds: 7 * 24 * 3600 });
      stage.used(successor.id, 2.5, 0);
    });
  },
  leaked(stage) {
    const credential = secret(stage, 'production', [48, -42, 1.1]);
    stage.on(1, (actor) => revokeCredential(actor, stage.id, credential.id, { leaked: true }));
    refusedSince(stage, 0.9, 'credential_revoked', credential);
  },
  orphaned: (stage) => secret(stage, 'production', [64, -60, 0], 'leaver'),
  promoted(stage) {
    secret(stage, 'production', [52, -70, 0]);
    const promote = async (actor: Actor): Promise<unknown> => {
      const { roles } = await getAccount(actor, stage.id);
      return updateAccount(actor, stage.id, { roles: [...roles, 'db.reader'] });
    };
    stage.on(8, promote, 'owner');
  },
  disabled(stage) {
    secret(stage, 'production', [70, -20, 19]);
    edit(stage, 18, { status: 'disabled' });
  },
  temporary(stage) {
    edit(stage, 12, { expiresAt: stage.time(-18) });
    secret(stage, 'contractor', [11, -18, 2]);
  },
  expired(stage) {
    edit(stage, 45, { expiresAt: stage.time(24) });
    secret(stage, 'load generator', [44, 24, 25]);
  },
  deleted(stage) {
    secret(stage, 'production', [80, -10, 33]);
    stage.on(9, (actor) => deleteAccount(actor, stage.id));
  },
};
