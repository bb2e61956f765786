import { expect, type Page } from '@playwright/test';
import {
  button,
  createAccount,
  dialog,
  issueSecret,
  openPage,
  openTab,
  signInAs,
  submit,
} from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { hydrated, visit } from '@/test/support/browser/sign-in';
import { browserContents } from '@/test/support/browser/traffic';
import type { Keyward } from '@/test/support/keyward';

const region = (page: Page, name: string) => page.getByRole('region', { name });
const findings = (page: Page) => page.getByRole('list', { name: 'Findings' }).getByRole('listitem');

async function enter(page: Page, keyward: Keyward, persona = 'Owner') {
  await visit(page, keyward.url);
  await signInAs(page, persona);
}

/** Takes the secret from the dialog that shows it, and closes that. */
async function takeSecret(page: Page) {
  const secret = await page.getByRole('group', { name: 'Client secret' }).innerText();
  await button(page, 'Copy secret').click();
  await submit(page, 'Save your secret', 'Done');
  return secret;
}

/** Makes an account with one secret. `ask` requests a token, and gives the status of the answer. */
async function createClient(page: Page, keyward: Keyward, name: string) {
  await createAccount(page, name, 'Payments');
  const read = async (path: string) => (await page.request.get(`${keyward.url}/v1/iam${path}`)).json();
  const { clientId } = await read(new URL(page.url()).pathname);
  const { organization } = await read('/me');
  await issueSecret(page, 'first');
  const ask = async (secret: string) => {
    const body = new URLSearchParams({
      grant_type: 'client_credentials',
      client_id: clientId,
      client_secret: secret,
    });
    return (await fetch(organization.tokenEndpoint, { method: 'POST', body })).status;
  };
  return { secret: await takeSecret(page), ask };
}

test('the overview charts the demo, and its findings are filtered, snoozed and settled', async ({
  page,
  startKeyward,
}) => {
  const keyward = await startKeyward({ command: 'demo' });
  await enter(page, keyward);
  const filter = (name: string, value: string) => page.getByLabel(`Filter by ${name}`).selectOption(value);

  await test.step('each chart is drawn, and has its numbers as a table', async () => {
    await expect(page.getByRole('heading', { level: 1, name: 'Overview' })).toBeVisible();
    for (const name of ['Tokens issued', 'Refusals', 'Credentials by time to expiry'])
      await expect(region(page, name).locator('.recharts-bar path').first()).toBeAttached();
    await page.getByLabel('Period').selectOption('7');
    await expect(
      page.getByRole('table', { name: 'Tokens issued by day' }).getByRole('rowheader'),
    ).toHaveCount(7);
  });

  await test.step('the list has pages, and its filters outlast a reload', async () => {
    await expect(findings(page).first()).toContainText('Critical');
    await button(page, 'Next').click();
    await expect(findings(page).last()).toContainText(/^(Medium|Low)/);
    await region(page, 'Findings by severity').getByRole('button', { name: 'High' }).click();
    await filter('kind', 'issuer_departed');
    await expect(page).toHaveURL(/issuer_departed/);
    await visit(page, page.url());
    await expect(page.getByLabel('Filter by severity')).toHaveValue('high');
    await expect(findings(page)).toHaveText([/Event collector.*Sample Former Admin issued/]);
  });

  await test.step('a snooze needs a reason, and can be ended', async () => {
    await page.getByRole('button', { name: /^Snooze:/ }).click();
    await button(page, 'Snooze').click();
    await expect(page.getByLabel('Reason')).toHaveAttribute('aria-invalid', 'true');
    await page.getByLabel('Reason').fill('Moves to federation <soon>');
    await submit(page, 'Snooze this finding', 'Snooze');
    await expect(page.getByText('No findings match')).toBeVisible();
    await filter('state', 'true');
    await expect(findings(page)).toHaveText([
      /Snoozed by Sample Owner, returns in 30 days: Moves to federation <soon>/,
    ]);
    await page.getByRole('button', { name: /^Unsnooze:/ }).click();
    await expect(page.getByText('No findings match')).toBeVisible();
  });

  await test.step('an expiring secret is rotated, with an overlap that stops at its own expiry', async () => {
    await visit(page, `${keyward.url}/?kind=credential_expiring`);
    await page.getByRole('link', { name: 'Rotate: Invoice renderer' }).click();
    await page.getByLabel('Overlap').selectOption('30 days');
    await expect(dialog(page, 'Rotate')).toContainText('That is its own expiry');
    await button(page, 'Rotate secret').click();
    await takeSecret(page);
    await expect(region(page, 'Rotation of')).toContainText('The new secret has not been used yet');
    await expect(page).not.toHaveURL(/open=/);
    await openPage(page, 'Overview');
    await filter('kind', 'credential_expiring');
    await expect(findings(page).filter({ hasText: 'Search indexer' })).toBeVisible();
    await expect(findings(page).filter({ hasText: 'Invoice renderer' })).toBeHidden();
  });

  await test.step('an account’s own findings are settled on its page', async () => {
    await visit(page, `${keyward.url}/service-accounts/survey-mailer`);
    await button(page, 'Revoke: Credential unused').click();
    await submit(page, 'Revoke', 'Revoke credential');
    await openTab(page, 'Overview');
    await button(page, 'Disable: Account unused').click();
    await submit(page, 'Disable', 'Disable account');
    await expect(region(page, 'Needs attention')).toBeHidden();
  });

  await test.step('a secret that has gone quiet is revoked from its rotation', async () => {
    await visit(page, `${keyward.url}/service-accounts/checkout-api?tab=credentials`);
    await expect(region(page, 'Rotation of')).toContainText('The old secret is no longer in use');
    await button(page, 'Revoke old secret').click();
    await submit(page, 'Revoke', 'Revoke credential');
    await expect(region(page, 'Rotation of')).toBeHidden();
  });
});

