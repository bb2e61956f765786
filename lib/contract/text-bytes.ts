const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true });

/** UTF-8 with or without a BOM, or UTF-16 with one, as Windows PowerShell saves files. With `fatal`, other bytes throw. */
export function decodeText(bytes: Uint8Array, { fatal = false } = {}): string {
  const [first, second] = bytes;
  const utf16 =
    first === 0xff && second === 0xfe ? 'utf-16le' : first === 0xfe && second === 0xff && 'utf-16be';
  return (utf16 ? new TextDecoder(utf16, { fatal }) : fatal ? STRICT_UTF8 : new TextDecoder()).decode(bytes);
}
