import { randomBytes } from 'node:crypto';
import { systemActor, type Actor } from '@/lib/core/actor';
import { bootstrap } from '@/lib/instance/bootstrap';
import { principalOf } from '@/lib/tenant/members/records';
import { apiClient, oauth, ok, tokenFor, withToken, type Secret } from './http';

const unique = (stem: string) => `${stem}-${randomBytes(4).toString('hex')}`;

/** Gets a new token for each call, so that it works wherever the clock has been moved. */
const withSecret = (secret: Secret, base?: string) =>
  apiClient(async () => ({ authorization: `Bearer ${await tokenFor(secret)}` }), base);

/** A new organization with the projects `alpha` and `beta` and three roles, set up through the API. */
export async function createTenant(id = unique('org')) {
  const root = (await bootstrap({ org: id })) as Secret & { issuer: string };
  const owner = withSecret(root);
  const setUp = withToken(await tokenFor(root));
  for (const project of ['alpha', 'beta']) await ok(setUp.post('/projects', { id: project }));
  for (const slug of ['storage.reader', 'storage.writer', 'db.admin']) {
    await ok(setUp.post('/roles', { slug, permissions: [`${slug}.use`, 'shared.use'] }));
  }

  /** In `alpha` unless `scopeId` says otherwise. */
  async function account(fields: Record<string, unknown> = {}) {
    const scopeId = fields.scopeId ?? 'alpha';
    const scope = scopeId === id ? 'organization' : 'project';
    const made = await ok(
      owner.post('/service-accounts', { displayName: unique('account'), scope, scopeId, ...fields }),
    );
    return { ...made, path: `/service-accounts/${made.id}` };
  }

  /** An account with a secret, and an API client that acts as it. */
  async function machine(fields: Record<string, unknown> = {}) {
    const made = await account(fields);
    const { id: credentialId, clientSecret } = await ok(owner.post(`${made.path}/credentials`));
    const api = withSecret({ clientId: made.clientId, clientSecret });
    return { ...made, clientSecret, credentialId, api } as typeof made & { api: typeof api };
  }

  /** An invited member, who acts through `lib/` as the console does. Their roles are at the organization unless `scopeId` is given. */
  async function person(name: string, binding: { roles?: string[]; scopeId?: string } = {}) {
    const member = await ok(owner.post('/members', { email: `${name}@example.com`, ...binding }));
    const actor: Actor = { orgId: id, principal: principalOf(member), origin: { via: 'console' } };
    return { ...member, actor, subject: { type: 'member', id: member.id } };
  }

  const introspect = (token: string) => ok(oauth('introspect', root, { token }));
  return {
    id,
    issuer: root.issuer,
    root,
    owner,
    system: systemActor(id, { via: 'cli' }),
    account,
    machine,
    person,
    introspect,
  };
}

export type Tenant = Awaited<ReturnType<typeof createTenant>>;
