import { beforeAll } from 'vitest';
import { setAccessBindings } from '@/lib/accounts/access-bindings/change';
import { createAccount } from '@/lib/accounts/create';
import { issueCredential } from '@/lib/accounts/credentials/issue';
import { rotateCredential } from '@/lib/accounts/credentials/rotate';
import { deleteAccount } from '@/lib/accounts/delete';
import { setProjectRoles } from '@/lib/accounts/project-roles';
import { updateAccount } from '@/lib/accounts/update';
import { flushUsage } from '@/lib/accounts/usage/flush';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { DAY } from '@/lib/contract/time';
import { systemActor } from '@/lib/core/actor';
import { bootstrap } from '@/lib/instance/bootstrap';
import { listFindings } from '@/lib/oversight/findings/list';
import { createWebhook } from '@/lib/oversight/webhooks/manage';
import { createApi } from '@/lib/tenant/apis/manage';
import { inviteMember } from '@/lib/tenant/members/manage';
import { createProject } from '@/lib/tenant/projects';
import { createRole } from '@/lib/tenant/roles/roles';
import { createLoginLink, signInWithLink } from '@/lib/tenant/sign-ins/links';
import { saveSso } from '@/lib/tenant/sso/settings';
import { newKeyPair, pemOf } from '@/test/support/assertions';
import { tokenFor, type Secret } from '@/test/support/http';
import { clock, useInstance } from '@/test/support/instance';
import { serveOnLoopback } from '@/test/support/loopback-server';

/** The tenant that every call is aimed at. */
export const HOME = 'home';
/** The tenant that `stranger` owns. */
const AWAY = 'away';
export const [READER, WRITER] = ['storage.reader', 'storage.writer'];
/** Of the API that `WRITER` admits to. */
export const AUDIENCE = 'https://files.example.com';

/** In the order of a row's outcomes. */
export const CALLERS = ['none', 'nonAdmin', 'otherAdmin', 'weaker', 'narrowed', 'stranger', 'owner'] as const;
/** The outcomes of the last two follow from the others': see `outcomesOf`. */
export type CallerName = (typeof CALLERS)[number] | 'auditor' | 'sponsor';

/** A caller is an account with a secret and a token, and a member with a cookie, who hold the same roles. */
export interface Caller {
  secret?: Secret;
  token?: string;
  cookie?: string;
  login?: { org: string; email: string };
}

/** The accounts that a row can aim at. `narrowed`'s account is admin of each, which its token must not show. */
const ACCOUNTS = {
  /** `weaker` administers it, but lacks one of its roles. */
  target: { scopeId: 'alpha', roles: [READER, WRITER] },
  /** `weaker` holds its one role. */
  modest: { scopeId: 'alpha', roles: [READER] },
  /** Like `target`, and disabled, expiring and tied to one network. */
  fenced: {
    scopeId: 'alpha',
    roles: [READER, WRITER],
    status: 'disabled',
    allowedAddresses: ['192.0.2.0/24'],
  },
  /** Like `target`, and `nonAdmin` is its viewer. */
  shared: { scopeId: 'alpha', roles: [READER, WRITER] },
  /** An organization account with a role in `alpha`, and one in `gamma`, which has no admin. */
  guest: { scopeId: HOME, roles: ['db.admin'] },
  /** Like `target`, and deleted. */
  gone: { scopeId: 'alpha', roles: [READER, WRITER] },
};
export type AccountName = keyof typeof ACCOUNTS;

const system = systemActor(HOME, { via: 'cli' });
let made = 0;
export const unique = () => `fresh-${++made}`;

async function machine(id: string, fields: { scopeId: string; roles: string[]; expiresAt?: string }) {
  const scope = fields.scopeId === HOME ? 'organization' : 'project';
  const { uid, clientId } = await createAccount(system, { id, displayName: id, scope, ...fields });
  const { id: credentialId, clientSecret } = await issueCredential(system, uid);
  return { id, uid, clientId, credentialId, clientSecret: clientSecret as string };
}

export async function linkToken(login: Caller['login']) {
  return new URL(await createLoginLink(login)).searchParams.get('token') as string;
}

async function signIn(login: Caller['login']) {
  return { login, cookie: (await signInWithLink(await linkToken(login), { via: 'console' })).token };
}

async function holder(name: string, scopeId: string, roles: string[]) {
  const secret = await machine(name, { scopeId, roles });
  const { id, email } = await inviteMember(system, { email: `${name}@example.com`, scopeId, roles });
  const person = await signIn({ org: HOME, email: email as string });
  return { secret, token: await tokenFor(secret), memberId: id, ...person };
}

async function founder(org: string) {
  const secret = (await bootstrap({ org })) as Secret;
  const login = { org, email: `owner@${org}.example.com`, owner: true };
  return { secret, token: await tokenFor(secret), ...(await signIn(login)) };
}

/** Answers all that the check of SSO settings asks. */
async function serveProvider() {
  const issuer: string = await serveOnLoopback((request, response) => {
    const endpoints = { authorization_endpoint: `${issuer}/authorize`, token_endpoint: `${issuer}/token` };
    const documents = {
      '/.well-known/openid-configuration': { issuer, jwks_uri: `${issuer}/keys`, ...endpoints },
      '/keys': { keys: [{ kty: 'EC' }] },
    };
    const found = documents[request.url as keyof typeof documents];
    response.writeHead(found ? 200 : 400, { 'content-type': 'application/json' });
    response.end(JSON.stringify(found ?? { error: 'invalid_grant' }));
  });
  return { issuer, clientId: 'keyward', clientSecret: 'a sample secret' };
}

