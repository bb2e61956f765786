import fc from 'fast-check';
import { expect, test } from 'vitest';
import { suggestAccountId } from './account-names';
import { accountIdSchema } from './accounts';

test('any display name suggests a valid id or none', () => {
  // Few of all graphemes leave a trace in an id, so most are drawn from those that do.
  const unit = fc.oneof(
    { arbitrary: fc.constantFrom(...'aZ7é -'), weight: 4 },
    fc.string({ unit: 'grapheme', maxLength: 1 }),
  );
  const lengths = new Set<number>();
  const property = fc.property(fc.string({ unit, maxLength: 160, size: 'max' }), (name) => {
    const id = suggestAccountId(name);
    lengths.add(id.length);
    return id === '' || accountIdSchema.safeParse(id).success;
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expect([...lengths]).toEqual(expect.arrayContaining([0, 1, 62, 63]));
});

test('a long name is cut at 63 characters, and a dash at the cut is dropped', () => {
  expect(suggestAccountId('a'.repeat(64))).toBe('a'.repeat(63));
  expect(suggestAccountId(`${'a'.repeat(62)} b`)).toBe('a'.repeat(62));
});

test.each([
  ['Größen Prüfer', 'grossen-prufer'],
  ['Łódź Ærø Þór', 'lodz-aero-thor'],
  ['İstanbul ışık', 'istanbul-isik'],
])('%s gets the id %s', (name, id) => {
  expect(suggestAccountId(name)).toBe(id);
});
