import type { ActionResult } from '@/components/data/action-result';
import { durationRefusal, durationText, MINUTES, parseDuration } from '@/components/data/durations';
import { fieldRefusal } from '@/components/data/failure';
import type { Unchecked } from '@/components/data/form-values';
import type { Body } from '@/lib/contract/routes';

type Settings = Body<'PATCH /apis/{id}'>;

export const TOKEN_FIELDS = [
  'tokenSeconds',
  'tokenAlgorithm',
  'tokenType',
  'scopeClaim',
  'includePermissions',
  'claims',
] as const;

export interface TokenDraft {
  /** As it is typed, in minutes. */
  tokenSeconds: string;
  tokenAlgorithm: string;
  tokenType: string;
  scopeClaim: string;
  includePermissions: boolean;
  claims: string;
}

/** What can be changed of an API, as its form holds it. */
export interface ApiDraft extends TokenDraft {
  displayName: string;
  description: string;
  roles: string[];
  projectId: string;
  extended: boolean;
}

export function tokenDraftOf({ claims = {}, ...api }: Settings): TokenDraft {
  return {
    tokenSeconds: api.tokenSeconds ? durationText(api.tokenSeconds, MINUTES) : '',
    tokenAlgorithm: api.tokenAlgorithm ?? '',
    tokenType: api.tokenType ?? 'at+jwt',
    scopeClaim: api.scopeClaim ?? 'roles',
    includePermissions: api.includePermissions ?? true,
    claims: Object.keys(claims).length > 0 ? JSON.stringify(claims, null, 2) : '',
  };
}

export function draftOf(api: Settings): ApiDraft {
  const { displayName = '', description = '', roles = [], projectId } = api;
  return {
    ...tokenDraftOf(api),
    displayName,
    description,
    roles,
    projectId: projectId ?? '',
    extended: false,
  };
}

export async function sendDraft<T>(
  draft: ApiDraft,
  send: (settings: Settings) => Promise<ActionResult<T>>,
): Promise<ActionResult<T>> {
  let claims: Settings['claims'];
  try {
    claims = JSON.parse(draft.claims.trim() || '{}') as Settings['claims'];
  } catch {
    return fieldRefusal([{ field: 'claims', message: 'Must be a JSON object, such as {"team": "orders"}.' }]);
  }
  const tokenSeconds = draft.tokenSeconds.trim() ? parseDuration(draft.tokenSeconds, MINUTES) : null;
  if (tokenSeconds === undefined)
    return fieldRefusal([{ field: 'tokenSeconds', message: durationRefusal(MINUTES) }]);
  const settings: Unchecked<Settings> = {
    displayName: draft.displayName.trim() || undefined,
    description: draft.description,
    roles: draft.roles,
    projectId: draft.projectId || null,
    tokenSeconds,
    tokenAlgorithm: draft.tokenAlgorithm || null,
    tokenType: draft.tokenType,
    scopeClaim: draft.scopeClaim,
    includePermissions: draft.includePermissions,
    claims,
  };
  return send(settings as Settings);
}
