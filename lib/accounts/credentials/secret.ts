import { createHash, randomInt } from 'node:crypto';
import type { CredentialRequest } from '@/lib/contract/credentials';
import { digest } from '@/lib/platform/identifiers';
import type { CredentialKind } from './kind';

const PREFIX = 'kw_sk_';
const BASE62 = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
/** 62^43 is just over 2^256. */
const RANDOM_LENGTH = 43;
const CHECKSUM_LENGTH = 6;

/** The first four bytes of the SHA-256 of all that precedes it, as a big-endian number in base 62. */
function checksum(body: string): string {
  const value = createHash('sha256').update(body).digest().readUInt32BE();
  const digitAt = (place: number): string => BASE62.charAt(Math.floor(value / 62 ** place) % 62);
  return Array.from({ length: CHECKSUM_LENGTH }, (_, index) => digitAt(CHECKSUM_LENGTH - 1 - index)).join('');
}

export function generateSecret(): string {
  const body = PREFIX + Array.from({ length: RANDOM_LENGTH }, () => BASE62.charAt(randomInt(62))).join('');
  return body + checksum(body);
}

const PATTERN = new RegExp(`${PREFIX}[0-9A-Za-z]{${RANDOM_LENGTH + CHECKSUM_LENGTH}}`);

/** The first thing in a text that has a secret's shape, whatever was copied along with it. */
export function secretIn(text: string): string | undefined {
  return PATTERN.exec(text)?.[0];
}

export function hasValidChecksum(secret: string): boolean {
  return checksum(secret.slice(0, -CHECKSUM_LENGTH)) === secret.slice(-CHECKSUM_LENGTH);
}

export const suffixOf = (secret: string): string => secret.slice(-4);

export const maskOf = ({ secretSuffix }: { secretSuffix: string | null }): string =>
  `${PREFIX}...${secretSuffix ?? ''}`;

export const secretKind: CredentialKind<CredentialRequest<'secret'>> = {
  isClientSecret: true,
  expiresByDefault: true,
  make() {
    const clientSecret = generateSecret();
    return { secretHash: digest(clientSecret), secretSuffix: suffixOf(clientSecret), clientSecret };
  },
  present: (row) => ({ maskedSecretValue: maskOf(row) }),
  label: maskOf,
};
