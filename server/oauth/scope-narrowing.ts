import { z } from 'zod';
import { scopeIdSchema } from '@/lib/contract/projects';
import { roleListSchema } from '@/lib/contract/roles';
import { parseInput } from '@/lib/platform/input';
import { oauthError } from '@/lib/tokens/errors';
import { parseJson } from '../json';

export const SCOPE_NARROWING = 'scope_narrowing';

const schema = z.object({
  [SCOPE_NARROWING]: z
    .strictObject({
      scope: z.enum(['organization', 'project']).nullish(),
      scopeId: scopeIdSchema.nullish(),
      roles: roleListSchema.nullish(),
    })
    .refine(({ scope, scopeId }) => scope !== 'project' || scopeId, {
      path: ['scopeId'],
      error: 'Is required for a project.',
    }),
});

/** k0rdent's parameter, as the names and values of the parameters that mean the same. */
export function translateScopeNarrowing(json: string): [string, string][] {
  const given = json.startsWith('{') ? parseJson(json) : json;
  const { scope, scopeId, roles } = parseInput(schema, { [SCOPE_NARROWING]: given })[SCOPE_NARROWING];
  if (roles?.length === 0)
    throw oauthError(
      'invalid_scope',
      `${SCOPE_NARROWING}.roles is an empty list. Name some roles, or leave it out for all.`,
    );
  const pairs: [string, string][] = roles ? [['scope', roles.join(' ')]] : [];
  if (scope === 'organization') return [...pairs, ['organization', scopeId ?? '']];
  return scopeId ? [...pairs, ['project', scopeId]] : pairs;
}
