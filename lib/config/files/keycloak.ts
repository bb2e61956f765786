import { z } from 'zod';
import { AUDIENCE_SHAPE } from '@/lib/contract/apis';
import { isObject } from '@/lib/contract/claims';
import { Conversion, otherFields, parsePeer, type Imported } from './conversion';
import { holderSchema, RealmRoles, roleFields, type PeerRole } from './keycloak-roles';

const [text, flag] = [z.string().nullish(), z.boolean().nullish()];

const clientSchema = z.looseObject({
  clientId: z.string(),
  name: text,
  description: text,
  enabled: flag,
  serviceAccountsEnabled: flag,
  publicClient: flag,
  bearerOnly: flag,
  fullScopeAllowed: flag,
  clientAuthenticatorType: text,
  defaultClientScopes: z.array(z.string()).nullish(),
  attributes: z.record(z.string(), z.unknown()).nullish(),
});

const userSchema = holderSchema.extend({
  username: text,
  enabled: flag,
  serviceAccountClientId: text,
  groups: z.array(z.string()).nullish(),
});

const realmSchema = z.looseObject({
  realm: z.string(),
  enabled: flag,
  clients: z.array(clientSchema).nullish(),
  users: z.array(userSchema).nullish(),
  ...roleFields,
});

type Client = z.output<typeof clientSchema>;
type Realm = z.output<typeof realmSchema>;

const KEY_ATTRIBUTES = ['jwt.credential.certificate', 'jwt.credential.public.key'];

function keysOf(
  { clientAuthenticatorType, attributes }: Client,
  id: string,
  file: Conversion,
): (string | object)[] {
  // Keycloak keeps the key of a client that has gone back to a secret, and does not accept it.
  if (clientAuthenticatorType !== 'client-jwt') return [];
  const isOn = (name: string): boolean => String(attributes?.[name]) === 'true';
  if (isOn('use.jwks.url')) {
    file.leaveOut(`the key set URL of ${id}`, 'Add each of its public keys to the account.');
    return [];
  }
  if (!isOn('use.jwks.string'))
    return KEY_ATTRIBUTES.map((name) => attributes?.[name])
      .filter((key): key is string => typeof key === 'string' && !!key)
      .slice(0, 1);
  try {
    const { keys } = JSON.parse(String(attributes?.['jwks.string'])) as { keys: unknown[] };
    return keys.filter(isObject).filter(({ use }) => use !== 'enc');
  } catch {
    file.leaveOut(`the key set of ${id}`, 'It is not a JSON key set.');
    return [];
  }
}

function settingsOf({ attributes, defaultClientScopes, ...client }: Client): string[] {
  const read = ['id', 'secret', 'protocol', ...Object.keys(clientSchema.shape)];
  const keys =
    client.clientAuthenticatorType === 'client-jwt'
      ? [...KEY_ATTRIBUTES, 'jwks.string', 'use.jwks.string']
      : [];
  return [
    ...otherFields(client, read),
    ...otherFields({ defaultClientScopes }, []),
    ...otherFields(attributes ?? {}, keys).filter((name) => attributes?.[name] !== 'false'),
  ];
}

const labelOf = ({ client, name }: PeerRole): string => (client ? `${client}.${name}` : name);

/** Keycloak's own texts are keys into its translations. */
const ownText = (given: string | null | undefined): string | undefined =>
  given && !/^\$\{.*\}$/.test(given) ? given : undefined;

function addApis(file: Conversion, projectId: string, slugs: Map<PeerRole, string>): void {
  for (const audience of new Set([...slugs.keys()].map(({ client }) => client).filter(Boolean))) {
    if (!AUDIENCE_SHAPE.test(audience)) {
      file.leaveOut(
        `the API "${audience}"`,
        'An audience is visible ASCII with no spaces. Register it by hand.',
      );
    } else if (file.lists.apis.some((api) => api.audience?.toLowerCase() === audience.toLowerCase())) {
      file.leaveOut(
        `the second API named ${audience}`,
        'Two APIs cannot share an audience. Register it by hand.',
      );
    } else {
      const roles = [...slugs].flatMap(([role, slug]) => (role.client === audience ? slug : []));
      // In the shape that a verifier of Keycloak's tokens expects.
      const shape = { tokenType: 'JWT', tokenAlgorithm: 'RS256' } as const;
      file.lists.apis.push({ id: file.name('API', audience), audience, roles, projectId, ...shape });
    }
  }
}

