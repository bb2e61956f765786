import { z } from 'zod';

/* Which roles a client's tokens carry in Keycloak. */

const names = z.array(z.string()).nullish();
const namesByClient = z.record(z.string(), z.array(z.string())).nullish();

export const holderSchema = z.object({ realmRoles: names, clientRoles: namesByClient });

const roleSchema = z.object({
  name: z.string(),
  description: z.string().nullish(),
  composites: z.object({ realm: names, client: namesByClient }).nullish(),
});

const groupSchema = holderSchema.extend({
  name: z.string(),
  get subGroups() {
    return z.array(groupSchema).nullish();
  },
});

const mappings = z.array(
  z.object({ client: z.string().nullish(), clientScope: z.string().nullish(), roles: names }),
);

export const roleFields = {
  roles: z
    .object({
      realm: z.array(roleSchema).nullish(),
      client: z.record(z.string(), z.array(roleSchema)).nullish(),
    })
    .nullish(),
  groups: z.array(groupSchema).nullish(),
  scopeMappings: mappings.nullish(),
  clientScopeMappings: z.record(z.string(), mappings).nullish(),
};

type Realm = z.output<z.ZodObject<typeof roleFields>> & { realm: string };
type Holder = z.output<typeof holderSchema>;

export interface PeerRole {
  /** Empty for a realm role. */
  client: string;
  name: string;
  description?: string | null;
  includes?: Holder;
}

export class RealmRoles {
  private readonly roles = new Map<string, PeerRole>();

  constructor(private readonly realm: Realm) {
    const defined = [['', realm.roles?.realm ?? []] as const, ...Object.entries(realm.roles?.client ?? {})];
    for (const [client, roles] of defined) {
      for (const { name, description, composites } of roles) {
        const includes = { realmRoles: composites?.realm, clientRoles: composites?.client };
        Object.assign(this.role(client, name), { description, includes });
      }
    }
  }

  /** One object for each role, whether or not the export defines it. */
  private role(client: string, name: string): PeerRole {
    const key = JSON.stringify([client, name]);
    const role = this.roles.get(key) ?? { client, name };
    this.roles.set(key, role);
    return role;
  }

  private listedBy({ realmRoles, clientRoles }: Holder): PeerRole[] {
    return [['', realmRoles ?? []] as const, ...Object.entries(clientRoles ?? {})].flatMap(
      ([client, roles]) => roles.map((name) => this.role(client, name)),
    );
  }

  /** With all that the composites among them include. A Set visits what is added while it is walked, once. */
  private expanded(roles: PeerRole[]): Set<PeerRole> {
    const all = new Set(roles);
    for (const role of all) for (const other of this.listedBy(role.includes ?? {})) all.add(other);
    return all;
  }

  all(): PeerRole[] {
    return [...this.roles.values()];
  }

  /** A group has the roles of those above it too. */
  heldBy(user: Holder & { groups?: string[] | null }): Set<PeerRole> {
    const holders: Holder[] = [user];
    for (const path of user.groups ?? []) {
      let [level, rest] = [this.realm.groups, `/${path.replace(/^\//, '')}/`];
      for (
        let group;
        (group = level?.find(({ name }) => rest.startsWith(`/${name}/`)));
        level = group.subGroups
      ) {
        holders.push(group);
        rest = rest.slice(group.name.length + 1);
      }
    }
    return this.expanded(holders.flatMap((holder) => this.listedBy(holder)));
  }

  /** What a client without "full scope allowed" may have in its tokens. */
  inScopeOf(clientId: string, clientScopes: string[]): Set<PeerRole> {
    const { scopeMappings, clientScopeMappings } = this.realm;
    const mapped = [['', scopeMappings ?? []] as const, ...Object.entries(clientScopeMappings ?? {})].flatMap(
      ([owner, all]) =>
        all
          .filter(
            ({ client, clientScope }) => client === clientId || clientScopes.includes(clientScope ?? ''),
          )
          .flatMap(({ roles }) => (roles ?? []).map((name) => this.role(owner, name))),
    );
    return this.expanded([...mapped, ...this.all().filter(({ client }) => client === clientId)]);
  }

  /** Whether it gives rights in Keycloak itself, and so means nothing elsewhere. */
  isBuiltIn({ client, name }: PeerRole): boolean {
    const isMaster = this.realm.realm === 'master';
    if (client === '')
      return (
        /^(offline_access|uma_authorization|default-roles-.*)$/.test(name) ||
        (isMaster && /^(admin|create-realm)$/.test(name))
      );
    return (
      /^(realm-management|account|broker)$/.test(client) ||
      name === 'uma_protection' ||
      (isMaster && client.endsWith('-realm'))
    );
  }
}
