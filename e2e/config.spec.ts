import { spawn } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { decodeJwt } from 'jose';
import { button, dialog, openPage, signInAs } from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { visit } from '@/test/support/browser/sign-in';
import { KEYWARD_BIN, type Keyward } from '@/test/support/keyward';

/** The first example of the guide. */
const EXAMPLE = /```yaml\n([^]*?)```/.exec(readFileSync('docs/configuration-as-code.md', 'utf8'))?.[1] ?? '';

/** Runs commands as a pipeline would: in a folder, with a credential, and with none of the server's settings. */
async function pipelineOf(keyward: Keyward) {
  const { clientId, clientSecret } = JSON.parse(await keyward.run('bootstrap', '--org', 'acme', '--json'));
  const cwd = keyward.settings.KEYWARD_DATA_DIR;
  const settings = {
    KEYWARD_URL: keyward.url,
    KEYWARD_CLIENT_ID: clientId,
    KEYWARD_CLIENT_SECRET: clientSecret,
  };
  function start(command: string, env = {}) {
    const child = spawn(process.execPath, [KEYWARD_BIN, ...command.split(' ')], {
      cwd,
      env: { ...settings, ...env },
    });
    const seen = { out: '', err: '' };
    child.stdout.on('data', (chunk) => (seen.out += chunk));
    child.stderr.on('data', (chunk) => (seen.err += chunk));
    return { child, seen, ended: once(child, 'close').then(([code]) => ({ code, ...seen })) };
  }
  function run(command: string, env = {}, input = '') {
    const { child, ended } = start(command, env);
    child.stdin.end(input);
    return ended;
  }
  return { cwd, start, run, write: (name: string, text: string) => writeFileSync(join(cwd, name), text) };
}

test('a pipeline plans, applies, exports and prunes a file', async ({ startKeyward }) => {
  const { run, write } = await pipelineOf(await startKeyward());
  write(
    'bad.yaml',
    EXAMPLE.replace('displayName: Storefront', 'displayname: Storefront').replace('orders:read', '""'),
  );
  expect(await run('plan bad.yaml')).toMatchObject({
    code: 1,
    err: expect.stringMatching(
      /^bad.yaml:\d+: projects\[0\].displayname: .*Did you mean displayName\?\nbad.yaml:\d+: roles\[0\].permissions\[0\]: /,
    ),
  });

  write('keyward.yaml', EXAMPLE);
  const plan = await run('plan keyward.yaml');
  expect(plan).toMatchObject({ code: 2, out: expect.stringContaining('! grants orders.reader') });
  expect(plan.out).not.toContain('\x1b');
  expect((await run('apply keyward.yaml', {}, 'no\n')).code).toBe(1);
  expect(await run('apply keyward.yaml', { FORCE_COLOR: '1' }, 'yes\n')).toMatchObject({
    code: 0,
    out: expect.stringContaining('\x1b[32m+'),
  });
  const again = await run('plan keyward.yaml --json');
  expect([again.code, JSON.parse(again.out).changes]).toEqual([0, []]);

  write('all.yaml', (await run('export --name platform')).out);
  const { changes } = JSON.parse((await run('plan all.yaml --json')).out);
  expect(changes.map(({ id }) => id)).toEqual(['policy', 'bootstrap']);

  write('keyward.yaml', 'name: platform');
  expect((await run('apply keyward.yaml --prune --yes')).out).toContain(
    'Deletes: serviceAccount reports, api orders',
  );
  expect((await run('export', { KEYWARD_URL: 'http://keyward.invalid' })).err).toContain('--allow-http');
});

test('SIGKILL in the middle of an apply leaves nothing of it @postgres', async ({ startKeyward }) => {
  const keyward = await startKeyward();
  const { start, run, write } = await pipelineOf(keyward);
  const serviceAccounts = Array.from({ length: 2000 }, (_, n) => ({ id: `a-${n}`, scope: 'organization' }));
  write('large.json', JSON.stringify({ name: 'large', serviceAccounts }));
  const before = (await run('export')).out;

  const { child, ended } = start('apply large.json --yes');
  expect(String(await once(child.stderr, 'data'))).toContain('Applying: ');
  await keyward.stop('SIGKILL');
  expect(await ended).toMatchObject({ code: 1, err: expect.stringContaining('all of the changes or none') });
  await keyward.start();
  expect((await run('export')).out).toBe(before);
  expect(await keyward.run('audit', 'verify', '--org', 'acme')).toContain('intact');
});

