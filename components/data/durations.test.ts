import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAYS, durationText, MINUTES, parseDuration } from './durations';

test('every duration reads back as it is shown', () => {
  for (const unit of [DAYS, MINUTES]) {
    const property = fc.property(
      fc.integer({ min: 1, max: unit.max }),
      (value) => parseDuration(durationText(value, unit), unit) === value,
    );
    expect(fc.check(property, { seed: 1, numRuns: 1000 }).counterexample).toBeNull();
  }
});

test.each([
  [' 330 ', 7920],
  ['1,5', 36],
  ['.5', 12],
  ['３０', 720],
  ['1,000'],
  ['1e2'],
  ['-1'],
  ['0'],
  [''],
  ['3653'],
])('%j days is %s hours', (text, hours?) => {
  expect(parseDuration(text, DAYS)).toBe(hours);
});
