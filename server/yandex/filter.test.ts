import fc from 'fast-check';
import { expect, test } from 'vitest';
import { publicError } from '@/lib/platform/errors';
import { parseFilter } from './filter';

const NAME = /^[a-z]([-a-z0-9]{0,61}[a-z0-9])?$/;
const RUNS = { seed: 4, numRuns: 2000 };

function outcome(text: string) {
  try {
    return parseFilter(text);
  } catch (error) {
    const { code, details } = publicError(error);
    return `${code} ${details[0]?.field}`;
  }
}

test.each(['', '  '])('%o filters nothing', (text) => expect(outcome(text)).toBeUndefined());

test.each([
  'name',
  'name=',
  'name=abc',
  "name='abc'",
  'name="abc',
  'name=="abc"',
  'name>"abc"',
  'name="Abc"',
  'name=""',
  'id="abc"',
  'name=("abc")',
  'name="abc","def"',
  'name IN "abc"',
  'name IN ()',
  'name IN ("abc",)',
  'name IN ("abc" "def")',
  'nameIN ("abc")',
  'name NOTIN ("abc")',
  'name="abc" AND name="def"',
])('%s is refused', (text) => expect(outcome(text)).toBe('INVALID filter'));

test('a well-formed filter gives its names, however it is spaced', () => {
  const names = fc.uniqueArray(fc.stringMatching(NAME), { minLength: 1, maxLength: 6 });
  const operator = fc.constantFrom('=', '!=', ' IN', ' NOT IN');
  fc.assert(
    fc.property(names, operator, fc.constantFrom('', ' ', '\t ', '\n'), (all, operator, gap) => {
      const takesList = operator.endsWith('IN');
      const names = takesList ? all : all.slice(0, 1);
      const values = names.map((name) => `"${name}"`).join(`${gap},${gap}`);
      const text = ['', 'name', operator, ...(takesList ? ['(', values, ')'] : [values]), ''].join(gap);
      expect(outcome(text)).toEqual({ names, excludes: /!|NOT/.test(operator) });
    }),
    RUNS,
  );
});

test('any text gives the names that it quotes, or INVALID', () => {
  const word = fc.constantFrom(
    'name',
    '=',
    '!=',
    ' IN ',
    ' NOT ',
    '(',
    ')',
    ',',
    '"',
    '"abc"',
    ' ',
    '\\',
    '\0',
  );
  const noise = fc.oneof(fc.string({ unit: word, maxLength: 4 }), fc.string({ unit: 'binary' }));
  const start = fc.constantFrom('', 'name="abc"', 'name NOT IN ("abc", "d-1")');
  fc.assert(
    fc.property(start, fc.nat(26), fc.nat(3), noise, (valid, at, drop, insert) => {
      const text = valid.slice(0, at) + insert + valid.slice(at + drop);
      const result = outcome(text);
      if (result === undefined) expect(text.trim()).toBe('');
      else if (typeof result === 'string') expect(result).toBe('INVALID filter');
      else {
        expect(new Set(result.names)).toEqual(new Set(text.split('"').filter((_, index) => index % 2)));
        for (const name of result.names) expect(name).toMatch(NAME);
      }
    }),
    RUNS,
  );
});
