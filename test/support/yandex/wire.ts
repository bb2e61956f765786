import protobuf from 'protobufjs';

const IAM = 'yandex.cloud.iam.v1.';
const ACCESS = 'yandex.cloud.access.';
const PAGE = 'pageSize=2:int pageToken=3';
const ID = 'serviceAccountId=1';

/**
 * Yandex Cloud's field numbers, kept apart from the server's .proto files so that a slip in either shows.
 * A field is `name=number:type`. The type is a string when left out, and `*` marks a repeated one.
 */
const MESSAGES: Record<string, string> = {
  [`${IAM}ServiceAccount`]: `id=1 folderId=2 createdAt=3:time name=4 description=5 labels=6:map lastAuthenticatedAt=7:time status=8:Status expiresAt=9:time`,
  ...Object.fromEntries(
    ['Create', 'Update', 'Delete', 'Suspend', 'Reactivate'].map((verb) => [
      `${IAM}${verb}ServiceAccountMetadata`,
      ID,
    ]),
  ),
  [`${IAM}SuspendServiceAccountResponse`]: '',
  [`${IAM}ReactivateServiceAccountResponse`]: '',
  [`${ACCESS}SetAccessBindingsMetadata`]: 'resourceId=1',
  [`${ACCESS}UpdateAccessBindingsMetadata`]: 'resourceId=1',
  [`${ACCESS}AccessBindingsOperationResult`]: 'effectiveDeltas=1:Delta*',
  [`${IAM}Key`]: `id=1 serviceAccountId=3 createdAt=4:time description=5 keyAlgorithm=6:Algorithm publicKey=7 lastUsedAt=9:time`,
  [`${IAM}UpdateKeyMetadata`]: 'keyId=1',
  [`${IAM}DeleteKeyMetadata`]: 'keyId=1',
  'google.protobuf.Empty': '',
  Token: 'iamToken=1 expiresAt=2:time',
  Subject: 'id=1 type=2',
  Binding: 'roleId=1 subject=2:Subject',
  Delta: 'action=1:Action accessBinding=2:Binding',
  Operation: `id=1 description=2 createdAt=3:time createdBy=4 modifiedAt=5:time done=6:bool metadata=7:any error=8:Error response=9:any`,
  Error: 'code=1:int message=2 details=3:any*',
  Endpoint: 'id=1 address=2',
  Timestamp: 'seconds=1:int nanos=2:int',
  Mask: 'paths=1:string*',
  Entry: 'key=1 value=2',
  Any: 'url=1 value=2:bytes',
};

const ENUMS: Record<string, string[]> = {
  Status: ['STATUS_UNSPECIFIED', 'CREATING', 'ACTIVE', 'SUSPENDED', 'DELETING'],
  Action: ['ACCESS_BINDING_ACTION_UNSPECIFIED', 'ADD', 'REMOVE'],
  Algorithm: ['ALGORITHM_UNSPECIFIED', 'RSA_2048', 'RSA_4096'],
  Format: ['PEM_FILE'],
};

const ACCOUNTS = '/iam/v1/serviceAccounts';
const ONE = `${ACCOUNTS}/{serviceAccountId}`;
const RESOURCE = `${ACCOUNTS}/{resourceId}`;
const KEYS = '/iam/v1/keys';
const TOKENS = '/iam/v1/tokens';

/** Each RPC's REST route, request and reply. */
// prettier-ignore
export const RPCS = {
  Get: [`GET ${ONE}`, ID, `${IAM}ServiceAccount`],
  List: [`GET ${ACCOUNTS}`, `folderId=1 ${PAGE} filter=4`, `serviceAccounts=1:${IAM}ServiceAccount* nextPageToken=2`],
  Create: [`POST ${ACCOUNTS}`, 'folderId=1 name=2 description=3 labels=4:map expiresAt=6:time', 'Operation'],
  Update: [`PATCH ${ONE}`, `${ID} updateMask=2:mask name=3 description=4 labels=5:map expiresAt=6:time`, 'Operation'],
  Delete: [`DELETE ${ONE}`, ID, 'Operation'],
  Suspend: [`POST ${ONE}:suspend`, `${ID} reason=2 expiresAt=3:time`, 'Operation'],
  Reactivate: [`POST ${ONE}:reactivate`, ID, 'Operation'],
  ListAccessBindings: [`GET ${RESOURCE}:listAccessBindings`, `resourceId=1 ${PAGE}`, 'accessBindings=1:Binding* nextPageToken=2'],
  SetAccessBindings: [`POST ${RESOURCE}:setAccessBindings`, 'resourceId=1 accessBindings=2:Binding*', 'Operation'],
  UpdateAccessBindings: [`POST ${RESOURCE}:updateAccessBindings`, 'resourceId=1 accessBindingDeltas=2:Delta*', 'Operation'],
  ListOperations: [`GET ${ONE}/operations`, `${ID} ${PAGE}`, 'operations=1:Operation* nextPageToken=2'],
  'Key.Get': [`GET ${KEYS}/{keyId}`, 'keyId=1 format=2:Format', `${IAM}Key`],
  'Key.List': [`GET ${KEYS}`, 'format=1:Format serviceAccountId=2 pageSize=3:int pageToken=4', `keys=1:${IAM}Key* nextPageToken=2`],
  'Key.Create': [`POST ${KEYS}`, `${ID} description=2 format=3:Format keyAlgorithm=4:Algorithm`, `key=1:${IAM}Key privateKey=2`],
  'Key.Update': [`PATCH ${KEYS}/{keyId}`, 'keyId=1 updateMask=2:mask description=3', 'Operation'],
  'Key.Delete': [`DELETE ${KEYS}/{keyId}`, 'keyId=1', 'Operation'],
  'Key.ListOperations': [`GET ${KEYS}/{keyId}/operations`, `keyId=1 ${PAGE}`, 'operations=1:Operation* nextPageToken=2'],
  'IamToken.Create': [`POST ${TOKENS}`, 'yandexPassportOauthToken=1 jwt=2', 'Token'],
  'IamToken.CreateForServiceAccount': [`POST ${TOKENS}:createForServiceAccount`, ID, 'Token'],
  'IamToken.Revoke': [`POST ${TOKENS}:revoke`, 'iamToken=1', 'subjectId=1'],
  'Operation.Cancel': ['GET /operations/{operationId}:cancel', 'operationId=1', 'Operation'],
  'ApiEndpoint.Get': ['GET /endpoints/{apiEndpointId}', 'apiEndpointId=1', 'Endpoint'],
  'Operation.Get': ['GET /operations/{operationId}', 'operationId=1', 'Operation'],
  'ApiEndpoint.List': ['GET /endpoints', 'pageSize=1:int pageToken=2', 'endpoints=1:Endpoint* nextPageToken=2'],
} as const;

