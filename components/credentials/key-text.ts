import { DER, isPrivateDer, looksPrivate } from '@/lib/contract/private-key';
import { decodeText } from '@/lib/contract/text-bytes';

const MAX_FILE_BYTES = 65_536;

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

function isPrivateBase64(block: string): boolean {
  const digits = block.replace(/\\[nr]|[^A-Za-z0-9+/]/g, '');
  const binary = atob(digits.slice(0, digits.length - (digits.length % 4)));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  if (bytes[0] === DER.sequence) return isPrivateDer(bytes);
  // An OpenSSH key without its armour, or a whole file as a Kubernetes secret holds it.
  return looksPrivate(binary);
}

/** Whether text holds a private key, with or without the words that say so. Such text is never sent. */
export function holdsPrivateKey(text: string): boolean {
  const unescaped = text.replace(/\\u([\da-f]{4})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  return looksPrivate(unescaped) || unescaped.split(/-----[A-Z0-9 ]+-----/).some(isPrivateBase64);
}

/** A file as the text that the API takes. Other binary files, such as key stores, may hold anything, and give null. */
export async function readKeyFile(file: Blob): Promise<string | null> {
  if (file.size > MAX_FILE_BYTES) return null;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = decodeText(bytes);
  if (!/[^\P{Cc}\s]/u.test(text)) return text;
  return bytes[0] === DER.sequence ? toBase64(bytes) : null;
}
