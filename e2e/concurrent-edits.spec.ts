import { expect } from '@playwright/test';
import {
  button,
  createAccount,
  createRole,
  dialog,
  draftAccount,
  draftRoles,
  openPage,
  openTab,
  pick,
  submit,
} from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { ORG, signIn, signInByLink, visit } from '@/test/support/browser/sign-in';

test('of two admins who edit roles from the same start, the second is told and overwrites nothing', async ({
  page: first,
  newPage,
  acme: { keyward },
}) => {
  const savedRoles = async () =>
    (await (await first.request.get(`${keyward.url}/v1/iam/service-accounts/contested`)).json()).roles;
  await signIn(first, keyward);
  await createRole(first, 'queue.consumer');
  await createRole(first, 'queue.producer');
  await createAccount(first, 'Contested', 'Whole organization');
  const second = await newPage();
  await signInByLink(second, await keyward.loginLink(ORG.id, 'second-admin@example.com', '--owner'));
  await visit(second, first.url());

  await draftRoles(first, 'queue.consumer');
  await draftRoles(second, 'queue.producer');
  await submit(first, 'Edit roles', 'Save roles');
  await button(second, 'Save roles').click();

  const editor = dialog(second, 'Edit roles');
  await expect(editor.getByRole('alert')).toBeVisible();
  await expect(editor.getByRole('status').filter({ hasText: 'The account has changed' })).toContainText(
    'queue.consumer',
  );
  expect(await savedRoles()).toEqual(['queue.consumer']);

  await button(second, 'Continue from the new version').click();
  await submit(second, 'Edit roles', 'Save roles');
  expect(await savedRoles()).toEqual(['queue.consumer', 'queue.producer']);
});

test('a large token is warned of on the role and on the account, and a pasted address list is understood', async ({
  page,
  acme: { keyward },
}) => {
  await signIn(page, keyward);
  await openPage(page, 'Roles');
  await button(page, 'New role').click();
  const role = dialog(page, 'New role');
  await role.getByLabel('Slug').fill('reports.all');
  const permissions = Array.from({ length: 200 }, (_, n) => `reports.quarterly.sections.${n}.read`);
  await role.getByLabel('Permissions').fill(permissions.join('\n'));
  await expect(role).toContainText('This role adds about 10 KB');
  await submit(page, 'New role', 'Create role');

  await draftAccount(page, 'Reports', 'Whole organization');
  await pick(page, 'Roles', 'reports.all');
  const form = dialog(page, 'New service account');
  await expect(form).toContainText('A token with these roles is about 11 KB');
  await button(page, 'Expiry, labels and addresses').click();
  await form.getByLabel('Allowed addresses').fill('# Office\n192.0.2.0 255.255.255.0');
  await submit(page, 'New service account', 'Create account');
  await submit(page, 'Issue a secret', 'Cancel');
  await openTab(page, 'Overview');
  await expect(page.getByText('192.0.2.0/24')).toBeVisible();
  await draftRoles(page, 'iam.admin');
  await expect(dialog(page, 'Edit roles')).toContainText('A token with these roles is about 11 KB');
});