function convertRealm(file: Conversion, realm: Realm, project: string | undefined): void {
  const of = `of the realm ${realm.realm}`;
  const isMachine = (client: Client): boolean =>
    !!client.serviceAccountsEnabled && !client.publicClient && !client.bearerOnly;
  const [clients, users] = [realm.clients ?? [], realm.users ?? []];
  const userOf = new Map(users.map((user) => [user.serviceAccountClientId, user]));
  const roles = new RealmRoles(realm);
  const slugs = new Map<PeerRole, string>();
  const machines = clients.filter(isMachine);
  const scopeId =
    machines.length > 0 ? file.addProject(project ?? file.name('project', `keycloak-${realm.realm}`)) : '';

  function slugOf(role: PeerRole): string {
    const known = slugs.get(role);
    if (known) return known;
    const slug = file.name('role', labelOf(role));
    slugs.set(role, slug);
    file.lists.roles.push({ slug, description: file.text(ownText(role.description), 1024, slug) });
    return slug;
  }

  for (const client of machines) {
    const id = file.name('account', client.clientId);
    const user = userOf.get(client.clientId);
    if (!user)
      file.leaveOut(`the roles of ${id}`, 'The export lacks its service account user. Export the users too.');
    const held = [...roles.heldBy(user ?? {})];
    const own = held.filter((role) => !roles.isBuiltIn(role));
    const scope =
      client.fullScopeAllowed === false && roles.inScopeOf(client.clientId, client.defaultClientScopes ?? []);
    const carried = own.filter((role) => !scope || scope.has(role));
    const without = (all: PeerRole[], kept: PeerRole[]): string[] =>
      all.filter((role) => !kept.includes(role)).map(labelOf);
    file.leaveOutAll(`these roles of ${id}`, without(held, own), "They are Keycloak's own.");
    file.leaveOutAll(
      `these roles of ${id}`,
      without(own, carried),
      'Its scope keeps them out of its tokens.',
    );
    file.leaveOutAll(`these settings of ${id}`, settingsOf(client), 'Keyward has none that match.');
    file.addAccount(
      {
        id,
        displayName: file.text(ownText(client.name) ?? client.clientId, 255, id),
        description: file.text(client.description, 1024, id),
        scopeId,
        roles: carried.map(slugOf).sort(),
        status: [realm, client, user].some((one) => one?.enabled === false) ? 'disabled' : undefined,
      },
      keysOf(client, id, file),
    );
  }
  addApis(file, scopeId, slugs);

  const others = clients.filter((client) => !isMachine(client)).map(({ clientId }) => clientId);
  const unheld = roles.all().filter((role) => !slugs.has(role) && !roles.isBuiltIn(role));
  const people = users.filter((user) => !user.serviceAccountClientId).length;
  file.leaveOutAll(`as accounts these clients ${of}`, others, 'They have no service account.');
  file.leaveOutAll(`these roles ${of}`, unheld.map(labelOf), "No machine client's token carries them.");
  if (people > 0)
    file.leaveOut(
      `${people} of the users ${of}`,
      'People sign in to Keyward through your identity provider.',
    );
  if (
    realm.groups?.length ||
    [...slugs.keys()].some(({ includes }) => includes?.realmRoles ?? includes?.clientRoles)
  )
    file.leaveOut(`the groups and composites ${of}`, 'Each account has the roles that they gave it.');
  file.leaveOutAll(
    `these settings ${of}`,
    otherFields(realm, ['id', ...Object.keys(realmSchema.shape)]),
    'Keyward has its own policy.',
  );
}

/** Each file holds a realm, a list of realms, or some of a realm's users. */
export function convertKeycloak(files: { name: string; json: unknown }[], project?: string): Imported {
  const realms = new Map<string, Realm>();
  for (const { name, json } of files) {
    for (const part of [json].flat().map((each) => parsePeer(name, realmSchema, each))) {
      const known = realms.get(part.realm);
      const users = [...(known?.users ?? []), ...(part.users ?? [])];
      realms.set(part.realm, {
        ...known,
        ...part,
        users,
        clients: [...(known?.clients ?? []), ...(part.clients ?? [])],
      });
    }
  }
  const file = new Conversion();
  for (const realm of realms.values()) convertRealm(file, realm, project);
  return file.finish(realms.size === 1 ? `keycloak-${[...realms.keys()].join()}`.slice(0, 100) : 'keycloak');
}
