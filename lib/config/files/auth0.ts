import { z } from 'zod';
import { AUDIENCE_SHAPE } from '@/lib/contract/apis';
import { MAX_TOKEN_SECONDS } from '@/lib/contract/policy';
import { Conversion, otherFields, parsePeer, type Imported } from './conversion';

const text = z.string().nullish();
const listOf = <Item extends z.ZodType>(item: Item) =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);

const clientSchema = z.looseObject({
  name: z.coerce.string(),
  client_id: text,
  description: text,
  app_type: text,
  client_authentication_methods: z
    .object({ private_key_jwt: z.object({ credentials: listOf(z.object({ pem: text })) }).nullish() })
    .nullish(),
});

const serverSchema = z.looseObject({
  identifier: z.string(),
  name: text,
  scopes: listOf(z.object({ value: z.string(), description: text })),
  signing_alg: text,
  token_lifetime: z.unknown().optional(),
});

const grantSchema = z.looseObject({
  client_id: z.string().default(''),
  audience: z.string(),
  scope: listOf(z.string()),
  subject_type: text,
  allow_all_scopes: z.boolean().nullish(),
});

const tenantSchema = z.looseObject({
  clients: z.array(clientSchema),
  resourceServers: listOf(serverSchema),
  clientGrants: listOf(grantSchema),
});

type Client = z.output<typeof clientSchema>;
type Server = z.output<typeof serverSchema>;
type Grant = z.output<typeof grantSchema>;

/** Each scope becomes a role with that one permission. Gives the roles of each grant. */
function addApi(
  file: Conversion,
  server: Server,
  projectId: string,
  grants: Grant[],
): (grant: Grant) => string[] {
  const { identifier: audience, name, scopes, signing_alg, token_lifetime: lifetime } = server;
  const id = file.name('API', name ?? audience);
  const scopesOf = (grant: Grant): string[] =>
    grant.allow_all_scopes ? scopes.map(({ value }) => value) : grant.scope;
  // The empty scope stands for a grant that has none, and still admits its client.
  const wanted = (grant: Grant): string[] => (scopesOf(grant).length > 0 ? scopesOf(grant) : ['']);
  const slugs = new Map<string, string>();
  for (const scope of new Set(grants.length > 0 ? grants.flatMap(wanted) : [''])) {
    const slug = file.name('role', `${id}.${scope || 'access'}`);
    const description = file.text(scopes.find(({ value }) => value === scope)?.description, 1024, slug);
    slugs.set(scope, slug);
    file.lists.roles.push({ slug, description, permissions: scope ? [scope] : [] });
  }
  const tokenSeconds = typeof lifetime === 'number' && lifetime <= MAX_TOKEN_SECONDS ? lifetime : undefined;
  file.lists.apis.push({
    ...{
      id,
      displayName: file.text(name, 255, id),
      audience,
      roles: [...slugs.values()],
      projectId,
      tokenSeconds,
    },
    // In the shape that a verifier of Auth0's tokens expects.
    ...{ scopeClaim: 'permissions', tokenType: 'JWT', tokenAlgorithm: 'RS256' },
  });

  if (lifetime && !tokenSeconds)
    file.leaveOut(`the token lifetime of ${id}`, 'A token lasts at most 12 hours.');
  if (signing_alg && signing_alg !== 'RS256')
    file.leaveOut(`the algorithm ${signing_alg} of ${id}`, 'It gets RS256.');
  const unused = scopes.map(({ value }) => value).filter((scope) => !slugs.has(scope));
  file.leaveOutAll(`these scopes of ${id}`, unused, 'No machine client is granted them.');
  const settings = otherFields(server, Object.keys(serverSchema.shape));
  file.leaveOutAll(`these settings of ${id}`, settings, 'Keyward has none that match.');
  return (grant) => wanted(grant).flatMap((scope) => slugs.get(scope) ?? []);
}

function keysOf(file: Conversion, client: Client, id: string): string[] {
  const all = client.client_authentication_methods?.private_key_jwt?.credentials ?? [];
  const keys = all.flatMap(({ pem }) => (pem?.includes('-----BEGIN') ? pem : []));
  if (keys.length < all.length)
    file.leaveOut(`a key of ${id}`, 'The file names it, but does not contain it.');
  return keys;
}

/** From the tenant file of Auth0's Deploy CLI. */
export function convertAuth0({ name, json }: { name: string; json: unknown }, project = 'auth0'): Imported {
  const tenant = parsePeer(name, tenantSchema, json);
  const file = new Conversion();
  const scopeId = file.addProject(project);
  const machines = tenant.clients.filter(({ app_type }) => app_type === 'non_interactive');
  const servers = tenant.resourceServers.filter(({ identifier }) => AUDIENCE_SHAPE.test(identifier));

  const holders = new Map<Grant, Client>();
  for (const grant of tenant.clientGrants) {
    const [client, namesake] = tenant.clients.filter((each) =>
      [each.client_id, each.name].includes(grant.client_id),
    );
    const what = `the grant of ${grant.audience} to "${grant.client_id}"`;
    if (namesake) file.leaveOut(what, 'Several clients have that name.');
    else if (!client || !machines.includes(client))
      file.leaveOut(what, 'That is no machine client of this file.');
    else if (grant.subject_type === 'user') file.leaveOut(what, 'It is for acting as a user.');
    else if (!servers.some(({ identifier }) => identifier === grant.audience))
      file.leaveOut(what, 'The file has no such API.');
    else holders.set(grant, client);
    file.leaveOutAll(
      `these settings of ${what}`,
      otherFields(grant, Object.keys(grantSchema.shape)),
      'Keyward has none that match.',
    );
  }

  const roles = new Map(machines.map((client) => [client, new Set<string>()]));
  for (const server of servers) {
    const grants = [...holders].filter(([{ audience }]) => audience === server.identifier);
    const rolesOf = addApi(
      file,
      server,
      scopeId,
      grants.map(([grant]) => grant),
    );
    for (const [grant, client] of grants) for (const slug of rolesOf(grant)) roles.get(client)?.add(slug);
  }
  for (const [client, slugs] of roles) {
    const id = file.name('account', client.name);
    const [displayName, description] = [
      file.text(client.name, 255, id),
      file.text(client.description, 1024, id),
    ];
    file.addAccount(
      { id, displayName, description, scopeId, roles: [...slugs].sort() },
      keysOf(file, client, id),
    );
    const settings = otherFields(client, ['client_secret', ...Object.keys(clientSchema.shape)]);
    file.leaveOutAll(`these settings of ${id}`, settings, 'Keyward has none that match.');
  }

  const others = tenant.clients.filter((client) => !roles.has(client)).map((client) => `"${client.name}"`);
  const unfit = tenant.resourceServers
    .filter((server) => !servers.includes(server))
    .map(({ identifier }) => identifier);
  file.leaveOutAll('these clients', others, 'They are not machine-to-machine applications.');
  file.leaveOutAll('these APIs', unfit, 'An audience is visible ASCII with no spaces.');
  file.leaveOutAll(
    'these sections',
    otherFields(tenant, Object.keys(tenantSchema.shape)),
    'They are not about machine clients.',
  );
  for (const keyword of new Set(JSON.stringify(file.lists).match(/##\w+##|@@\w+@@/g)))
    file.note(`Kept the placeholder ${keyword}. Replace it before you apply the file.`);
  return file.finish('auth0');
}
