import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRedirectError } from 'next/dist/client/components/redirect-error';
import { vi } from 'vitest';
import type { ActionResult } from '@/components/data/action-result';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { signInCookieName } from '@/lib/tenant/sign-ins/sign-ins';
import { HTTP_STATUS } from '@/server/status';
import { HOME, linkToken, READER, useFixture, WRITER, type Scene } from './fixture';
import * as inputs from './inputs';
import { testDoor, type Details, type Door, type Row } from './table';

const jar = vi.hoisted(() => new Map<string, string | undefined>());

vi.mock('next/headers', () => ({
  headers: async () => new Headers({ 'x-keyward-address': '127.0.0.1' }),
  cookies: async () => ({ get: (name: string) => ({ value: jar.get(name) }), set: jar.set.bind(jar) }),
}));

// next-auth loads only inside a bundler. The browser tests run its handshake.
vi.mock('next-auth', () => ({
  customFetch: Symbol('customFetch'),
  default: ({ providers: [{ authorization }] }) => ({ signIn: async () => authorization.url }),
}));

type Action = (...input: unknown[]) => Promise<ActionResult<unknown>>;

/** The exports of each file that has the directive anywhere, so that an inline action fails the table too. */
async function findActions() {
  const actions: [name: string, action: Action][] = [];
  for (const folder of ['app', 'components'].map((name) => join(import.meta.dirname, '../..', name))) {
    for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      const path = join(folder, file);
      if (!/\.[jt]sx?$/.test(file) || !/^\s*['"]use server['"]/m.test(readFileSync(path, 'utf8'))) continue;
      actions.push(...Object.entries<Action>(await import(path)));
    }
  }
  return actions;
}

const actions = await findActions();

/** An entry is the name of an action, and a row's input its arguments. */
const door: Door = {
  name: 'server actions',
  entries: actions.map(([name]) => name),
  derives: { reads: (entry) => /^(findSecret|inspectToken|updateCaller)/.test(entry), byCookie: true },
  async call(entry, input = [], { caller }) {
    jar.set(signInCookieName(), caller.cookie ?? caller.token);
    try {
      const result = await Object.fromEntries(actions)[entry](...(input as unknown[]));
      return result.ok
        ? { status: 200, body: result.data }
        : { status: HTTP_STATUS[result.error.code], body: result.error };
    } catch (error) {
      if (isRedirectError(error)) return { status: 200, body: error.digest };
      throw error;
    }
  },
};

type Argument = string | object | ((scene: Scene) => unknown);

/** Arguments, each a value or a function of the scene. */
const given = (values: Argument[], more?: Details): Details => ({
  input: (scene) => Promise.all(values.map((value) => (typeof value === 'function' ? value(scene) : value))),
  ...more,
});
const onAccount = (values: Argument[], more?: Details) =>
  given([({ account }) => account.uid, ...values], { fresh: 'account', ...more });
const the = (name: keyof Scene) => (scene: Scene) => scene[name];
const credential = ({ account }: Scene) => account.credentialId;
const finding = ({ account, findingOf }: Scene) => findingOf[account.uid];
const link = () => linkToken({ org: HOME, email: 'non-admin@example.com' });
const SET_UP = { orgId: 'third', displayName: 'Third', ownerEmail: 'owner@example.com' };

// Outcomes are for: none, nonAdmin, otherAdmin, weaker, narrowed, stranger, owner. A token is no cookie.
// prettier-ignore
const ROWS: Row[] = [
  ['createAccountAction',        '401 403 403 ok  401 400 ok', given([inputs.newAccount()])],
  ['createAccountAction',        '401 403 403 403 401 400 ok', given([inputs.newAccount([WRITER])], { when: 'with a role to grant' })],
  ['applyConfigAction',          '401 403 403 ok  401 400 ok', given([inputs.fileWith([READER])])],
  ['updateAccountAction',        '401 404 404 ok  401 404 ok', onAccount(['*', { status: 'disabled' }], { when: 'disabling' })],
  ['updateAccountAction',        '401 404 404 403 401 404 ok', onAccount(['*', { status: 'active' }], { when: 'enabling', on: 'fenced' })],
  ['updateAccountAction',        '401 404 404 403 401 404 ok', onAccount(['*', { roles: [WRITER] }], { when: 'adding a role', on: 'modest' })],
  ['updateAccountAction',        '401 403 404 ok  401 404 ok', onAccount(['*', {}, (scene) => [credential(scene)]], { when: 'closing a way in', on: 'shared' })],
  ['deleteAccountAction',        '401 404 404 ok  401 404 ok', onAccount(['*'])],
  ['deleteAccountAction',        '401 403 404 ok  401 404 ok', onAccount(['*'], { on: 'shared' })],
  ['changeAccountsAction',       '401 404 404 ok  401 404 ok', given([inputs.bulk('delete')], inputs.ONE_RESULT)],
  ['changeAccountsAction',       '401 404 404 403 401 404 ok', given([inputs.bulk('enable')], { ...inputs.ONE_RESULT, on: 'fenced' })],
  ['issueCredentialAction',      '401 404 404 403 401 404 ok', onAccount([{}])],
  ['issueCredentialAction',      '401 404 404 ok  401 404 ok', onAccount([{}], { on: 'modest' })],
  ['renameCredentialAction',     '401 403 404 ok  401 404 ok', onAccount([credential, { name: 'Renamed' }], { on: 'shared' })],
  ['revokeCredentialAction',     '401 404 404 ok  401 404 ok', onAccount([credential])],
  ['rotateCredentialAction',     '401 404 404 403 401 404 ok', onAccount([credential, { overlapSeconds: 0 }])],
  ['rotateCredentialAction',     '401 404 404 ok  401 404 ok', onAccount([credential, { overlapSeconds: 0 }], { on: 'modest' })],
  ['findSecretAction',           '401 ok  ok  ok  401 ok  ok', given([inputs.pastedSecret], inputs.FINDS_TARGET)],
  ['restoreAccountAction',       '401 404 404 403 401 404 ok', onAccount([{}], { on: 'gone' })],
  ['snoozeFindingAction',        '401 404 404 ok  401 404 ok', given([finding, inputs.SNOOZE])],
  ['snoozeFindingAction',        '401 403 404 ok  401 404 ok', given([finding, inputs.SNOOZE], { on: 'shared' })],
  ['unsnoozeFindingAction',      '401 403 404 ok  401 404 ok', given([finding], { on: 'shared' })],
  ['changeAccessBindingsAction', '401 403 404 ok  401 404 ok', onAccount([inputs.adding('editor')], { on: 'shared' })],
  ['changeAccessBindingsAction', '401 404 404 403 401 404 ok', onAccount([inputs.adding(TOKEN_CREATOR)], { when: 'for tokens' })],
  ['impersonateAction',          '401 403 404 403 401 404 403', onAccount([{}], { on: 'shared' })],
  ['impersonateAction',          '401 ok  404 403 401 404 403', onAccount([{}], { fresh: 'loan', when: 'as a token creator' })],
  ['setProjectRolesAction',      '401 404 404 403 401 404 ok', onAccount(['*', 'alpha', { roles: [READER] }], { on: 'guest' })],
  ['setProjectRolesAction',      '401 404 404 403 401 404 ok', onAccount(['*', 'alpha', { roles: [WRITER] }, (scene) => [credential(scene)]], { when: 'closing a way in', on: 'guest' })],
  ['removeProjectRolesAction',   '401 404 404 ok  401 404 ok', onAccount(['alpha'], { on: 'guest' })],
  ['removeProjectRolesAction',   '401 404 404 403 401 404 ok', onAccount(['gamma'], { when: 'in another project', on: 'guest' })],
  ['confirmAccessAction',        '401 404 404 ok  401 404 ok', onAccount(['*', {}])],
  ['confirmAccessAction',        '401 403 404 ok  401 404 ok', onAccount(['*', {}], { on: 'shared', except: { sponsor: 'ok' } })],
  ['updateAccountAction',        '401 403 404 ok  401 404 ok', onAccount(['*', inputs.sponsoredBy], { when: 'naming a sponsor', on: 'shared' })],
  ['handOverAction',             '401 403 403 403 401 404 ok', given([the('member'), { sponsor: null }])],
  ['updateCallerAction',         '401 ok  ok  ok  401 ok  ok', given([{ wantsDigest: false }])],
  ['sendTestMailAction',         '401 403 403 403 401 409 409'],

  ['inspectTokenAction',         '401 ok  ok  ok  401 ok  ok', given([inputs.pastedToken], inputs.INSPECTS_TARGET)],
  ['createApiAction',            '401 403 403 403 401 ok  ok', given([inputs.newApi])],
  ['updateApiAction',            '401 404 403 403 401 404 ok', given([the('api'), { roles: [READER, WRITER] }], { fresh: 'api' })],
  ['deleteApiAction',            '401 404 403 403 401 404 ok', given([the('api')], { fresh: 'api' })],
  ['createProjectAction',        '401 403 403 403 401 ok  ok', given([inputs.newProject])],
  ['updateProjectAction',        '401 403 404 403 401 404 ok', given([the('project'), { displayName: 'Edited' }])],
  ['deleteProjectAction',        '401 403 404 403 401 404 ok', given([the('project')], { fresh: 'project' })],
  ['createRoleAction',           '401 403 403 403 401 ok  ok', given([inputs.newRole])],
  ['createMongodbRolesAction',   '401 403 403 403 401 ok  ok'],
  ['updateRoleAction',           '401 403 403 403 401 404 ok', given([the('role'), { permissions: ['more'] }])],
  ['deleteRoleAction',           '401 403 403 403 401 404 ok', given([the('role')], { fresh: 'role' })],
  ['setRoleBindingAction',       '401 403 403 403 401 400 ok', given([inputs.memberRoles], { fresh: 'member', when: 'of a member' })],
  ['setRoleBindingAction',       '401 403 403 403 401 400 ok', given([inputs.groupRoles], { fresh: 'sso', when: 'of a group' })],
  ['inviteMemberAction',         '401 403 403 403 401 ok  ok', given([inputs.newMember])],
  ['updateMemberAction',         '401 403 403 403 401 404 ok', given([the('member'), inputs.newMember], { fresh: 'member' })],
  ['unlinkMemberAction',         '401 403 403 403 401 404 ok', given([the('member')])],
  ['removeMemberAction',         '401 403 403 403 401 404 ok', given([the('member')], { fresh: 'member' })],
  ['updatePolicyAction',         '401 403 403 403 401 ok  ok', given([{ accessTokenSeconds: 600 }])],
  ['rotateSigningKeyAction',     '401 403 403 403 401 ok  ok', given([{}])],
  ['createWebhookAction',        '401 403 403 403 401 ok  ok', given([inputs.newWebhook])],
  ['updateWebhookAction',        '401 403 403 403 401 404 ok', given([the('webhook'), { name: 'Edited' }])],
  ['rotateWebhookSecretAction',  '401 403 403 403 401 404 ok', given([the('webhook')])],
  ['testWebhookAction',          '401 403 403 403 401 404 ok', given([the('webhook')])],
  ['deleteWebhookAction',        '401 403 403 403 401 404 ok', given([the('webhook')], { fresh: 'webhook' })],
  ['checkSsoAction',             '401 403 403 403 401 ok  ok', given([the('sso')])],
  ['saveSsoAction',              '401 403 403 403 401 ok  ok', given([the('sso')])],
  ['deleteSsoAction',            '401 403 403 403 401 ok  ok', { fresh: 'sso' }],

  // Being signed in neither helps nor hinders here. Personas are the demo's, and set-up ends with the first tenant.
  ['beginSso',                   'ok  ok  ok  ok  ok  ok  ok', given([HOME, '/'], { fresh: 'sso', isPublic: true })],
  ['redeemLink',                 'ok  ok  ok  ok  ok  ok  ok', given([link], { isPublic: true })],
  ['redeemLink',                 '403 403 403 403 403 403 403', given(['made-up'], { when: 'without a link' })],
  ['setUp',                      '403 403 403 403 403 403 403', given(['made-up', SET_UP])],
  ['choosePersona',              '404 404 404 404 404 404 404', given(['owner', '/'])],
  ['signOut',                    'ok  ok  ok  ok  ok  ok  ok', { fresh: 'cookie' }],
];

testDoor(useFixture(), door, ROWS);
