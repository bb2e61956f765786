import type { z } from 'zod';
import { t, type AccountRow, type CredentialRow } from '@/db';
import { MAX_ACTIVE_CREDENTIALS } from '@/lib/contract/constants';
import {
  issueCredentialSchema,
  type CredentialRequest,
  type IssuedCredential,
} from '@/lib/contract/credentials';
import { formatDuration, HOUR } from '@/lib/contract/time';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { change, type ChangeContext } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import type { Context } from '@/lib/core/context';
import { requireTakeover } from '@/lib/core/escalation';
import { madeBy } from '@/lib/core/maker';
import { conflict, fieldError } from '@/lib/platform/errors';
import { newId } from '@/lib/platform/identifiers';
import { parseInput } from '@/lib/platform/input';
import { requireFutureExpiry } from '../fields';
import { aboutAccount } from '../present';
import type { CredentialKind } from './kind';
import { KINDS } from './kinds';
import { credentialSnapshot, presentCredential } from './present';
import { activeCredentials } from './status';

function expiryWithinPolicy(context: Context, kind: CredentialKind, asked?: number | null): number | null {
  const { policy, now } = context;
  if (asked == null) return kind.expiresByDefault ? now + policy.defaultCredentialHours * HOUR : null;
  requireFutureExpiry(context, asked);
  if (asked <= now + policy.maxCredentialHours * HOUR) return asked;
  const message = `Policy allows a credential to be valid for at most ${formatDuration(policy.maxCredentialHours * HOUR)}.`;
  throw fieldError('FORBIDDEN', 'POLICY_VIOLATION', 'expiresAt', message);
}

/** The one writer of new credentials, and so the one place of their policy, their limit and rule 3. */
export async function addCredential(
  context: ChangeContext,
  account: AccountRow,
  request: CredentialRequest,
  attempt: Attempt,
): Promise<{ row: CredentialRow; issued: IssuedCredential }> {
  const { type = 'secret', name } = request;
  await requireTakeover(context, account, { ...attempt, after: { type, name } });
  const kind: CredentialKind = KINDS[type];
  if (kind.isClientSecret && !context.policy.allowClientSecrets)
    throw fieldError('FORBIDDEN', 'POLICY_VIOLATION', 'type', 'Policy does not allow new client secrets.');
  const { clientSecret, ...made } = await kind.make(context, request);
  const row: CredentialRow = {
    id: newId(),
    orgId: account.orgId,
    accountUid: account.uid,
    type,
    name,
    secretHash: made.secretHash ?? null,
    secretSuffix: made.secretSuffix ?? null,
    material: made.material ?? null,
    expiresAt: expiryWithinPolicy(context, kind, request.expiresAt),
    revokedAt: null,
    leakedAt: null,
    successorId: null,
    isDeclared: false,
    lastUsedAt: null,
    lastUsedIp: null,
    ...(await madeBy(context, account)),
  };
  const active = await activeCredentials(context, account.uid);
  for (const other of active) if (other.type === type) kind.requireDistinct?.(row, other);
  if (active.length >= MAX_ACTIVE_CREDENTIALS) {
    const message = `An account has at most ${MAX_ACTIVE_CREDENTIALS} active credentials. Revoke one first.`;
    throw conflict('CREDENTIAL_LIMIT', message);
  }
  await context.db.insert(t.credentials).values(row);
  return {
    row,
    issued: { ...presentCredential(account, row, context.now), clientId: account.clientId, clientSecret },
  };
}

export function issueCredential(
  actor: Actor,
  reference: string,
  input: z.input<typeof issueCredentialSchema> = {},
): Promise<IssuedCredential> {
  return change(actor, async (context) => {
    const account = await openAccount(context, reference, 'edit');
    const attempt = aboutAccount('credential.issue', account);
    const request = parseInput(issueCredentialSchema, input);
    const { row, issued } = await addCredential(context, account, request, attempt);
    return { result: issued, operation: { ...attempt, after: credentialSnapshot(row, context.now) } };
  });
}
