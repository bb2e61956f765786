import { z } from 'zod';
import { flattenClaims, isObject, type Claims } from './claims';
import { pinsOwner, type SubjectRule } from './federation-subjects';
import { line, listOf, text } from './fields';
import { issuerSchema } from './sso';

const MAX_CLAIMS = 20;
const MAX_DEPTH = 4;
/** Of all claims together. */
const MAX_VALUES = 100;

const subjectSchema = line(1000).refine(
  (subject) => !subject.slice(0, -1).includes('*'),
  'May have a * only at its end.',
);

const exactValue = line(1000).refine(
  (value) => !value.endsWith('*'),
  'Must be an exact value, with no wildcard.',
);

/** Of input that nobody has checked. It stops counting once it is past the limit. */
function countClaims(claims: unknown, depth: number): number {
  if (!isObject(claims) || depth === 0) return 1;
  let count = 0;
  for (const name of Object.keys(claims)) {
    count += Math.max(countClaims(claims[name], depth - 1), 1);
    if (count > MAX_CLAIMS) break;
  }
  return count;
}

function claimsToDepth(depth: number): z.ZodType<Record<string, unknown>> {
  const leaves = [exactValue, z.int(), z.boolean()] as const;
  const anyOf = listOf(z.union(leaves), MAX_VALUES).refine(
    (values) => values.length > 0,
    'Must list a value.',
  );
  const nested =
    depth > 1
      ? [claimsToDepth(depth - 1).refine((claims) => Object.keys(claims).length > 0, 'Must name a claim.')]
      : [];
  const value = z.union([...leaves, anyOf, ...nested], {
    error: `Must be exact text, a whole number, true, false, a list of up to ${MAX_VALUES} of these, or claims nested at most four deep.`,
  });
  return z.preprocess(
    (claims, context) => {
      // Either would lose a claim without a word, and the rule would admit more than was asked.
      const names = isObject(claims) ? Object.keys(claims).map((name) => name.trim()) : [];
      if (names.includes('__proto__')) context.addIssue('Must not name __proto__.');
      if (new Set(names).size < names.length) context.addIssue('Must not name a claim twice.');
      return claims;
    },
    z.record(line(255), value),
  );
}

const claimsSchema = z
  .preprocess((claims: Claims, context) => {
    if (countClaims(claims, MAX_DEPTH) > MAX_CLAIMS)
      context.addIssue(`Must have at most ${MAX_CLAIMS} claims.`);
    return claims;
  }, claimsToDepth(MAX_DEPTH))
  .refine((claims) => flattenClaims(claims).flatMap(([, values]) => values).length <= MAX_VALUES, {
    error: `Must have at most ${MAX_VALUES} values in all.`,
    when: ({ issues }) => issues.length === 0,
  });

/** A key as text, or as the JSON object that such text would hold. Zod would copy an object before it is measured. */
export const keyInput = (max: number): z.ZodType<string, string | object> =>
  (z.unknown() as z.ZodType<unknown, string | object>)
    .refine((value) => typeof value === 'string' || isObject(value), {
      error: ({ input }) => (input === undefined ? 'Is required.' : 'Must be text or a JSON object.'),
    })
    .transform((value, context) => {
      try {
        return typeof value === 'string' ? value : JSON.stringify(value);
      } catch {
        context.addIssue('Is nested too deeply.');
        return z.NEVER;
      }
    })
    .pipe(text(max, 1))
    .meta({ anyOf: [{ type: 'string' }, { type: 'object' }] });

export const federationFields = {
  issuer: line(500).describe("The `iss` of the platform's tokens: a URL, or with `jwks` any text."),
  audience: line(500).optional().describe("The organization's issuer when left out."),
  subject: subjectSchema.describe('Exact, or with a trailing `*` where it or a claim names the owner.'),
  claims: claimsSchema
    .default({})
    .describe('Each must have its value, or one of a list. Nest them, or join the names with dots.'),
  jwks: keyInput(65_536).optional().describe("The issuer's key set, where Keyward cannot fetch it."),
};

/** What no one field can tell. */
export function checkRule(rule: SubjectRule & { jwks?: string }, context: z.RefinementCtx): void {
  const refuse = (field: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [field], message });
  if (!rule.jwks && !issuerSchema.safeParse(rule.issuer).success)
    refuse('issuer', 'Must be an https URL with no query, fragment or user name. Or paste its key set.');
  if (!pinsOwner(rule)) {
    refuse(
      'subject',
      "This * could match someone else's workloads. Put it after the owner's whole name, as in repo:OWNER/*, organization:OWNER:* or org/OWNER/*. Or put it after a : or /, and pin the owner with a claim such as organization_id or project_id.",
    );
  }
}

export const federationRuleSchema = z.object({
  issuer: z.string(),
  audience: z.string(),
  subject: z.string(),
  claims: z.record(z.string(), z.unknown()),
  jwks: z.object({ keys: z.array(z.record(z.string(), z.unknown())) }).optional(),
});

export type FederationRule = z.infer<typeof federationRuleSchema>;
