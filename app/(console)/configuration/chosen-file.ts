import './without-eval';
import { importFrom, MAX_EXPORT_BYTES, peerOf } from '@/lib/config/files/import';
import { readConfigFile, type ConfigFile } from '@/lib/config/files/read';
import { FileError, requireSize, textFile } from '@/lib/config/files/text';
import { writeConfigFile } from '@/lib/config/files/write';

/** Next.js takes 1 MiB in an action, with its own wrapping. */
const MAX_SENT_BYTES = 1_000_000;

export interface ChosenFile extends ConfigFile {
  name: string;
  /** Where it was made from a peer's export. */
  imported?: { text: string; notes: string[] };
}

/** In the browser, so that the secrets in a peer's export never leave it. */
export async function readChosen(files: File[], projectId: string | undefined): Promise<ChosenFile> {
  for (const { name, size } of files) requireSize(name, size, MAX_EXPORT_BYTES);
  const texts = await Promise.all(
    files.map(async (file) => textFile(file.name, new Uint8Array(await file.arrayBuffer()))),
  );
  const [first, another] = texts;
  const peer = first && peerOf(first);
  if (!first || (another && !peer))
    throw new FileError(['Choose one file, or the files of one Keycloak export.']);

  const converted = peer && importFrom(peer, texts, projectId);
  const file = converted
    ? { name: `${converted.config.name}.yaml`, text: writeConfigFile(converted.config) }
    : first;
  const read = readConfigFile(file);
  if (new Blob([JSON.stringify(read.config)]).size > MAX_SENT_BYTES)
    throw new FileError([`${file.name}: Is too large for the console. Apply it with the keyward command.`]);
  return { ...read, name: file.name, imported: converted && { text: file.text, notes: converted.notes } };
}