async function build() {
  const [owner, stranger] = [await founder(HOME), await founder(AWAY)];
  for (const id of ['alpha', 'beta', 'gamma']) await createProject(system, { id });
  for (const slug of [READER, WRITER, 'db.admin']) await createRole(system, { slug });
  await createApi(system, { id: 'files', audience: AUDIENCE, roles: [WRITER] });
  const nonAdmin = await holder('non-admin', 'alpha', [READER, WRITER]);
  const otherAdmin = await holder('other-admin', 'beta', ['iam.admin', READER, WRITER]);
  const weaker = await holder('weaker', 'alpha', ['iam.admin', READER]);
  const wide = await machine('narrowed', { scopeId: HOME, roles: ['org.owner'] });
  const narrowed = { token: await tokenFor(wide, { scope: READER }) };
  const auditor = await holder('auditor', HOME, ['iam.auditor']);
  // The same roles as `nonAdmin`, and sponsor of what `nonAdmin` views. Only a person can be one.
  const sponsor = await inviteMember(system, {
    email: 'sponsor@example.com',
    scopeId: 'alpha',
    roles: [READER, WRITER],
  });
  const callers: Record<CallerName, Caller> = {
    none: {},
    nonAdmin,
    otherAdmin,
    weaker,
    narrowed,
    stranger,
    owner,
    auditor,
    sponsor: await signIn({ org: HOME, email: 'sponsor@example.com' }),
  };

  async function account(name: AccountName, id = unique()) {
    const result = await machine(id, {
      ...ACCOUNTS[name],
      ...(name === 'fenced' && { expiresAt: clock.in(DAY) }),
    });
    const bind = (roleId: string, type: string, id: string) => ({ roleId, subject: { type, id } });
    const viewers = [
      bind('viewer', 'member', nonAdmin.memberId),
      bind('viewer', 'serviceAccount', nonAdmin.secret.uid),
    ];
    const accessBindings = [bind('admin', 'serviceAccount', wide.uid), ...(name === 'shared' ? viewers : [])];
    await setAccessBindings(system, id, { accessBindings });
    if (name === 'shared') await updateAccount(system, id, { sponsor: { type: 'member', id: sponsor.id } });
    for (const project of name === 'guest' ? ['alpha', 'gamma'] : [])
      await setProjectRoles(system, id, project, { roles: [WRITER] });
    if (name === 'gone') await deleteAccount(system, id);
    return result;
  }
  const accounts = {} as Record<AccountName, Awaited<ReturnType<typeof account>>>;
  for (const name of Object.keys(ACCOUNTS) as AccountName[]) accounts[name] = await account(name, name);

  for (const { id, ...secret } of [accounts.target, accounts.shared, accounts.guest])
    await tokenFor(secret, { resource: `urn:${id}` });
  await flushUsage();

  // Each of these has a rotation under way, and a finding about the successor.
  for (const { uid, credentialId } of [accounts.target, accounts.shared]) {
    await rotateCredential(system, uid, credentialId, {
      overlapSeconds: 86_400,
      expiresAt: clock.in(3 * DAY),
    });
  }
  const { findings } = await listFindings(system);
  const findingOf = Object.fromEntries(findings.map(({ serviceAccountUid, id }) => [serviceAccountUid, id]));

  const tokenCreators = [
    { type: 'member', id: nonAdmin.memberId },
    { type: 'serviceAccount', id: nonAdmin.secret.uid },
  ].map((subject) => ({ roleId: TOKEN_CREATOR, subject }));

  const { publicKey, privateKey: targetKey } = newKeyPair();
  await issueCredential(system, 'target', { type: 'publicKey', publicKey: pemOf(publicKey) });

  const sso = await serveProvider();
  /** Each makes anew something that a call uses up, to stand in for the shared one. */
  const fresh = {
    account: async (name: AccountName) => ({ account: await account(name) }),
    /** An account of which `nonAdmin` is a token creator. */
    loan: async (name: AccountName) => {
      const lent = await account(name);
      await setAccessBindings(system, lent.uid, { accessBindings: tokenCreators });
      return { account: lent };
    },
    member: async () => ({ member: (await inviteMember(system, { email: `${unique()}@example.com` })).id }),
    project: async () => ({ project: (await createProject(system, { id: unique() })).id }),
    api: async () => ({
      api: (await createApi(system, { id: unique(), audience: unique(), roles: [READER] })).id,
    }),
    role: async () => ({ role: (await createRole(system, { slug: unique() })).slug }),
    webhook: async () => ({ webhook: (await createWebhook(system, { url: sso.issuer, enabled: false })).id }),
    cookie: async (_: AccountName, caller: Caller) =>
      caller.login ? { caller: await signIn(caller.login) } : {},
    sso: async () => {
      for (const org of [HOME, AWAY]) await saveSso(systemActor(org, { via: 'cli' }), sso);
      return {};
    },
  };
  await fresh.sso();
  return {
    callers,
    accounts,
    targetKey,
    fresh,
    shared: {
      project: 'alpha',
      role: WRITER,
      api: 'files',
      sso,
      findingOf,
      member: (await inviteMember(system, { email: 'invited@example.com' })).id,
      ...(await fresh.webhook()),
    },
  };
}

export type Fixture = Awaited<ReturnType<typeof build>>;

/** Who makes one call, and the things that it is about. */
export type Scene = Fixture['shared'] & { caller: Caller; account: Fixture['accounts'][AccountName] };

/** Runs Keyward with both tenants for the tests of a file. */
export function useFixture(settings: Record<string, string> = {}) {
  useInstance({ KEYWARD_EGRESS_ALLOW: '127.0.0.1', KEYWARD_LOG_LEVEL: 'error', ...settings });
  const fixture = {} as Fixture;
  beforeAll(async () => void Object.assign(fixture, await build()));
  return fixture;
}
