import { expect, type Page } from '@playwright/test';
import { button, dialog, issueSecret, openPage, signInAs, submit } from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { visit } from '@/test/support/browser/sign-in';
import type { Keyward } from '@/test/support/keyward';

async function enter(page: Page, demo: Keyward, persona: string) {
  await visit(page, `${demo.url}/sign-in`);
  await signInAs(page, persona);
  return (path: string) => visit(page, demo.url + path);
}

const back = (page: Page) => page.evaluate(() => history.back());

test('Back, Escape and a link ask before a secret or an edit is lost', async ({ page, startKeyward }) => {
  await enter(page, await startKeyward({ command: 'demo' }), 'Owner');
  await openPage(page, 'Service accounts');
  await page.getByRole('link', { name: 'Checkout API' }).click();
  const secret = await issueSecret(page, 'new');
  const url = page.url();
  for (let n = 0; n < 3; n++) {
    await back(page);
    await submit(page, 'Close without saving the secret', 'Go back');
  }
  await expect(page.getByRole('group', { name: 'Client secret' })).toHaveText(secret);
  expect(page.url()).toBe(url);
  await page.keyboard.press('Escape');
  await submit(page, 'Close without saving the secret', 'Close anyway');

  await button(page, 'Add federation rule').click();
  await page.getByLabel('Repository', { exact: true }).fill('https://github.com/acme/shop');
  await page.keyboard.press('Escape');
  await submit(page, 'Close without saving', 'Keep editing');
  for (const [label, value] of Object.entries({
    'Owner ID': '1',
    'Repository ID': '2',
    'Branch name': 'refs/heads/main',
  }))
    await page.getByLabel(label).fill(value);
  await expect(page.getByText('repo:acme@1/shop@2:ref:refs/heads/main')).toBeVisible();
  await submit(page, 'Add a federation rule', 'Cancel');

  await openPage(page, 'Policy');
  await page.getByLabel('Longest credential lifetime, in days').fill('30');
  await expect(page.getByText('also lowers the default lifetime to 30 days')).toBeVisible();
  const asked: string[] = [];
  page.on('dialog', (question) => {
    asked.push(question.type());
    void question.dismiss();
  });
  await page.getByRole('link', { name: 'Audit log' }).click();
  await back(page);
  await expect.poll(() => asked).toEqual(['confirm', 'confirm']);
  await button(page, 'Save policy').click();
  await expect(page.getByLabel('Default credential lifetime, in days')).toHaveValue('30');
  await openPage(page, 'Audit log');
  expect(asked).toHaveLength(2);
});

