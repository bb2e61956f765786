import protobuf from 'protobufjs';
import protojson from 'protobufjs/ext/protojson.js';
import { isObject } from '@/lib/contract/claims';
import { MAX_LABELS } from '@/lib/contract/constants';
import { invalid } from '@/lib/platform/errors';
import { perRuntime } from '@/lib/platform/runtime';
import { packageFile } from '../package-files';

/** A message as proto3 JSON: the one form that handlers take and give, whichever transport carried it. */
export type Json = Record<string, unknown>;

const root = perRuntime('yandex-protos', () => {
  const files = ['service_account', 'key', 'iam_token', 'endpoint'].map((name) =>
    packageFile(`server/yandex/proto/${name}.proto`),
  );
  const loaded = protobuf.loadSync(files);
  loaded.resolveAll();
  return loaded;
});

export interface Types {
  request: protobuf.Type;
  response: protobuf.Type;
}

export function typesOf(method: { service: string; name: string }): Types {
  const { resolvedRequestType, resolvedResponseType } =
    root().lookupService(method.service).methods[method.name] ?? {};
  if (!resolvedRequestType || !resolvedResponseType)
    throw new Error(`No .proto file declares ${method.name}.`);
  return { request: resolvedRequestType, response: resolvedResponseType };
}

const camelCase = (name: string): string =>
  name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
export const snakeCase = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

const MAX_MASK = 2000;

/** These two are slow to convert when they are far past their limits, which are checked only afterwards. */
function requireConvertible(paths: unknown, labels: unknown): void {
  if (JSON.stringify(paths ?? '').length > MAX_MASK)
    throw invalid('updateMask', 'Is too long. Name each field once.');
  if (isObject(labels) && Object.keys(labels).length > MAX_LABELS)
    throw invalid('labels', `Must have at most ${MAX_LABELS} labels.`);
}

/** Converts field by field, so that a failure can name its field. */
function convertFields(fields: object, convert: (field: Json) => unknown): Json {
  const converted: Json = {};
  for (const [name, value] of Object.entries(fields as Json)) {
    try {
      Object.assign(converted, convert({ [name]: value }));
    } catch (error) {
      // The library's words are "type: cause: value". The value is left out, since it may be huge.
      const words = error instanceof Error ? error.message.split(': ') : [];
      const cause = (words[1] ?? words[0] ?? '').slice(0, 100);
      throw invalid(camelCase(name.slice(0, 80).toWellFormed()), `Cannot be read (${cause}).`);
    }
  }
  return converted;
}

const canonical = (type: protobuf.Type, json: Json): Json =>
  protojson.toJson(type, protojson.fromJson(type, json)) as Json;

/** Takes either spelling of a name, inside an update mask too. */
export function requestFromJson(type: protobuf.Type, json: Json): Json {
  requireConvertible(json.updateMask, json.labels);
  requireConvertible(json.update_mask, undefined);
  return convertFields(json, (field) => {
    const mask = field.updateMask ?? field.update_mask;
    return canonical(
      type,
      typeof mask === 'string' ? { updateMask: camelCase(mask.replaceAll(' ', '')) } : field,
    );
  });
}

/** Over twice what 1,000 changes to access bindings have. */
const MAX_FIELDS = 15_000;

/** Stops once past `most`. Decoding a megabyte of tiny fields would hold the thread. */
function countFields(type: protobuf.Type, bytes: Uint8Array, most: number): number {
  const reader = protobuf.Reader.create(bytes);
  let count = 0;
  while (reader.pos < reader.len && count++ <= most) {
    const tag = reader.uint32();
    const inner = type.fieldsById[tag >>> 3]?.resolvedType;
    if (inner instanceof protobuf.Type && (tag & 7) === 2)
      count += countFields(inner, reader.bytes(), most - count);
    else reader.skipType(tag & 7);
  }
  return count;
}

export function requestFromBytes(type: protobuf.Type, bytes: Buffer): Json {
  let message: (protobuf.Message & { updateMask?: { paths: string[] } | null; labels?: unknown }) | undefined;
  try {
    if (countFields(type, bytes, MAX_FIELDS) <= MAX_FIELDS) message = type.decode(bytes);
  } catch {
    throw invalid('request', `Is not a ${type.name} message.`);
  }
  if (!message) throw invalid('request', `Must have at most ${MAX_FIELDS.toLocaleString('en')} fields.`);
  requireConvertible(message.updateMask?.paths, message.labels);
  if (message.updateMask) message.updateMask.paths = message.updateMask.paths.map(snakeCase);
  return convertFields(message, (field) => protojson.toJson(type, field));
}

/** Leaves defaults out, as proto3 JSON does. */
export function responseToJson(type: protobuf.Type, json: Json): Json {
  return canonical(type, JSON.parse(JSON.stringify(json)) as Json);
}

export function responseToBytes(type: protobuf.Type, json: Json): Buffer {
  return Buffer.from(type.encode(protojson.fromJsonString(type, JSON.stringify(json))).finish());
}
