import { z } from 'zod';
import { hasMembers } from './claims';

/** Text that both databases keep unchanged: PostgreSQL refuses NUL, and UTF-8 has no lone surrogates. */
export function isStorable(value: string): boolean {
  return value.isWellFormed() && !value.includes('\0');
}

/** The start of text that nobody checked, in a form that can be stored. */
export function storableExcerpt(value: string, max: number): string {
  return value.slice(0, max).replaceAll('\0', '\uFFFD').toWellFormed();
}

function bounded(base: z.ZodString, min: number, max: number): z.ZodString {
  const fits = (value: string): boolean =>
    value.length <= max || (value.length <= 2 * max && Array.from(value).length <= max);
  return base
    .min(min, { error: 'Must not be empty.', abort: true })
    .refine(fits, { error: `Must be at most ${max.toLocaleString('en')} characters.`, abort: true })
    .refine(isStorable, { error: 'Must be valid Unicode with no NUL character.', abort: true })
    .meta({ maxLength: max });
}

/** Free text of up to `max` Unicode characters, kept as given. */
export function text(max: number, min = 0): z.ZodString {
  return bounded(z.string(), min, max);
}

/** One line of up to `max` Unicode characters, without the spaces, line end or BOM of a paste. */
export function line(max: number, min = 1): z.ZodString {
  return bounded(z.string().trim(), min, max).refine(
    (value) => !/\p{Cc}/u.test(value),
    'Must be one line with no control characters.',
  );
}

/** A list whose length is checked before its items are, and whose repeats count once. */
export function setOf<Item extends z.ZodType<string>>(
  item: Item,
  max: number,
): z.ZodType<z.output<Item>[], z.input<Item>[]> {
  return listOf(item, max).overwrite((items) => [...new Set(items)]);
}

export function listOf<Item extends z.ZodType>(
  item: Item,
  max: number,
): z.ZodType<z.output<Item>[], z.input<Item>[]> {
  const tooLong = `Must have at most ${max.toLocaleString('en')} entries.`;
  return z.preprocess((value: z.input<Item>[], context) => {
    if (Array.isArray(value) && value.length > max) context.addIssue({ code: 'custom', message: tooLong });
    return value;
  }, z.array(item).max(max));
}

/** An object whose number of entries is checked before the entries are. */
export function recordOf<Value extends z.ZodType>(
  key: z.ZodType<string, string>,
  value: Value,
  max: number,
  noun: string,
): z.ZodType<Record<string, z.output<Value>>, Record<string, z.input<Value>>> {
  return z.preprocess(
    (given: Record<string, z.input<Value>>, context) => {
      const keys = hasMembers(given) ? Object.keys(given) : [];
      if (keys.length > max) context.addIssue(`Must have at most ${max} ${noun}.`);
      // Zod would drop this key without a word.
      else if (keys.includes('__proto__')) context.addIssue('Must not name __proto__.');
      return given;
    },
    z.record(key, value).meta({ maxProperties: max }),
  );
}

export function wholeNumber(min: number, max: number): z.ZodNumber {
  const error = `Must be a whole number from ${min.toLocaleString('en')} to ${max.toLocaleString('en')}.`;
  return z.int({ error, abort: true }).min(min, error).max(max, error);
}

/** A whole number, or its digits as a query string carries them. */
export function numberOrDigits(min: number, max: number): z.ZodType<number, number | string> {
  return z.preprocess(
    (value: number | string) =>
      typeof value === 'string' && /^\s*-?\d+\s*$/.test(value) ? Number(value) : value,
    wholeNumber(min, max),
  );
}

/** A boolean, or its name as a query string carries it. */
export const booleanOrWord = z.preprocess(
  (value: boolean | 'true' | 'false') => (value === 'true' || value === 'false' ? value === 'true' : value),
  z.boolean(),
);

const LAST_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');

/** An RFC 3339 time in, milliseconds since the epoch out. */
export const instant = z
  .preprocess(
    (value: string) => (typeof value === 'string' ? value.trim().toUpperCase() : value),
    z.iso.datetime({ offset: true, error: 'Must be an RFC 3339 time, such as 2030-01-31T12:00:00Z.' }),
  )
  .transform((value) => Date.parse(value))
  .refine((time) => time <= LAST_INSTANT, 'Must be before the year 10000.');

/** The query parameters that every list takes. */
export const pageParameters = {
  pageSize: numberOrDigits(1, 500).default(50),
  pageToken: text(2000).optional(),
};

/** Of a list that can also be entered by position. */
export const offsetPageParameters = {
  ...pageParameters,
  offset: numberOrDigits(0, 2 ** 31 - 1)
    .optional()
    .describe('How many to skip, in place of `pageToken`. The reply then has `total`, which is slower.'),
};

export const pageQuerySchema = z.strictObject(pageParameters);

/** For an API whose pages are larger. A list that can serve one takes its schema as a last argument. */
export const widePageQuerySchema = pageQuerySchema.extend({ pageSize: numberOrDigits(1, 1000).default(100) });

export const searchParameter = line(255, 0).optional().describe('Text to look for, in any case.');

export type PageQuery = z.input<typeof pageQuerySchema>;

/** A time in a reply: RFC 3339, in UTC. */
export const timestampSchema = z.iso.datetime();

export const managedBySchema = z.string().nullable().describe('The configuration file that manages it.');
