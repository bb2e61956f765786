import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readConfigFile } from './read';
import { textFile } from './text';
import { writeConfigFile } from './write';

const read = (text: string) => readConfigFile({ name: 'keyward.yaml', text });

const FILE = `name: platform
serviceAccounts:
  - &base
    id: first
    labels:
      a.b: c
  - <<: *base
    id: second
    roles:
      - one
      - two
`;

test('a file is read as any editor saves it', () => {
  const { config } = read(FILE);
  expect(config.serviceAccounts?.[1]).toEqual({
    id: 'second',
    labels: { 'a.b': 'c' },
    roles: ['one', 'two'],
  });
  const windows = `\ufeff${FILE.replaceAll('\n', '\r\n')}`;
  for (const bytes of [
    Buffer.from(windows),
    Buffer.from(windows, 'utf16le'),
    Buffer.from(windows, 'utf16le').swap16(),
    Buffer.from(FILE.replaceAll('\n', '\r')),
    Buffer.from(`---\n${FILE}`),
    Buffer.from(JSON.stringify(config, null, '\t')),
  ])
    expect(readConfigFile(textFile('file', bytes)).config).toEqual(config);
  expect(() => textFile('file', Buffer.from('name: Prüfer', 'latin1'))).toThrow(
    'file: Must be saved as UTF-8.',
  );
});

test.each([
  '007',
  '1.10',
  '1e3',
  '0x1F',
  'no',
  'true',
  '2030-01-31',
  '12:30',
  '12345678901234567890',
  '.inf',
])('%s stays as it was written where text is meant', (word) => {
  const { config } = read(
    `%YAML 1.1\n---\nname: ${word}\nserviceAccounts: [{ labels: { ${word}: ${word} } }]`,
  );
  expect(config).toEqual({ name: word, serviceAccounts: [{ labels: { [word]: word } }] });
});

test('a number or a boolean is kept where one may be meant, unless reading it would change it', () => {
  const { config } = read(
    'policy: { a: 600, b: False }\napis: [{ claims: { a: 7, b: 007, c: 12345678901234567890 } }]',
  );
  expect(config).toEqual({
    policy: { a: 600, b: false },
    apis: [{ claims: { a: 7, b: '007', c: '12345678901234567890' } }],
  });
});

test.each([
  ['config.serviceAccounts[1].roles[1]', 'keyward.yaml:11: serviceAccounts[1].roles[1]: Bad.'],
  ['config.serviceAccounts[0].labels.a.b', 'keyward.yaml:6: serviceAccounts[0].labels.a.b: Bad.'],
  ['config.serviceAccounts[1].scopeId', 'keyward.yaml:7: serviceAccounts[1].scopeId: Bad.'],
  ['config', 'keyward.yaml:1: Bad.'],
])('%s is found on its line', (field, line) =>
  expect(read(FILE).locate({ field, message: 'Bad.' })).toBe(line),
);

const bomb = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`).join(
  '\n',
);

test.each([
  ['a repeated key', 'name: a\nname: b', /^keyward.yaml:2: .*unique/],
  ['a second document', 'name: a\n---\nname: b', /^keyward.yaml:2: /],
  ['an unknown tag', 'name: !env NAME', /^keyward.yaml:1: /],
  ['nothing', '# Empty', /Must be a mapping/],
  ['aliases of aliases', `k0: &k0 x\n${bomb}`, /alias/],
  ['a long text many times', `a: &a ${'x'.repeat(1e5)}\nb: [${Array(100).fill('*a')}]`, /4 MiB/],
  ['an alias of itself', 'a: &a [*a]', /nested|alias/],
  ['deep nesting', `a: ${'['.repeat(5000)}${']'.repeat(5000)}`, /^keyward.yaml/],
  ['too much', `name: ${'x'.repeat(5e6)}`, /larger than 4 MiB/],
  ['a secret', `name: a\nnote: kw_sk_${'a'.repeat(40)}`, /^keyward.yaml:2: note: Contains a client secret/],
  [
    'a private key',
    'a:\n  publicKey: { kty: EC, d: x }',
    /^keyward.yaml:2: a.publicKey: This is a private key/,
  ],
])('%s is refused', (_, text, message) => expect(() => read(text)).toThrow(message));

test('what is written reads back the same', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('007', 'null', '~', 'no', ' a ', 'a\n', '<<', '*a', 'a\rb'),
  );
  const claims = fc.dictionary(
    text.filter((key) => key !== '__proto__'),
    fc.oneof(text, fc.integer(), fc.boolean()),
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(text, fc.array(text), claims, (name, roles, claims) => {
      const config = { name, apis: [{ id: name, roles, claims }] };
      expect(read(writeConfigFile(config, 'https://keyward.example.com')).config).toEqual(config);
    }),
    { seed: 1, numRuns: 300 },
  );
});
