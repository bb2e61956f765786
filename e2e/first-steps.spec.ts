import { expect } from '@playwright/test';
import { expectAccessible } from '@/test/support/browser/accessibility';
import { button, dialog, openPage, pick, submit } from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { signInByLink } from '@/test/support/browser/sign-in';

test('a new owner follows the checklist from nothing to the first call', async ({
  page,
  request,
  startKeyward,
}) => {
  const keyward = await startKeyward();
  await keyward.run('bootstrap', '--org', 'acme');
  const printed = await keyward.run('login-link', '--org', 'acme', '--email', 'you@example.com', '--owner');
  await signInByLink(page, /http\S+/.exec(printed)?.[0] ?? '');
  const steps = page.getByRole('list', { name: 'First steps' });
  const save = (name: string) =>
    process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/first-${name}.png` });
  await expect(page.getByText('0 of 5 done')).toBeVisible();
  await expect(steps).toContainText('you cannot sign in again');
  await expect(page.getByText('Findings by severity')).toBeHidden();
  await expectAccessible(page);
  await save('steps');

  await steps.getByRole('link', { name: 'Register' }).click();
  await dialog(page, 'Register an API').getByLabel('Name').fill('Orders');
  await page.getByLabel('Audience').fill('https://orders.example.com');
  await page.getByRole('combobox', { name: 'Roles' }).click();
  await expect(page.getByRole('group', { name: 'Built in' }).getByRole('option')).toHaveCount(3);
  await save('roles');
  await button(page, 'New role').click();
  await page.getByLabel('Slug').fill('orders.reader');
  await submit(page, 'New role', 'Create role');
  await submit(page, 'Register an API', 'Register');

  await openPage(page, 'Overview');
  await steps.getByRole('link', { name: 'Create' }).click();
  const form = dialog(page, 'New service account');
  await expect(form.getByRole('combobox', { name: 'Scope' })).toHaveText('Whole organization');
  await form.getByLabel('Name', { exact: true }).fill('Größen Prüfer');
  await form.getByRole('combobox', { name: 'Scope' }).click();
  await button(page, 'New project').click();
  await dialog(page, 'New project').getByLabel('Name').fill('Shop');
  await submit(page, 'New project', 'Create project');
  await expect(form.getByRole('combobox', { name: 'Scope' })).toHaveText('Shop');
  await pick(page, 'Roles', 'orders.reader');
  await submit(page, 'New service account', 'Create account');
  await dialog(page, 'Issue a secret').getByRole('button', { name: 'Issue secret' }).click();
  const client_secret = await page.getByRole('group', { name: 'Client secret' }).innerText();
  await expect(page.getByText('Waiting for the first token')).toBeVisible();

  const client = { client_id: 'grossen-prufer@acme.iam', client_secret };
  const reply = await request.post(`${keyward.url}/oauth/token`, {
    form: { ...client, grant_type: 'client_credentials', resource: 'https://orders.example.com' },
  });
  await expect(page.getByText('the first token was issued')).toBeVisible();
  await save('token');
  await button(page, 'Done').click();
  await submit(page, 'Close without saving', 'Close anyway');

  await openPage(page, 'Overview');
  await expect(page.getByText('3 of 5 done')).toBeVisible();
  const headers = { authorization: `Bearer ${(await reply.json()).access_token}` };
  expect((await request.get(`${keyward.url}/orgs/acme/apis/orders/check`, { headers })).status()).toBe(200);
  await expect(page.getByText('4 of 5 done')).toBeVisible();
});
