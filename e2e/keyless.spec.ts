import { execFile } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { expect, type Page } from '@playwright/test';
import { decodeJwt, decodeProtectedHeader, importPKCS8, SignJWT } from 'jose';
import * as oauth from 'openid-client';
import { PRIVATE_KEY_REFUSAL } from '@/lib/contract/constants';
import {
  button,
  dialog,
  issueSecret,
  openPage,
  pick,
  signInAs,
  submit,
} from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { connectMachine } from '@/test/support/browser/machine';
import { visit } from '@/test/support/browser/sign-in';
import { browserContents, recordTraffic } from '@/test/support/browser/traffic';
import type { Keyward } from '@/test/support/keyward';
import { listenOnLoopback } from '@/test/support/loopback';

const RESOURCE = 'https://api.example.com';
const CLIENT_ID = 'tax-sandbox@sample.iam';
const issuerOf = (keyward: Keyward) => `${keyward.url}/orgs/sample`;

async function openAccount(
  page: Page,
  keyward: Keyward,
  persona: string,
  path = 'tax-sandbox?tab=credentials',
) {
  await visit(page, keyward.url);
  await signInAs(page, persona);
  await visit(page, `${keyward.url}/service-accounts/${path}`);
}

/** Without the rest of the environment, whose proxy settings would divert the request. */
async function run(command: string, args: string[], cwd?: string, variables = {}) {
  const env = { NODE_ENV: 'test' as const, PATH: process.env.PATH, ...variables };
  return (await promisify(execFile)(command, args, { cwd, env })).stdout.trim();
}

async function machineWithSecret(page: Page, keyward: Keyward) {
  const secret = await issueSecret(page, 'Verifier');
  await button(page, 'Copy secret').click();
  await submit(page, 'Save your secret', 'Done');
  return connectMachine(issuerOf(keyward), CLIENT_ID, secret);
}

/** A platform that signs its jobs' tokens, and publishes its key by discovery. */
async function startPlatform() {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const keySet = JSON.stringify({ keys: [{ ...publicKey.export({ format: 'jwk' }), kid: 'one' }] });
  const { port, close } = await listenOnLoopback(
    createServer((request, response) => {
      response.setHeader('content-type', 'application/json');
      response.end(request.url === '/keys' ? keySet : JSON.stringify({ issuer, jwks_uri: `${issuer}/keys` }));
    }),
  );
  const issuer = `http://127.0.0.1:${port}`;
  const sign = (claims: object) =>
    new SignJWT({ iss: issuer, ...claims })
      .setProtectedHeader({ alg: 'RS256', kid: 'one' })
      .setExpirationTime('5m')
      .sign(privateKey);
  return { issuer, keySet, sign, close };
}

function presenting(token: string): oauth.ClientAuth {
  return (_server, client, body) => {
    body.set('client_id', client.client_id);
    body.set('client_assertion_type', 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer');
    body.set('client_assertion', token);
  };
}

test('a private key gets tokens, and never leaves the browser', async ({ page, startKeyward }, testInfo) => {
  const keyward = await startKeyward({ command: 'demo' });
  await openAccount(page, keyward, 'Owner');
  const traffic = await recordTraffic(page, keyward.url);

  await test.step('a generated pair', async () => {
    await button(page, 'Add public key').click();
    await page.getByLabel('Generate one').check();
    await button(page, 'Generate and add').click();
    await button(page, 'Done').click();
    await submit(page, 'Close without saving the private key?', 'Go back');
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Download private key').click(),
    ]);
    await file.saveAs(testInfo.outputPath(file.suggestedFilename()));
    const snippet = await page.getByRole('group', { name: 'Node.js' }).innerText();
    await submit(page, 'Save your private key', 'Done');

    const pem = await readFile(await file.path(), 'utf8');
    const proof = oauth.PrivateKeyJwt(await importPKCS8(pem, 'ES256'));
    const machine = await connectMachine(issuerOf(keyward), CLIENT_ID, proof);
    const bySnippet = await run(process.execPath, ['--input-type=module', '-e', snippet], testInfo.outputDir);
    for (const token of [await machine.getToken(RESOURCE), bySnippet]) {
      expect(await machine.verify(token, RESOURCE)).toMatchObject({ client_id: CLIENT_ID });
    }
    // The first line ends within the private scalar.
    const privatePart = String(pem.split('\n')[1]);
    expect(traffic.holding('BEGIN PUBLIC KEY-----\\\\nMF')).toHaveLength(1);
    expect(traffic.holding(privatePart)).toEqual([]);
    expect(await browserContents(page)).not.toContain(privatePart);
  });

  await test.step('a private key is refused, pasted or as DER, and its public half is taken', async () => {
    const { publicKey, privateKey } = generateKeyPairSync('ed25519');
    const der = privateKey.export({ type: 'pkcs8', format: 'der' });
    await button(page, 'Add public key').click();
    const form = dialog(page, 'Add a public key');
    const text = form.getByLabel('Public key', { exact: true });
    const upload = (buffer: Buffer) =>
      form
        .locator('[type=file]')
        .setInputFiles({ name: 'key', mimeType: 'application/octet-stream', buffer });

    await upload(der);
    await expect(form.getByRole('alert')).toHaveText(PRIVATE_KEY_REFUSAL);
    await text.fill(String(privateKey.export({ type: 'pkcs8', format: 'pem' })));
    await button(page, 'Add key').click();
    await expect(text).toBeFocused();
    await expect(form.getByRole('alert')).toHaveText(PRIVATE_KEY_REFUSAL);

    await upload(publicKey.export({ type: 'spki', format: 'der' }));
    await expect(form.getByRole('alert')).toBeHidden();
    await button(page, 'Add key').click();
    const snippet = await page.getByRole('group', { name: 'Node.js' }).innerText();
    await submit(page, 'Public key added', 'Done');
    await expect(page.getByRole('row', { name: 'Public key' })).toHaveCount(2);
    expect(traffic.holding(der.toString('base64'))).toEqual([]);

    await writeFile(
      testInfo.outputPath('tax-sandbox.pem'),
      privateKey.export({ type: 'pkcs8', format: 'pem' }),
    );
    const token = await run(process.execPath, ['--input-type=module', '-e', snippet], testInfo.outputDir);
    expect(decodeProtectedHeader(token).typ).toBe('at+jwt');
  });
  await traffic.stop();

  await test.step('without WebCrypto, the dialog says why it cannot generate', async () => {
    await page.evaluate(() => Reflect.deleteProperty(Crypto.prototype, 'subtle'));
    await button(page, 'Add public key').click();
    await expect(page.getByLabel('Generate one')).toBeDisabled();
    await expect(page.getByLabel('Generate one')).toHaveAccessibleDescription(/only on HTTPS or localhost/);
  });
});