test('use moves to a rotated secret, and the page says why the old one then fails', async ({
  page,
  demo,
}) => {
  await enter(page, demo);
  const { secret: old, ask } = await createClient(page, demo, 'Rotating client');
  await button(page, 'Rotate first').click();
  await page.getByLabel('Overlap').selectOption('1 hour');
  await button(page, 'Rotate secret').click();
  const successor = await takeSecret(page);
  const rotation = region(page, 'Rotation of');
  await expect(rotation).toContainText('The old secret ends in 1 hour');

  expect([await ask(old), await ask(successor), await ask(successor)]).toEqual([200, 200, 200]);
  await expect(rotation).toContainText('Both secrets are in use');
  await expect(rotation.getByRole('row').last().getByRole('cell')).toHaveText(['1', '2']);

  await page.getByRole('row', { name: 'Rotating out' }).getByRole('button', { name: 'Revoke' }).click();
  await submit(page, 'Revoke', 'Revoke credential');
  await openTab(page, 'Activity');
  await expect(page.getByText('No recent refusals')).toBeVisible();
  expect([await ask(old), await ask(old)]).toEqual([401, 401]);
  await expect(page.getByRole('row', { name: 'Credential revoked' }).getByRole('cell')).toHaveText([
    /revoked/,
    'first',
    /127\.0\.0\.1|::1/,
    'just now',
    '2',
  ]);
  await expect(region(page, 'Tokens issued')).toContainText('3 in 30 days');
});

