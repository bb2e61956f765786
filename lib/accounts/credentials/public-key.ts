import { createPublicKey, X509Certificate, type JsonWebKey, type KeyObject } from 'node:crypto';
import { calculateJwkThumbprint, type JWK } from 'jose';
import type { CredentialRow } from '@/db';
import { hasMembers } from '@/lib/contract/claims';
import { KEY_TYPES, PRIVATE_KEY_REFUSAL } from '@/lib/contract/constants';
import type { CredentialRequest } from '@/lib/contract/credentials';
import { DER, isPrivateDer, looksPrivate } from '@/lib/contract/private-key';
import { fieldError, invalid } from '@/lib/platform/errors';
import { essentialsOf, isAcceptable, isForSignatures, MAX_KEYS } from '@/lib/platform/foreign-tokens/keys';
import type { CredentialKind } from './kind';

export interface PublicKeyMaterial {
  keyId: string;
  jwk: JWK;
  /** Keyward made the pair, for a key file. */
  isGenerated?: true;
}

const FIELD = 'publicKey';
const MAX_CERTIFICATES = 20;
/** The longest chain whose signatures are tried, each against every key. */
const MAX_VERIFIED = 5;
const SUPPORTED = `${KEY_TYPES} with a usual exponent, such as 65537.`;

/** The primes of P-256, P-384 and P-521, as DER integers. */
const PRIMES = [
  `022100ffffffff00000001${'00'.repeat(12)}${'ff'.repeat(12)}`,
  `023100${'ff'.repeat(31)}feffffffff${'00'.repeat(8)}ffffffff`,
  `024201${'ff'.repeat(65)}`,
];

/**
 * A curve may be spelled out in place of its name (RFC 3279, section 2.3.5), as LibreSSL does. Over a field of
 * the sender's choice, merely reading a point can take OpenSSL seconds.
 */
const OTHER_FIELD = new RegExp(`2a8648ce3d01(?!01(${PRIMES.join('|')}))`);

/** The result of the first reader that does not throw. */
function firstOf<Result>(...readers: (() => Result)[]): Result | undefined {
  for (const read of readers) {
    try {
      return read();
    } catch {
      continue;
    }
  }
  return undefined;
}

/**
 * Throws for a key that cannot be written again, such as a curve's point at infinity. OpenSSL parses that, and
 * Node.js then aborts the process when asked for its details.
 */
function whole(key: KeyObject): KeyObject {
  key.export({ format: 'der', type: 'spki' });
  return key;
}

const fromJwk = (jwk: unknown): KeyObject =>
  whole(createPublicKey({ key: jwk as JsonWebKey, format: 'jwk' }));

function acceptableJwk(key: KeyObject): JWK | undefined {
  const jwk = firstOf(() => key.export({ format: 'jwk' }));
  return jwk && isAcceptable(jwk) ? jwk : undefined;
}

const severalKeys = (count: number): Error =>
  invalid(FIELD, `Is a set of ${count} keys. Add each as a credential of its own.`);

/** Parsed and written again, so that no escape in its text can hide a private member. */
function readJson(text: string, field: string): unknown {
  const json = firstOf(() => JSON.stringify(JSON.parse(text.trim())));
  if (looksPrivate(json ?? text)) throw invalid(field, PRIVATE_KEY_REFUSAL);
  return json && JSON.parse(json);
}

const withoutRepeats = (keys: JWK[]): JWK[] => [
  ...new Map(keys.map((key) => [JSON.stringify(key), key])).values(),
];

const membersOf = (json: unknown): unknown[] | undefined =>
  hasMembers(json) && Array.isArray(json.keys) ? json.keys : undefined;

/** However it was wrapped, indented or escaped. */
const decode = (base64: string): Buffer => Buffer.from(base64.replace(/\\[nr]|[^\w+/=-]/g, ''), 'base64');

/** Whether OpenSSL may be shown these bytes. It would take the public half of a private key, and find PEM in DER. */
function isPlainDer(bytes: Buffer): boolean {
  if (isPrivateDer(bytes) || bytes.includes('openssh-key-v1')) throw invalid(FIELD, PRIVATE_KEY_REFUSAL);
  if (OTHER_FIELD.test(bytes.toString('hex'))) throw invalid(FIELD, `Must be ${SUPPORTED}`);
  return bytes[0] === DER.sequence && !bytes.includes('-----BEGIN ');
}

function fromDer(key: Buffer): KeyObject | undefined {
  if (!isPlainDer(key)) return undefined;
  return firstOf(
    () => whole(createPublicKey({ key, format: 'der', type: 'spki' })),
    () => whole(createPublicKey({ key, format: 'der', type: 'pkcs1' })),
    () => whole(new X509Certificate(key).publicKey),
  );
}

function hasSigned(signer: X509Certificate, chain: X509Certificate[]): boolean {
  const key = firstOf(() => whole(signer.publicKey));
  if (!key || !acceptableJwk(key)) return false;
  return chain.some((other) => other !== signer && other.verify(key));
}

