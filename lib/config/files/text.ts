import { decodeText } from '@/lib/contract/text-bytes';

export interface TextFile {
  name: string;
  text: string;
}

/** What is wrong with a file, a line for each problem. */
export class FileError extends Error {
  constructor(readonly problems: string[]) {
    super(problems.join('\n'));
  }
}

export function requireSize(name: string, bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw new FileError([`${name}: Is larger than ${maxBytes / 1024 ** 2} MiB.`]);
}

export function textFile(name: string, bytes: Uint8Array): TextFile {
  try {
    return { name, text: decodeText(bytes, { fatal: true }) };
  } catch {
    throw new FileError([`${name}: Must be saved as UTF-8.`]);
  }
}
