import { z } from 'zod';
import type { FieldError } from '@/lib/contract/errors';
import { invalidFields } from './errors';
import { didYouMean } from './near-miss';

const MAX_REPORTED_FIELDS = 20;

const MAX_ECHOED_KEY = 80;

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_type') {
    if (issue.input === undefined) return 'Is required.';
    const kind = issue.expected === 'record' ? 'object' : issue.expected;
    return `Must be ${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}.`;
  }
  if (issue.code === 'invalid_value') return `Must be one of: ${issue.values.join(', ')}.`;
  // The message is all that Zod hands on. `fieldErrors` reads the known keys back from it.
  if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject)
    return Object.keys(issue.inst.shape).join();
  return undefined;
}

function fieldName(path: PropertyKey[]): string {
  const step = (key: PropertyKey): string =>
    typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, MAX_ECHOED_KEY).toWellFormed()}`;
  return path.map(step).join('').replace(/^\./, '');
}

function fieldErrors(issue: z.core.$ZodIssue): FieldError[] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.slice(0, MAX_REPORTED_FIELDS).map((key) => ({
      field: fieldName([...issue.path, key]),
      message: `Is not a field that can be set here.${didYouMean(key, issue.message.split(','))}`,
    }));
  }
  const message = issue.code === 'invalid_key' ? (issue.issues[0]?.message ?? issue.message) : issue.message;
  return [{ field: fieldName(issue.path) || 'body', message }];
}

export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: explain });
  if (parsed.success) return parsed.data;
  const issues = parsed.error.issues.slice(0, MAX_REPORTED_FIELDS);
  throw invalidFields(issues.flatMap(fieldErrors).slice(0, MAX_REPORTED_FIELDS));
}

/** The fields of an edit that were given, to spread over what is stored. */
export function withoutUndefined<Fields extends object>(given: Fields): Partial<Fields> {
  return Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;
}