test('a preset’s rule admits its workload and no other', async ({ page, startKeyward }) => {
  const keyward = await startKeyward({ command: 'demo' });
  const aud = issuerOf(keyward);
  const platform = await startPlatform();
  const getToken = async (claims: object) =>
    (await connectMachine(aud, CLIENT_ID, presenting(await platform.sign({ aud, ...claims })))).getToken(
      RESOURCE,
    );
  async function addRule(preset: string, answers: Record<string, string>) {
    await button(page, 'Add federation rule').click();
    await page.getByLabel('Platform').selectOption(preset);
    for (const [label, value] of Object.entries(answers))
      await page.getByLabel(label, { exact: true }).fill(value);
    await button(page, 'Add rule').click();
  }

  try {
    await openAccount(page, keyward, 'Owner');
    await test.step('GitHub Actions, with keys by discovery', async () => {
      await addRule('github', {
        Repository: 'sample/tax',
        'Owner ID': '12',
        'Branch name': 'main',
        Issuer: platform.issuer,
      });
      await expect(page.getByLabel('Repository ID')).toHaveAccessibleDescription(/^Must not be empty/);
      await page.getByLabel('Repository ID').fill('34');
      await button(page, 'Add rule').click();
      await submit(page, 'Federation rule added', 'Done');

      const job = {
        sub: 'repo:sample@12/tax@34:ref:refs/heads/main',
        repository_owner_id: '12',
        repository_id: '34',
      };
      expect(decodeProtectedHeader(await getToken(job)).typ).toBe('at+jwt');
      await expect(getToken({ ...job, repository_owner_id: '99' })).rejects.toMatchObject({ status: 401 });
      await button(page, `Details of ${job.sub}`).click();
      await expect(page.getByRole('dialog')).toContainText('repository_id=34');
      await expect(page.getByRole('group', { name: 'GitHub Actions' })).toContainText(
        encodeURIComponent(aud),
      );
      await submit(page, 'Federation rule', 'Done');
    });
  } finally {
    await platform.close();
  }

  await test.step('Kubernetes, with a pasted key set and an issuer that no longer answers', async () => {
    await addRule('kubernetes', {
      Issuer: platform.issuer,
      Namespace: 'tax',
      'Kubernetes service account': 'worker',
      'Key set': platform.keySet,
    });
    const command = await page.getByRole('group', { name: 'Command in the pod' }).innerText();
    await submit(page, 'Federation rule added', 'Done');
    const TOKEN = await platform.sign({ aud: [aud], sub: 'system:serviceaccount:tax:worker' });
    const reply = await run('sh', ['-c', `cat() { printf %s "$TOKEN"; }\n${command}`], undefined, { TOKEN });
    expect(JSON.parse(reply)).toMatchObject({ token_type: 'Bearer' });
    await expect(getToken({ sub: 'system:serviceaccount:other:worker' })).rejects.toMatchObject({
      status: 401,
    });
  });
});