test('a leaked secret is found and revoked in one step, and is kept nowhere', async ({ page, demo }) => {
  await enter(page, demo, 'Project admin');
  const { secret, ask } = await createClient(page, demo, 'Careless client');
  const urls: string[] = [];
  page.on('request', (request) => urls.push(request.url()));
  await openPage(page, 'Leak response');
  const field = page.getByLabel('Secret, or its last four characters');
  const match = page.getByRole('row', { name: 'Careless client' });
  async function find(text: string) {
    await field.fill(text);
    await button(page, 'Find').click();
  }

  await find('no secret');
  await expect(field).toHaveAccessibleDescription(/Must be a whole secret/);
  await find(secret.slice(-4));
  await expect(region(page, 'Secrets that end this way')).toContainText('Careless client');
  await find(secret);
  await expect(region(page, 'Exact match')).toBeVisible();
  expect(await ask(secret)).toBe(200);
  await match.getByRole('button', { name: 'Revoke as leaked' }).click();
  await expect(match).toContainText('Leaked, revoked');
  expect(await ask(secret)).toBe(401);

  await match.getByRole('link', { name: 'Issue a replacement' }).click();
  await submit(page, 'Issue a secret', 'Cancel');
  await expect(page.getByRole('row', { name: 'first' })).toContainText('Leaked, revoked');
  await openTab(page, 'Overview');
  await expect(findings(page)).toHaveText([/Critical.*Secret leaked/]);
  expect([urls, await browserContents(page), demo.log].join()).not.toContain(secret);
});

test('removing a member leads to the secrets that they saw', async ({ page, startKeyward }) => {
  const keyward = await startKeyward({ command: 'demo' });
  await enter(page, keyward, 'Project admin');
  const rotated = await createClient(page, keyward, 'Kept client');
  const revoked = await createClient(page, keyward, 'Dropped client');
  await button(page, 'Switch persona').click();
  await expect(page).toHaveURL(/\/sign-in/);
  await enter(page, keyward);

  await openPage(page, 'Members');
  await page.getByRole('link', { name: 'Sample Project Admin' }).click();
  await button(page, 'Remove').click();
  await expect(dialog(page, 'Remove')).toContainText('Secrets that they saw keep working');
  await submit(page, 'Remove Sample Project Admin?', 'Remove member');
  await expect(page).toHaveURL(/\/secrets$/);
  expect([await rotated.ask(rotated.secret), await revoked.ask(revoked.secret)]).toEqual([200, 200]);

  await button(page, 'Rotate first of Kept client').click();
  await page.getByLabel('Overlap').selectOption('None');
  await button(page, 'Rotate secret').click();
  const successor = await takeSecret(page);
  expect([await rotated.ask(rotated.secret), await rotated.ask(successor)]).toEqual([401, 200]);

  await openPage(page, 'Members');
  await region(page, 'Off-boarding').getByRole('link', { name: 'Sample Project Admin' }).click();
  await button(page, 'Revoke first of Dropped client').click();
  await submit(page, 'Revoke', 'Revoke credential');
  await expect(
    region(page, 'Secrets they have seen').getByRole('row', { name: /(Kept|Dropped) client/ }),
  ).toHaveCount(0);
  expect(await revoked.ask(revoked.secret)).toBe(401);
});

test('a deleted account is restored, under a new id when its own is taken', async ({ page, demo }) => {
  await enter(page, demo);
  await createClient(page, demo, 'Mailer');
  await button(page, 'Delete').click();
  await expect(dialog(page, 'Delete')).toContainText('restored for 30 days');
  await page.getByLabel('to confirm').fill('mailer');
  await submit(page, 'Delete', 'Delete account');
  await createAccount(page, 'Mailer', 'Storefront');

  await openPage(page, 'Service accounts');
  await page.getByRole('link', { name: 'Recently deleted' }).click();
  await button(page, 'Restore Mailer').click();
  await button(page, 'Restore account').click();
  const id = dialog(page, 'Restore').getByLabel('ID');
  await expect(id).toHaveAccessibleDescription(/already exists/);
  await id.fill('first-mailer');
  await submit(page, 'Restore', 'Restore account');
  await expect(page).toHaveURL(/first-mailer$/);
  await hydrated(page);
  await expect(page.getByText('This account is disabled')).toBeVisible();
  await expect(page.getByText('This account has no active credential')).toBeVisible();
  await expect(region(page, 'Details')).toContainText('Payments');
});
