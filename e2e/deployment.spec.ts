import { expect } from '@playwright/test';
import {
  button,
  createAccount,
  createProject,
  dialog,
  draftAccount,
  issueSecret,
  submit,
} from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import {
  expectSignedIn,
  logInAtProvider,
  OWNER,
  setUpOrganization,
  signIn,
  signOut,
} from '@/test/support/browser/sign-in';
import { startTlsProxy } from '@/test/support/browser/tls-proxy';
import { Keyward } from '@/test/support/keyward';

test('two replicas start together on an empty database, behind a TLS proxy that rewrites Host @postgres', async ({
  newPage,
  postgres,
  startProvider,
}) => {
  const proxy = await startTlsProxy();
  const keyward = await Keyward.prepare(postgres, { settings: { KEYWARD_URL: proxy.url } });
  const replica = await keyward.replica();
  proxy.upstreams.push(keyward.port, replica.port);
  const page = await newPage({ ignoreHTTPSErrors: true });
  try {
    await Promise.all([keyward.start(), replica.start()]);
    await setUpOrganization(page, keyward, await startProvider(keyward));
    await signOut(page);
    await logInAtProvider(page, OWNER.login);
    await expectSignedIn(page, OWNER.name);
    expect(new URL(page.url()).origin).toBe(proxy.url);
    expect((await page.context().cookies(proxy.url)).filter(({ value }) => value)).toMatchObject([
      { name: expect.stringMatching(/^__Host-/), secure: true, httpOnly: true },
    ]);

    await createProject(page, 'Edge');
    await createAccount(page, 'Cache warmer', 'Edge');
    await issueSecret(page, 'Cluster');
    await expect(page.getByRole('group', { name: 'curl example' })).toContainText(`${proxy.url}/oauth/token`);

    await test.step('a secret works on both at once, and one sees a revocation on the other at once', async () => {
      const { clientId, clientSecret } = JSON.parse(
        await keyward.run('bootstrap', '--org', 'edge', '--json'),
      );
      const at = (server: Keyward, path: string) => `http://127.0.0.1:${server.port}${path}`;
      const form = { grant_type: 'client_credentials', client_id: clientId, client_secret: clientSecret };
      const askForToken = (url: string) => page.request.post(url, { form });
      const issued = await (await askForToken(`${proxy.url}/oauth/token`)).json();
      const headers = { authorization: `Bearer ${issued.access_token}` };
      const credentials = '/v1/iam/service-accounts/bootstrap/credentials';
      await expect(await askForToken(at(keyward, '/oauth/token'))).toBeOK();
      await expect(await askForToken(at(replica, '/oauth/token'))).toBeOK();
      const listed = await (await page.request.get(at(replica, credentials), { headers })).json();

      await expect(
        await page.request.delete(at(keyward, `${credentials}/${listed.credentials[0].id}`), { headers }),
      ).toBeOK();
      expect((await askForToken(at(replica, '/oauth/token'))).status()).toBe(401);
      expect((await page.request.get(at(replica, credentials), { headers })).status()).toBe(401);
    });
    for (const server of [keyward, replica]) expect(server.log).toContain('"path":"/v1/iam/');
    for (const server of [keyward, replica]) expect(server.log).not.toMatch(/Error|failed/);
  } finally {
    await page.close();
    await Promise.all([replica.stop(), proxy.close()]);
    await keyward.dispose();
  }
});

test('a tab that stays open across an upgrade offers a reload and keeps the form', async ({
  page,
  problems,
  acme: { keyward },
}) => {
  problems.allow(/status of 409|ERR_CONNECTION_REFUSED/);
  await signIn(page, keyward);
  await draftAccount(page, 'Patient tab', 'Whole organization');
  const form = dialog(page, 'New service account');

  await test.step('while the server is away, the form says so', async () => {
    await keyward.stop();
    try {
      await button(page, 'Create account').click();
      await expect(form.getByRole('alert')).toContainText('Keyward did not answer');
    } finally {
      await keyward.start();
    }
  });

  await test.step('the new build does not know the old page’s action', async () => {
    // Each build names its actions afresh, so this is what the old page's request looks like to a new one.
    await page.route(`${keyward.url}/service-accounts`, (route) => {
      const headers = route.request().headers();
      const current = headers['next-action'];
      if (current) headers['next-action'] = current.slice(0, 2).padEnd(current.length, '0');
      return route.continue({ headers });
    });
    await button(page, 'Create account').click();
    await expect(form.getByRole('alert')).toContainText('Keyward was updated');
    await page.unrouteAll();
  });

  await Promise.all([page.waitForEvent('load'), form.getByRole('button', { name: 'Reload' }).click()]);
  await expect(form.getByLabel('Name', { exact: true })).toHaveValue('Patient tab');
  await submit(page, 'New service account', 'Create account');
  await submit(page, 'Issue a secret', 'Cancel');
  await expect(page.getByRole('heading', { level: 1, name: 'Patient tab' })).toBeVisible();
});

test('each page has a policy with a nonce of its own, and is neither framed nor cached', async ({
  request,
  acme: { keyward },
}) => {
  const nonces = new Set();
  for (const path of ['/sign-in', '/sign-in', '/login-link', '/no-such-page']) {
    const reply = await request.get(keyward.url + path);
    const { 'content-security-policy': policy, 'cache-control': caching } = reply.headers();
    expect(policy).toContain("frame-ancestors 'none'");
    expect(caching).toContain('no-store');
    const nonce = /script-src 'nonce-([^']+)'/.exec(policy)?.[1];
    expect(await reply.text()).toContain(`nonce="${nonce}"`);
    nonces.add(nonce);
  }
  expect(nonces.size).toBe(4);
});
