import type { AddressEntry } from '@/lib/accounts/address-list';
import type { AccountInScope } from '@/lib/accounts/in-scope';
import type { Credential, IssuedCredential } from '@/lib/contract/credentials';
import { timestamp } from '@/lib/contract/time';
import { soleAddressOf, spelledOut } from '@/lib/platform/network/blocks';

// A field that is undefined here is left out of the JSON, as MongoDB leaves out what has no value.

export function wholeSeconds(time: string | null | undefined): string | undefined {
  return time?.replace(/\.\d+Z$/, 'Z');
}

export function presentSecret(secret: Credential & Pick<IssuedCredential, 'clientSecret'>): object {
  return {
    id: secret.id,
    createdAt: wholeSeconds(secret.createdAt),
    expiresAt: wholeSeconds(secret.expiresAt),
    lastUsedAt: wholeSeconds(secret.lastUsedAt),
    maskedSecretValue: secret.maskedSecretValue,
    secret: secret.clientSecret,
  };
}

export function presentAccount({ clientId, displayName, roles, details }: AccountInScope): object {
  return {
    clientId,
    createdAt: wholeSeconds(details?.createdAt),
    name: displayName,
    description: details?.description,
    roles,
    secrets: details?.secrets.map(presentSecret),
  };
}

export function presentEntry(entry: AddressEntry): object {
  const address = soleAddressOf(entry.block);
  return {
    ipAddress: address && spelledOut(address),
    cidrBlock: spelledOut(entry.block),
    createdAt: wholeSeconds(timestamp(entry.createdAt)),
    lastUsedAt: wholeSeconds(timestamp(entry.lastUsedAt)),
    lastUsedAddress: entry.lastUsedAddress ? spelledOut(entry.lastUsedAddress) : undefined,
    requestCount: entry.requestCount,
  };
}
