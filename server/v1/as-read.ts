import { getCredential } from '@/lib/accounts/credentials/read';
import { getAccount } from '@/lib/accounts/get';
import { getProjectRoles } from '@/lib/accounts/project-roles';
import { isObject } from '@/lib/contract/claims';
import type { RouteName } from '@/lib/contract/routes';
import { getWebhook } from '@/lib/oversight/webhooks/read';
import { invalid } from '@/lib/platform/errors';
import { getApi } from '@/lib/tenant/apis/read';
import { getMember } from '@/lib/tenant/members/list';
import { describeCaller } from '@/lib/tenant/members/me';
import { getProject } from '@/lib/tenant/projects';
import { getRole } from '@/lib/tenant/roles/roles';
import { getSso } from '@/lib/tenant/sso/settings';
import type { Call } from './call';

type Fields = Record<string, unknown>;

interface AsRead<Name extends RouteName> {
  /** What a GET gives now. */
  current?: (call: Call<Name>) => Promise<object>;
  /** Where what is read has another shape than what is written. */
  asInput?: (fields: Fields) => Fields;
}

/** A list as it was read. Writing back one page would remove the bindings of all the others. */
function wholeList({ subjectNames, unverifiedMembers, nextPageToken, ...fields }: Fields): Fields {
  if (nextPageToken)
    throw invalid('nextPageToken', 'Shows that this is one page. Read them all, and send the whole list.');
  return fields;
}

/** A binding as it was listed. Its names are only there to be shown. */
function withoutNames({ scopeName, managedBy, ...fields }: Fields): Fields {
  if (!isObject(fields.subject)) return fields;
  const { name, ...subject } = fields.subject;
  return { ...fields, subject };
}

/** The settings are read inside `connection`, and written without it. */
function flatSso({ connection, ...fields }: Fields): Fields {
  return isObject(connection) ? { ...connection, ...fields } : fields;
}

/** The routes to which a client can send back all that it read. */
export const AS_READ: { [Name in RouteName]?: AsRead<Name> } = {
  'PATCH /service-accounts/{id}': { current: ({ actor, path }) => getAccount(actor, path.id) },
  'PUT /service-accounts/{id}/project-roles/{projectId}': {
    current: ({ actor, path }) => getProjectRoles(actor, path.id, path.projectId),
  },
  'PUT /service-accounts/{id}/access-bindings': { asInput: wholeList },
  'PATCH /service-accounts/{id}/credentials/{credentialId}': {
    current: ({ actor, path }) => getCredential(actor, path.id, path.credentialId),
  },
  'PUT /findings/{id}/snooze': { asInput: ({ byName, ...fields }) => fields },
  'PATCH /projects/{id}': { current: ({ actor, path }) => getProject(actor, path.id) },
  'PATCH /roles/{slug}': { current: ({ actor, path }) => getRole(actor, path.slug) },
  'PUT /role-bindings': { asInput: withoutNames },
  'PATCH /apis/{id}': { current: ({ actor, path }) => getApi(actor, path.id) },
  'PATCH /me': { current: ({ actor }) => describeCaller(actor) },
  'PATCH /members/{id}': { current: ({ actor, path }) => getMember(actor, path.id) },
  'PATCH /webhooks/{id}': { current: ({ actor, path }) => getWebhook(actor, path.id) },
  'PUT /sso': { current: ({ actor }) => getSso(actor), asInput: flatSso },
  'POST /sso/check': { current: ({ actor }) => getSso(actor), asInput: flatSso },
};