/** Of a chain in any order. Names tell the leaf, unless a home-made authority has the same one. */
function leafOf(blocks: Buffer[]): KeyObject | undefined {
  if (blocks.length > MAX_CERTIFICATES)
    throw invalid(FIELD, `Has more than ${MAX_CERTIFICATES} certificates. Give the one with your key.`);
  const chain = blocks.every(isPlainDer) && firstOf(() => blocks.map((der) => new X509Certificate(der)));
  if (!chain) return undefined;
  const signsOfAuthority: ((certificate: X509Certificate) => boolean)[] = [
    ({ subject }) => chain.some((other) => other.issuer === subject && other.subject !== subject),
    ({ ca }) => ca,
    (certificate) => chain.length <= MAX_VERIFIED && hasSigned(certificate, chain),
  ];
  let leaves = chain;
  for (const isAuthority of signsOfAuthority) {
    const others = leaves.filter((certificate) => !isAuthority(certificate));
    if (others.length > 0) leaves = others;
  }
  const keys = firstOf(() => leaves.map(({ publicKey }) => whole(publicKey))) ?? [];
  if (keys.some((key) => !keys[0]?.equals(key))) throw severalKeys(keys.length);
  return keys[0];
}

function fromPem(text: string): KeyObject | undefined {
  const blocks = [...text.matchAll(/-----BEGIN (?!EC PARAMETERS)([A-Z0-9 ]+)-----([^-]*)/g)];
  const labelled = (kind: string): Buffer[] =>
    blocks.filter(([, label]) => label?.endsWith(kind)).map(([, , body = '']) => decode(body));
  const keys = labelled('PUBLIC KEY');
  if (keys.length > 1) throw severalKeys(keys.length);
  if (keys[0]) return fromDer(keys[0]);
  const certificates = labelled('CERTIFICATE');
  if (certificates.length > 0) return leafOf(certificates);
  const bytes = decode(blocks[0]?.[2] ?? text);
  // A whole file in base64, as a Kubernetes Secret or a CI variable holds it.
  return /-----BEGIN |^\s*\{\s*"/.test(bytes.toString()) ? readKey(bytes.toString()) : fromDer(bytes);
}

function readKey(text: string): KeyObject | undefined {
  const json = readJson(text, FIELD);
  if (typeof json === 'string') return readKey(json);
  if (typeof json !== 'object') return fromPem(text);
  const keys = withoutRepeats((membersOf(json) ?? [json]).filter(hasMembers));
  if (keys.length > 1) throw severalKeys(keys.length);
  return firstOf(() => fromJwk(keys[0]));
}

/** A certificate only carries the key here: its dates and its issuer count for nothing. */
export async function readPublicKey(text: string): Promise<PublicKeyMaterial> {
  if (/^\s*(ssh-|ecdsa-sha2-)/.test(text)) {
    throw invalid(FIELD, 'Is an SSH key. Make a key for this alone: openssl genpkey -algorithm ed25519');
  }
  const key = readKey(text);
  if (!key) throw invalid(FIELD, 'Is not a whole public key in PEM, a certificate or a JWK.');
  const jwk = acceptableJwk(key);
  if (!jwk) throw invalid(FIELD, `Must be ${SUPPORTED}`);
  return { keyId: await calculateJwkThumbprint(jwk), jwk };
}

/** Keeps only what verifying needs. A real set also has keys for encryption or for X.509, which are left out. */
export function readKeySet(text: string): { keys: Record<string, unknown>[] } {
  const field = 'jwks';
  const members = membersOf(readJson(text, field)) ?? [];
  const signing = members.filter(hasMembers).filter(isForSignatures);
  const distinct = withoutRepeats(signing.map(essentialsOf));
  if (!members.every(hasMembers) || distinct.length === 0 || distinct.length > MAX_KEYS)
    throw invalid(field, `Must be a JSON key set, {"keys": [...]}, of 1 to ${MAX_KEYS} keys for signatures.`);
  const keys = distinct.map((given) => {
    const key = firstOf(() => fromJwk(given));
    const jwk = key && acceptableJwk(key);
    if (jwk) return { ...given, ...jwk };
    const place = members.findIndex(
      (member) => JSON.stringify(essentialsOf(member)) === JSON.stringify(given),
    );
    throw invalid(field, `Key ${place + 1} ${key ? `must be ${SUPPORTED}` : 'is not a public key.'}`);
  });
  return { keys };
}

export const keyOf = (row: CredentialRow): PublicKeyMaterial => row.material as PublicKeyMaterial;

export type KeyRequest = CredentialRequest<'publicKey'> & Pick<PublicKeyMaterial, 'isGenerated'>;

export const publicKeyKind: CredentialKind<KeyRequest> = {
  isClientSecret: false,
  expiresByDefault: true,
  make: async (_context, { publicKey, isGenerated }) => ({
    material: { ...(await readPublicKey(publicKey)), isGenerated },
  }),
  requireDistinct(row, other) {
    // Revoking one of two would leave the key working.
    if (keyOf(other).keyId === keyOf(row).keyId)
      throw fieldError('CONFLICT', 'ALREADY_EXISTS', FIELD, 'The account already has this key.');
  },
  present: (row) => ({ keyId: keyOf(row).keyId }),
  label: (row) => keyOf(row).keyId,
};
