import { parse, YAMLError } from 'yaml';
import { isObject } from '@/lib/contract/claims';
import { scopeIdSchema } from '@/lib/contract/projects';
import { convertAuth0 } from './auth0';
import { parsePeer, type Imported } from './conversion';
import { convertKeycloak } from './keycloak';
import { FileError, type TextFile } from './text';

export const PEERS = ['keycloak', 'auth0'] as const;

export type Peer = (typeof PEERS)[number];

export const MAX_EXPORT_BYTES = 256 * 1024 * 1024;

/** Characters for private use, which stand in for the marks of Auth0's placeholders. YAML would misread those. */
const STAND_INS = { '##': '\uE000', '@@': '\uE001' } as Record<string, string>;

function readYaml(text: string): unknown {
  const hidden = text.replace(/(##|@@)(\w+)\1/g, (_, mark: string, word: string) =>
    ['', word, ''].join(STAND_INS[mark]),
  );
  const restore = (_: unknown, value: unknown): unknown =>
    typeof value === 'string' ? value.replaceAll('\uE000', '##').replaceAll('\uE001', '@@') : value;
  return parse(hidden, restore, { merge: true, logLevel: 'error' });
}

/** An error never quotes the file, which holds secrets. */
function readExport({ name, text }: TextFile): { name: string; json: unknown } {
  try {
    return { name, json: JSON.parse(text) };
  } catch {
    try {
      return { name, json: readYaml(text) };
    } catch (error) {
      const line = error instanceof YAMLError && error.linePos ? `:${error.linePos[0].line}` : '';
      throw new FileError([`${name}${line}: Is neither JSON nor YAML.`]);
    }
  }
}

/** Whose export a file is. Nothing for one of Keyward's own, or for one that cannot be read. */
export function peerOf(file: TextFile): Peer | undefined {
  try {
    const [first]: unknown[] = [readExport(file).json].flat();
    if (!isObject(first)) return undefined;
    return 'realm' in first ? 'keycloak' : 'clients' in first ? 'auth0' : undefined;
  } catch {
    return undefined;
  }
}

/** A pure conversion: it needs no server, and no secret of the export gets into the result. */
export function importFrom(peer: Peer, files: TextFile[], projectId?: string): Imported {
  const project = parsePeer('project', scopeIdSchema.optional(), projectId);
  const exports = files.map(readExport);
  if (peer === 'keycloak') return convertKeycloak(exports, project);
  const [tenant, another] = exports;
  if (!tenant || another) throw new FileError(['An Auth0 tenant is one file.']);
  return convertAuth0(tenant, project);
}