test('a sidecar with a key keeps a token fresh through an outage', async ({ startKeyward }) => {
  const keyward = await startKeyward();
  const { cwd, start, run, write } = await pipelineOf(keyward);
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  write('key.pem', privateKey.export({ format: 'pem', type: 'pkcs8' }).toString());
  const credentials = [{ type: 'publicKey', publicKey: publicKey.export({ format: 'jwk' }) }];
  const api = { id: 'brief', audience: 'brief', roles: ['iam.admin'], tokenSeconds: 2 };
  const account = { id: 'sidecar', scope: 'organization', roles: api.roles, defaultApi: api.id, credentials };
  write('sidecar.json', JSON.stringify({ name: 'sidecar', apis: [api], serviceAccounts: [account] }));
  expect((await run('apply sidecar.json --yes')).code).toBe(0);

  const env = {
    KEYWARD_CLIENT_ID: 'sidecar@acme.iam',
    KEYWARD_CLIENT_SECRET: '',
    KEYWARD_PRIVATE_KEY_FILE: 'key.pem',
  };
  expect(decodeJwt((await run('token', env)).out.trim()).aud).toBe('brief');
  expect((await run('export', env)).out).toContain('id: sidecar');
  expect(await run('token --watch token --scope org.owner', env)).toMatchObject({
    code: 1,
    err: expect.stringContaining('invalid_scope'),
  });

  const file = join(cwd, 'token');
  const jti = () => existsSync(file) && decodeJwt(readFileSync(file, 'utf8')).jti;
  const { child, seen, ended } = start('token --watch token', env);
  try {
    await expect.poll(jti).toBeTruthy();
    expect(statSync(file).mode & 0o777).toBe(0o600);
    await keyward.stop();
    await expect.poll(() => seen.err).toContain('Trying again');
    const last = jti();
    await keyward.start();
    await expect.poll(jti).not.toBe(last);
  } finally {
    child.kill();
  }
  expect((await ended).code).toBe(0);
  expect(readdirSync(cwd).filter((name) => name.startsWith('token'))).toEqual(['token']);
});

test("the console applies a file and a peer's export, marks what they manage, and exports", async ({
  page,
  startKeyward,
}) => {
  const demo = await startKeyward({ command: 'demo' });
  const choose = (name: string, text: string) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  const sent: string[] = [];
  page.on('request', (request) => sent.push(request.postData() ?? ''));
  await visit(page, `${demo.url}/sign-in`);
  await signInAs(page, 'Owner');
  await openPage(page, 'Configuration');

  await choose('keyward.yaml', 'name: platform\nprojects:\n  - { id: No Spaces }');
  await expect(page.getByText('keyward.yaml:3: projects[0].id')).toBeVisible();
  await choose(
    'keyward.yaml',
    'name: platform\nserviceAccounts: [{ id: reports, scopeId: payments, roles: [db.admin] }]',
  );
  await expect(page.getByText('Grants db.admin')).toBeVisible();
  await button(page, 'Apply this plan').click();
  await expect(page.getByText('1 change is in the audit log.')).toBeVisible();

  const clients = [{ clientId: 'Old_Job', serviceAccountsEnabled: true, secret: 'the old secret' }];
  await choose('realm.json', JSON.stringify({ realm: 'shop', clients }));
  await expect(page.getByText('Renamed the account "Old_Job" to old-job.')).toBeVisible();
  await button(page, 'Apply this plan').click();
  await expect(page.getByText('2 changes are in the audit log.')).toBeVisible();
  expect(sent.join()).not.toContain('the old secret');

  const [saved] = await Promise.all([page.waitForEvent('download'), button(page, 'Export as YAML').click()]);
  expect(readFileSync(await saved.path(), 'utf8')).toContain('managedBy: keycloak-shop');

  await visit(page, `${demo.url}/service-accounts/reports`);
  await expect(page.getByText('Managed by platform')).toBeVisible();
  await button(page, 'Edit details').click();
  await expect(dialog(page, 'Edit details')).toContainText('The next apply undoes');
});