export type Rpc = keyof typeof RPCS;

const PACKAGES: Record<string, string> = {
  Operation: 'yandex.cloud.operation.',
  ApiEndpoint: 'yandex.cloud.endpoint.',
};

export function grpcPath(rpc: Rpc) {
  const [method, service = 'ServiceAccount'] = rpc.split('.').reverse();
  return `/${PACKAGES[service] ?? IAM}${service}Service/${method}`;
}

export type Json = ReturnType<typeof JSON.parse>;

/** `message` is a name in `MESSAGES`, or its fields. */
function fieldsOf(message: string) {
  return ((MESSAGES[message] ?? message).match(/\S+/g) ?? []).map((field) => {
    const [name, number, type = 'string'] = field.split(/[=:]/) as [string, string, string?];
    if (!number) throw new Error(`No such message: ${message}`);
    return { name, number: Number(number), type: type.replace('*', ''), repeated: type.endsWith('*') };
  });
}

const isVarint = (type: string) => type === 'int' || type === 'bool' || type in ENUMS;

function bytesOf(type: string, value: Json): Uint8Array {
  if (type === 'string') return Buffer.from(value);
  if (type === 'map') return encode('Entry', { key: value[0], value: value[1] });
  if (type === 'mask') {
    const paths = value.replace(/[A-Z]/g, (letter: string) => `_${letter.toLowerCase()}`).match(/[^,]+/g);
    return encode('Mask', { paths: paths ?? [] });
  }
  if (type !== 'time') return encode(type, value);
  if (typeof value !== 'string') return encode('Timestamp', value);
  const time = Date.parse(value);
  return encode('Timestamp', { seconds: Math.floor(time / 1000), nanos: (time % 1000) * 1e6 });
}

/** From proto3 JSON. A time may also be `{ seconds, nanos }`, and an enum a number. */
export function encode(message: string, json: Json): Buffer {
  const writer = protobuf.Writer.create();
  for (const { name, number, type, repeated } of fieldsOf(message)) {
    if (json[name] === undefined) continue;
    for (const value of type === 'map' ? Object.entries(json[name]) : repeated ? json[name] : [json[name]]) {
      if (!isVarint(type)) writer.uint32((number << 3) | 2).bytes(bytesOf(type, value));
      else
        writer.uint32(number << 3).int64(ENUMS[type]?.includes(value) ? ENUMS[type].indexOf(value) : value);
    }
  }
  return Buffer.from(writer.finish());
}

function valueOf(type: string, reader: protobuf.Reader): Json {
  if (isVarint(type)) {
    const number = Number(reader.int64());
    return type === 'bool' ? number === 1 : (ENUMS[type]?.[number] ?? number);
  }
  const bytes = Buffer.from(reader.bytes());
  if (type === 'bytes') return bytes;
  if (type === 'string') return bytes.toString();
  if (type === 'time') {
    const { seconds = 0, nanos = 0 } = decode('Timestamp', bytes);
    return new Date(seconds * 1000 + nanos / 1e6).toISOString();
  }
  if (type !== 'any') return decode(type === 'map' ? 'Entry' : type, bytes);
  const { url, value = Buffer.of() } = decode('Any', bytes);
  return { '@type': url, ...decode(url.replace('type.googleapis.com/', ''), value) };
}

/** To proto3 JSON. A field that the table lacks is an error. */
export function decode(message: string, bytes: Buffer): Json {
  const fields = fieldsOf(message);
  const json: Json = {};
  for (const reader = protobuf.Reader.create(bytes); reader.pos < reader.len;) {
    const tag = reader.uint32();
    const field = fields.find(({ number, type }) => tag === ((number << 3) | (isVarint(type) ? 0 : 2)));
    if (!field) throw new Error(`${message} has no field with the tag ${tag}.`);
    const value = valueOf(field.type, reader);
    if (field.type === 'map') (json[field.name] ??= {})[value.key] = value.value ?? '';
    else if (field.repeated) (json[field.name] ??= []).push(value);
    else if (value !== '') json[field.name] = value;
  }
  return json;
}
