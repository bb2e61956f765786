import { DAY } from '@/lib/contract/time';
import { newKeyPair, pemOf } from '@/test/support/assertions';
import { ok, tokenFor } from '@/test/support/http';
import { clock } from '@/test/support/instance';
import type { Provider } from '@/test/support/provider';
import { createTenant } from '@/test/support/tenant';

/** A tenant with one of everything, and values that its routes accept, by the name of the field. */
export async function createScene(provider: Provider) {
  const org = await createTenant();
  const { owner } = org;
  const account = await org.machine({ scopeId: org.id, roles: ['storage.reader'] });
  const rotation = { overlapSeconds: 3600 };
  const successor = await ok(
    owner.post(`${account.path}/credentials/${account.credentialId}/rotate`, rotation),
  );
  await ok(owner.put(`${account.path}/project-roles/alpha`, { roles: ['storage.reader'] }));
  const deleted = await org.account();
  await ok(owner.delete(deleted.path));
  const member = await ok(owner.post('/members', { email: 'member@example.com' }));
  const webhook = await ok(owner.post('/webhooks', { url: provider.issuer }));
  await provider.connect(org);
  const self = (await ok(owner.get('/me'))).principal;
  const lent = {
    roleId: 'iam.serviceAccounts.tokenCreator',
    subject: { type: 'serviceAccount', id: self.id },
  };
  await ok(owner.put(`${account.path}/access-bindings`, { accessBindings: [lent] }));
  // So that there is a finding.
  const leaked = await ok(owner.post(`${account.path}/credentials`));
  await ok(owner.delete(`${account.path}/credentials/${leaked.id}?leaked=true`));
  const { findings } = await ok(owner.get('/findings'));
  const token = await tokenFor(org.root);
  const api = await ok(owner.post('/apis', { id: 'files', audience: 'files', roles: ['storage.reader'] }));

  /** What `{id}` names, by the segment before it. */
  const ids: Record<string, string[]> = {
    'service-accounts': [account.id, account.uid, account.uid, deleted.uid],
    findings: findings.map(({ id }: { id: string }) => id),
    apis: [api.id],
    members: [member.id],
    projects: ['beta'],
    webhooks: [webhook.id],
  };
  const soon = [clock.in(DAY)];
  const values: Record<string, unknown[]> = {
    config: [
      {
        name: 'sample',
        policy: { accessTokenSeconds: 900 },
        projects: [{ id: 'web' }],
        roles: [{ slug: 'new.role', permissions: ['use'] }],
        apis: [{ id: 'web', audience: 'web', roles: ['new.role'], claims: { a: 1 } }],
        roleBindings: [{ subject: { type: 'group', id: 'staff' }, roles: ['new.role'] }],
        serviceAccounts: [
          {
            id: 'declared',
            scope: 'organization',
            projectRoles: [{ projectId: 'web', roles: ['new.role'] }],
            accessBindings: [{ roleId: 'viewer', subject: { type: 'serviceAccount', id: account.id } }],
            credentials: [
              { type: 'publicKey', publicKey: provider.state.key.jwk },
              { type: 'federation', issuer: provider.issuer, subject: 'job', claims: { ref: 'main' } },
            ],
          },
        ],
      },
    ],
    credentialId: [account.credentialId, successor.id],
    orgId: [org.id],
    projectId: ['alpha'],
    scopeId: ['alpha', org.id],
    slug: ['db.admin', 'new.role'],
    role: ['storage.reader'],
    roles: [['storage.reader'], ['storage.writer', 'iam.admin']],
    ids: [[account.id, deleted.uid]],
    serviceAccountId: [account.id],
    subject: [{ type: 'member', id: member.id }, { type: 'group', id: 'staff' }, 'repo:acme/*'],
    sponsor: [{ type: 'member', id: member.id }, { type: 'group', id: 'staff' }, 'me'],
    email: ['someone@example.com'],
    labels: [{ team: 'one' }],
    label: ['team:one'],
    allowedAddresses: [['192.0.2.0/24', '2001:db8::1']],
    publicKey: [pemOf(newKeyPair().publicKey), provider.state.key.jwk],
    jwks: [{ keys: [provider.state.key.jwk] }],
    claims: [{ ref: 'main', nested: { run: 1 } }],
    issuer: [provider.issuer],
    url: [provider.issuer],
    scopes: [['openid']],
    secret: [leaked.clientSecret, account.clientSecret.slice(-4)],
    head: [(await ok(owner.get('/operations/chain'))).head],
    pageToken: [''],
    expiresAt: soon,
    until: soon,
    resource: ['urn:sample:service'],
    audience: ['https://api.example.com', api.audience],
    defaultApi: [api.id],
    permission: ['shared.use'],
    token: [await tokenFor(account)],
    subject_token: [token],
    requested_subject: [account.clientId],
    client_id: [account.clientId],
    client_secret: [account.clientSecret],
  };
  return { org, account, member, api, ids, values, headers: { authorization: `Bearer ${token}` } };
}

export type Scene = Awaited<ReturnType<typeof createScene>>;