test('the reason comes before the form, and what is gone can still be found', async ({
  page,
  startKeyward,
}) => {
  const open = await enter(page, await startKeyward({ command: 'demo' }), 'Owner');
  await open('/roles/storage.reader');
  await button(page, 'Delete').click();
  await expect(dialog(page, 'Delete storage.reader')).toContainText('You cannot do this yet');
  await expect(button(page, 'Delete role')).toBeHidden();
  await open('/groups');
  await expect(page.getByRole('link', { name: 'Connect single sign-on' })).toBeVisible();
  await expect(button(page, 'Grant roles')).toBeHidden();

  await open('/service-accounts/refund-worker');
  const secret = await issueSecret(page, 'doomed');
  await open('/leaks');
  await page.getByLabel('last four characters').fill(secret.slice(-4));
  await button(page, 'Find').click();
  await button(page, 'Revoke as leaked: Refund worker').click();
  await expect(dialog(page, 'the one that leaked')).toContainText('can be chance');

  await open('/policy');
  await page.getByLabel('Allow new client secrets').uncheck();
  await button(page, 'Save policy').click();
  await expect(page.getByText('Policy saved')).toBeVisible();
  await open('/service-accounts/refund-worker?tab=credentials&open=issue');
  await dialog(page, 'You cannot issue a secret').getByRole('button', { name: 'Add public key' }).click();
  await submit(page, 'Add a public key', 'Cancel');
  await button(page, 'Rename doomed').click();
  await dialog(page, 'Rename').getByLabel('Name').fill('renamed');
  await submit(page, 'Rename', 'Save');
  await expect(page.getByRole('row', { name: 'renamed' })).toBeVisible();

  await button(page, 'Delete').first().click();
  await page.getByLabel('to confirm').fill('refund-worker');
  await submit(page, 'Delete', 'Delete account');
  await open('/leaks');
  await page.getByLabel('last four characters').fill(secret);
  await button(page, 'Find').click();
  await expect(page.getByText('the deleted account “Refund worker”')).toBeVisible();

  await open('/audit-log');
  for (const [label, typed, name] of [
    ['By', 'former', 'Sample Former Admin'],
    ['About', 'refund', 'refund-worker'],
  ]) {
    await page.getByRole('combobox', { name: label, exact: true }).click();
    await page.keyboard.type(typed);
    await page
      .getByRole('group', { name: /^(Removed|Deleted)/ })
      .getByRole('option', { name })
      .click();
    await expect(page.getByRole('list', { name: 'Operations' }).getByRole('listitem').first()).toContainText(
      name,
    );
    if (label === 'By') await button(page, 'Clear filters').click();
  }
  await page.getByLabel('Period').selectOption('Last hour');
  await expect(page.getByRole('link', { name: 'Open the account' })).toHaveCount(3);
  await page.getByRole('link', { name: 'Open the account' }).first().click();
  await button(page, 'Restore').click();
  await submit(page, 'Restore', 'Restore account');
  await expect(page.getByText('This account is disabled')).toBeVisible();
});

test('the palette finds things and actions, and every group of the sidebar fits a laptop', async ({
  page,
  demo,
}) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await enter(page, demo, 'Owner');
  for (const name of ['Projects', 'Policy', 'Token inspector']) {
    await openPage(page, name);
    expect(
      await page
        .getByRole('navigation', { name: 'Main' })
        .evaluate((nav) => nav.scrollHeight - nav.clientHeight),
    ).toBe(0);
  }
  const found = {
    APIs: 'Ledger',
    Roles: 'db.admin',
    Projects: 'Storefront',
    Members: 'Sample Developer',
    Actions: 'New role',
  };
  for (const [group, name] of Object.entries(found)) {
    await button(page, 'Go to').click();
    await page.keyboard.type(name);
    await page.getByRole('group', { name: group }).getByRole('option', { name }).click();
    await expect(page.getByRole('heading', { name }).first()).toBeVisible();
  }
});

test.describe('in German, in Auckland', () => {
  test.use({ locale: 'de-DE', timezoneId: 'Pacific/Auckland' });

  test("a finding gives its credential's date in that zone and locale", async ({ page, demo }) => {
    await enter(page, demo, 'Owner');
    const read = async (path: string) => (await page.request.get(`${demo.url}/v1/iam${path}`)).json();
    const [{ serviceAccountUid: uid, credentialId }] = (await read('/findings?kind=credential_expiring'))
      .findings;
    const { expiresAt } = await read(`/service-accounts/${uid}/credentials/${credentialId}`);
    const date = new Date(expiresAt).toLocaleDateString('de-DE', {
      dateStyle: 'medium',
      timeZone: 'Pacific/Auckland',
    });
    const finding = page.getByRole('listitem').filter({ hasText: `, on ${date}.` });
    await finding.first().getByRole('button', { name: 'Snooze' }).click();
    await expect(page.getByRole('dialog')).toContainText(`, on ${date}.`);
  });
});

test('a revocation opens with nothing over its secret, and does not understate how long tokens last', async ({
  page,
  demo,
}) => {
  await enter(page, demo, 'Owner');
  await visit(page, `${demo.url}/service-accounts/checkout-api?tab=credentials`);
  await page.getByRole('button', { name: 'Revoke production' }).first().click();
  const asking = page.getByRole('alertdialog');
  await expect(asking).toBeFocused();
  await expect(asking).toContainText('A token lasts 15 minutes, unless its API sets another lifetime.');
  await page.keyboard.press('Escape');
  await expect(asking).toBeHidden();
});
