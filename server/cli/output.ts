import { once } from 'node:events';

export async function print(output: string): Promise<void> {
  await new Promise((written) => process.stdout.write(`${output}\n`, written));
}

/** Text from a file or a server, without what a terminal would obey or a reader could not see. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** On standard error, which is for all but a command's result. */
export async function tell(...lines: string[]): Promise<void> {
  if (!process.stderr.write(lines.map((line) => `${printable(line)}\n`).join('')))
    await once(process.stderr, 'drain');
}
