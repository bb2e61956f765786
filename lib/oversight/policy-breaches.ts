import { and, inArray, or, sql, type SQL } from 'drizzle-orm';
import { t, type AccountRow, type CredentialRow } from '@/db';
import { KINDS } from '@/lib/accounts/credentials/kinds';
import { credentialLabel } from '@/lib/accounts/credentials/present';
import { isActiveCredential } from '@/lib/accounts/credentials/status';
import { CREDENTIAL_TYPES } from '@/lib/contract/credentials';
import type { Policy } from '@/lib/contract/policy';
import { formatDuration, HOUR } from '@/lib/contract/time';

const SECRET_TYPES = CREDENTIAL_TYPES.filter((type) => KINDS[type].isClientSecret);

/** An active credential that the policy would not let be made. A federation rule may have no expiry. */
export function isOutside({ maxCredentialHours, allowClientSecrets }: Policy, now: number): SQL | undefined {
  const { type, expiresAt, createdAt } = t.credentials;
  const lastsTooLong = sql`${expiresAt} - ${createdAt} > ${maxCredentialHours * HOUR}`;
  const isForbidden = allowClientSecrets ? undefined : inArray(type, SECRET_TYPES);
  return and(isActiveCredential(now), or(lastsTooLong, isForbidden));
}

export type Breach =
  | { rule: 'scope' }
  | { rule: 'secrets'; credential: string }
  | { rule: 'lifetime'; credential: string; hours: number; validHours: number };

/** Of a credential that `isOutside` selects. */
export function credentialBreach(row: CredentialRow, policy: Policy): Breach {
  const credential = credentialLabel(row);
  if (KINDS[row.type].isClientSecret && !policy.allowClientSecrets) return { rule: 'secrets', credential };
  const validHours = Math.ceil(((row.expiresAt ?? 0) - row.createdAt) / HOUR);
  return { rule: 'lifetime', credential, hours: policy.maxCredentialHours, validHours };
}

export function scopeBreach({ scopeId, orgId }: AccountRow, policy: Policy): Breach | undefined {
  return scopeId === orgId && !policy.allowOrganizationScope ? { rule: 'scope' } : undefined;
}

export function breachMessage(breach: Breach): string {
  if (breach.rule === 'scope') return 'This is an organization account. Policy allows only project accounts.';
  if (breach.rule === 'secrets')
    return `The credential “${breach.credential}” is a client secret. Policy allows only keys and federation.`;
  const [valid, allowed] = [breach.validHours, breach.hours].map((hours) => formatDuration(hours * HOUR));
  return `The credential “${breach.credential}” is valid for ${valid}. Policy allows ${allowed}.`;
}
