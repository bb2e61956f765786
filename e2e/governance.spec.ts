import { readFile } from 'node:fs/promises';
import { expect, type Page } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { button, dialog, openPage, openTab, pick, signInAs, submit } from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { signOut, visit } from '@/test/support/browser/sign-in';
import { runSql } from '@/test/support/raw-sql';

async function downloaded(page: Page, role: 'link' | 'menuitem', name: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole(role, { name }).click()]);
  return parse<Record<string, string>>(await readFile(await file.path()), { bom: true, columns: true });
}

test('bulk work, project roles, policy and the audit log', async ({ page, startKeyward }) => {
  const keyward = await startKeyward({ command: 'demo' });
  await visit(page, keyward.url);
  await signInAs(page, 'Project admin');

  await test.step('a bulk change gives a result for each account', async () => {
    await openPage(page, 'Service accounts');
    await page.getByLabel('Select all on this page').check();
    await button(page, 'Disable').click();
    await page.getByRole('button', { name: /^Disable \d+ accounts/ }).click();
    await submit(page, 'Disable', 'Done');
    await expect(page.getByRole('row', { name: 'Checkout API' })).toContainText('Disabled');

    for (const name of ['Checkout API', 'Ledger migrator']) await page.getByLabel(`Select ${name}`).check();
    await button(page, 'Enable').click();
    await button(page, 'Enable 2 accounts').click();
    await expect(dialog(page, 'Enable').getByRole('listitem')).toHaveText([
      /Enabled$/,
      /You lack db\.admin\.Not done$/,
    ]);
    await submit(page, 'Enable', 'Done');
    await expect(page.getByRole('group', { name: 'Selection' })).toContainText('1 selected');
  });

  await test.step('the inventory holds what the list does', async () => {
    await page.getByLabel('Filter by status').selectOption('active');
    await expect(page).toHaveURL(/status=active/);
    expect(await downloaded(page, 'link', 'Export CSV')).toMatchObject([
      { id: 'checkout-api', scopeId: 'payments' },
    ]);
  });

  await test.step('a project’s admin takes an organization account’s roles away', async () => {
    await visit(page, `${keyward.url}/projects/payments`);
    await button(page, 'Remove the roles of Nightly backups').click();
    await submit(page, 'Remove the roles', 'Remove roles');
    await expect(page.getByRole('main')).not.toContainText('Nightly backups');
    await signOut(page);
    await signInAs(page, 'Owner');
  });

  await test.step('the palette leads to an account, which is given roles in a project', async () => {
    await page.keyboard.press('Control+k');
    await dialog(page, 'Go to').getByRole('combobox').fill('nightly back');
    await page.keyboard.press('Enter');
    await openTab(page, 'Roles');
    await button(page, 'Add project roles').click();
    await pick(page, 'Project', 'Storefront');
    await pick(page, 'Roles', 'queue.consumer');
    await submit(page, 'Roles in a project', 'Save roles');
    await expect(page.getByRole('row', { name: 'Storefront' })).toContainText(
      /queue\.consumer.*db\.reader.*queue\.subscriptions\.consume/,
    );
  });

  await test.step('a role in use is not deleted, and the refusal names its holders', async () => {
    await visit(page, `${keyward.url}/roles/billing.viewer`);
    await expect(page.getByRole('table', { name: 'Who has it' })).toContainText('cost-reporter');
    await button(page, 'Delete').click();
    await expect(dialog(page, 'Delete')).toContainText('service account cost-reporter');
    await submit(page, 'Delete', 'Cancel');
  });

  await test.step('tightening the policy shows what falls outside before it is saved', async () => {
    await openPage(page, 'Policy');
    await page.getByLabel('Allow new organization accounts').uncheck();
    await expect(page.getByRole('region', { name: 'What this policy would not allow' })).toContainText(
      'Terraform',
    );
    await button(page, 'Save policy').click();
    await expect(page.getByRole('region', { name: 'What this policy does not allow' })).toContainText(
      'Terraform',
    );
  });

  await test.step('the log shows the refusal, and exports what is filtered', async () => {
    await openPage(page, 'Audit log');
    await page.getByLabel('Outcome').selectOption('refused');
    const entries = page.getByRole('list', { name: 'Operations' }).getByRole('listitem');
    await expect(entries).toHaveText([/^Sample Project Admin tried to enable the account ledger-migrator/]);
    await button(page, 'Export').click();
    expect(await downloaded(page, 'menuitem', 'CSV')).toMatchObject([
      { action: 'account.enable', outcome: 'refused' },
    ]);
  });

  await test.step('the button and the command both find an edited entry', async () => {
    await button(page, 'Verify chain').click();
    await button(page, 'Verify').click();
    await expect(dialog(page, 'Verify')).toContainText('The chain is intact');
    expect(await keyward.run('audit', 'verify', '--org', 'sample')).toMatch(/intact.*\n\d+:[0-9a-f]{64}\n$/);
    await runSql(keyward.settings, "update operations set actor_name = 'Someone else' where sequence = 7");
    await button(page, 'Verify').click();
    await expect(dialog(page, 'Verify')).toContainText('Entry 7 was edited');
    await expect(keyward.run('audit', 'verify', '--org', 'sample')).rejects.toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Entry 7 was edited'),
    });
  });
});