test('a token creator’s token is shown once, and dies with the binding', async ({
  page,
  newPage,
  startKeyward,
}) => {
  const keyward = await startKeyward({ command: 'demo' });
  await openAccount(page, keyward, 'Owner');
  await expect(button(page, 'Get a token')).toBeHidden();
  const service = await machineWithSecret(page, keyward);

  const developer = await newPage();
  await openAccount(developer, keyward, 'Non-admin', 'web-frontend');
  await button(developer, 'Get a token').click();
  const roles = dialog(developer, 'Get a token').getByLabel('Roles');
  await developer.getByLabel('Resource').fill(RESOURCE);
  await roles.fill('db.admin');
  await button(developer, 'Get token').click();
  await expect(roles).toHaveAccessibleDescription(/does not have db\.admin/);
  await roles.fill('storage.reader');
  await button(developer, 'Get token').click();
  const token = await developer.getByRole('group', { name: 'Access token' }).innerText();
  await submit(developer, 'Your token', 'Done');
  expect(await browserContents(developer)).not.toContain(token);
  expect(await service.verify(token, RESOURCE)).toMatchObject({
    client_id: 'web-frontend@sample.iam',
    scope: 'storage.reader',
    act: { name: 'Sample Developer' },
  });
  expect(await service.introspect(token)).toMatchObject({ active: true });
  await developer.close();

  await visit(page, `${keyward.url}/service-accounts/web-frontend?tab=access`);
  await page.getByRole('button', { name: 'Remove Sample Developer' }).click();
  await submit(page, 'Remove Sample Developer', 'Remove access');
  expect(await service.introspect(token)).toEqual({ active: false });
});

test('an organization account’s token can be held to a project', async ({ page, startKeyward }) => {
  const keyward = await startKeyward({ command: 'demo' });
  await openAccount(page, keyward, 'Owner', 'backup-runner?tab=access');
  await button(page, 'Share').click();
  await pick(page, 'Member', 'Sample Owner');
  await page.getByRole('radio', { name: 'Token creator' }).check();
  await submit(page, 'Share this account', 'Share');
  await button(page, 'Get a token').click();
  await pick(page, 'Project', 'Payments');
  await button(page, 'Get token').click();
  const token = await page.getByRole('group', { name: 'Access token' }).innerText();
  expect(decodeJwt(token)).toMatchObject({ scope_id: 'payments', aud: issuerOf(keyward) });
});

test('a rotation ends no token, and an emergency ends all', async ({ page, startKeyward }) => {
  const keyward = await startKeyward({ command: 'demo' });
  await openAccount(page, keyward, 'Owner');
  const machine = await machineWithSecret(page, keyward);
  const token = await machine.getToken(RESOURCE);
  const kidOf = (jwt: string) => String(decodeProtectedHeader(jwt).kid);
  await openPage(page, 'Signing keys');
  const rows = page.getByRole('table', { name: 'Signing keys' }).locator('tbody tr');
  const keySetUrl = await page.getByText(/\/jwks$/).innerText();
  const published = async () => (await (await page.request.get(keySetUrl)).json()).keys;

  await button(page, 'Rotate key').click();
  await page.getByLabel('Start signing after').selectOption('1 day');
  await submit(page, 'Rotate the signing key', 'Rotate key');
  // Some of the demo's APIs ask for RS256, so a key of each algorithm signs.
  const rowsOf = (algorithm: string) => rows.filter({ hasText: algorithm });
  await expect(rowsOf('ES256')).toHaveText([/Next.*in 1 day/, new RegExp(`${kidOf(token)}.*Signing`)]);
  await expect(rowsOf('RS256')).toHaveText([/Next.*in 1 day/, /Signing/]);
  expect(await published()).toHaveLength(4);
  expect(kidOf(await machine.getToken(RESOURCE))).toBe(kidOf(token));
  expect(await machine.introspect(token)).toMatchObject({ active: true });

  await button(page, 'Replace keys now').click();
  await expect(button(page, 'End every token')).toBeDisabled();
  await page.getByLabel('Type sample to confirm').fill('sample');
  await submit(page, 'Replace every signing key', 'End every token');
  expect(await machine.introspect(token)).toEqual({ active: false });
  const kid = kidOf(await machine.getToken(RESOURCE));
  expect(await published()).toHaveLength(2);
  expect(await published()).toContainEqual(expect.objectContaining({ kid }));
  await expect(rowsOf('ES256')).toHaveText([new RegExp(`${kid}.*Signing`)]);
  await expect(rowsOf('RS256')).toHaveText([/Signing/]);
});
