import {
  isAlias,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
} from 'yaml';
import { hasMembers, isObject } from '@/lib/contract/claims';
import type { Config } from '@/lib/contract/config';
import { CONFIG_LIMITS, PRIVATE_KEY_REFUSAL } from '@/lib/contract/constants';
import type { FieldError } from '@/lib/contract/errors';
import { looksPrivate } from '@/lib/contract/private-key';
import { FileError, requireSize, type TextFile } from './text';

const MAX_ALIASES = 10_000;

/** Below these keys a number or a boolean may be meant. Everywhere else a file holds text. */
const TYPED = new Set<unknown>([
  'policy',
  'tokenSeconds',
  'includePermissions',
  'claims',
  'publicKey',
  'jwks',
]);

export interface ConfigFile {
  /** As it was read. The server checks it. */
  config: Config;
  /** Words a problem that the server found, with the file's name and line. */
  locate: (problem: FieldError) => string;
}

/** So that `007`, `1.10` and `no` stay as they were written. */
function keepText(document: Document): void {
  visit(document, {
    Scalar(_key, node, path) {
      if (typeof node.value !== 'number' && typeof node.value !== 'boolean') return;
      const mayBeTyped = path.some(
        (above) => isPair(above) && isScalar(above.key) && TYPED.has(above.key.value),
      );
      const written = node.source ?? String(node.value);
      if (
        !mayBeTyped ||
        JSON.stringify(node.value) !== written.replace(/^(true|false)$/i, (word) => word.toLowerCase())
      )
        node.value = written;
    },
  });
}

/** Walks what the aliases expand to, and stops at a limit. A secret is found here, so that it is never sent. */
function inspect(json: unknown): FieldError[] {
  const secrets: FieldError[] = [];
  const left = { ...CONFIG_LIMITS };
  function walk(value: unknown, field: string, depth: number): void {
    if (depth > left.depth) throw new RangeError(`Is nested more than ${left.depth} deep.`);
    left.bytes -= typeof value === 'string' ? value.length : 0;
    if (--left.values < 0 || left.bytes < 0)
      throw new RangeError(
        `Contains more than ${CONFIG_LIMITS.values.toLocaleString('en')} values or 4 MiB.`,
      );
    if (typeof value === 'string' && /kw_sk_\w{20}/.test(value))
      secrets.push({ field, message: 'Contains a client secret. Remove it, and revoke the secret.' });
    for (const [key, part] of hasMembers(value) ? Object.entries(value) : [])
      walk(part, Array.isArray(value) ? `${field}[${key}]` : `${field}.${key}`, depth + 1);
    if (
      /\.(publicKey|jwks)$/.test(field) &&
      looksPrivate(typeof value === 'string' ? value : JSON.stringify(value))
    )
      secrets.push({ field, message: PRIVATE_KEY_REFUSAL });
  }
  walk(json, 'config', 1);
  return secrets;
}

/** Where a field is written, or else the nearest thing around it. A key may hold dots itself. */
function offsetOf(document: Document, path: string): number {
  let [node, rest, offset]: [unknown, string, number] = [document.contents, path, 0];
  while (rest) {
    if (isAlias(node)) node = node.resolve(document);
    const index = /^\[(\d+)\]/.exec(rest);
    const stepOf = (key: unknown): string => `.${String(isScalar(key) ? key.value : '')}`;
    const starts = (step: string): boolean =>
      rest.startsWith(step) && /^($|[.[])/.test(rest.slice(step.length));
    const pair = isMap(node) ? node.items.find(({ key }) => starts(stepOf(key))) : undefined;
    const written: unknown = isSeq(node) && index ? node.items[Number(index[1])] : pair?.key;
    if (!isNode(written)) break;
    offset = written.range?.[0] ?? offset;
    [node, rest] = [
      pair ? pair.value : written,
      rest.slice(pair ? stepOf(pair.key).length : index?.[0].length),
    ];
  }
  return offset;
}

/** Reads YAML 1.2, of which JSON is a part. */
export function readConfigFile({ name, text }: TextFile): ConfigFile {
  requireSize(name, text.length, CONFIG_LIMITS.bytes);
  const lineCounter = new LineCounter();
  const at = (offset: number): string => `${name}:${Math.max(1, lineCounter.linePos(offset).line)}`;
  try {
    const options = { schema: 'core', merge: true, stringKeys: true, resolveKnownTags: false } as const;
    const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), {
      ...options,
      lineCounter,
      prettyErrors: false,
    });
    const errors = [...document.errors, ...document.warnings].slice(0, 100);
    if (errors.length > 0)
      throw new FileError(errors.map(({ pos, message }) => `${at(pos[0])}: ${message}.`));

    function locate({ field, message }: FieldError): string {
      const path = field.replace(/^config/, '');
      return [at(offsetOf(document, path)), path.replace(/^\./, ''), message].filter(Boolean).join(': ');
    }
    keepText(document);
    const json: unknown = document.toJS({ maxAliasCount: MAX_ALIASES });
    if (!isObject(json)) throw new FileError([`${at(0)}: Must be a mapping that has a name.`]);
    const secrets = inspect(json);
    if (secrets.length > 0) throw new FileError(secrets.map(locate));
    return { config: json as Config, locate };
  } catch (error) {
    if (error instanceof FileError || !(error instanceof Error)) throw error;
    throw new FileError([`${name}: ${error.message}`]);
  }
}
