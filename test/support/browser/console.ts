import { expect, type Page } from '@playwright/test';
import { expectSignedIn, hydrated } from './sign-in';

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

/** The open dialog, whether it asks for input or for a confirmation. */
export const dialog = (page: Page, name: string) =>
  page.getByRole('dialog', { name }).or(page.getByRole('alertdialog', { name }));

export async function openPage(page: Page, name: string) {
  const navigation = page.getByRole('navigation', { name: 'Main' });
  const link = page.getByRole('link', { name, includeHidden: true });
  await navigation.waitFor();
  const folded = navigation.locator('details:not([open])').filter({ has: link });
  if ((await folded.count()) > 0) await folded.locator('summary').click();
  await navigation.locator(link).click();
  await expect(page.getByRole('heading', { level: 1, name })).toBeVisible();
  await hydrated(page);
}

export async function openTab(page: Page, name: string) {
  await page.getByRole('tab', { name }).click();
  await expect(page.getByRole('tabpanel', { name })).toBeVisible();
}

/** Presses a dialog's main button, and waits for the dialog to go. */
export async function submit(page: Page, title: string, label: string) {
  const open = dialog(page, title);
  await open.getByRole('button', { name: label, exact: true }).click();
  await expect(open).toBeHidden();
}

/** Opens a picker and chooses from it. */
export async function pick(page: Page, label: string, ...options: string[]) {
  await page.getByRole('combobox', { name: label, exact: true }).click();
  for (const name of options) await page.getByRole('listbox').getByRole('option', { name }).first().click();
  // Only the picker of several roles stays open.
  if (label === 'Roles') await page.keyboard.press('Escape');
  await expect(page.getByRole('listbox')).toBeHidden();
}

export async function signInAs(page: Page, persona: string) {
  await page.getByRole('button', { name: new RegExp(`^${persona}`) }).click();
  await expectSignedIn(page);
}

export async function createProject(page: Page, name: string) {
  await openPage(page, 'Projects');
  await button(page, 'New project').click();
  await dialog(page, 'New project').getByLabel('Name').fill(name);
  await submit(page, 'New project', 'Create project');
  await expect(page.getByRole('row', { name })).toBeVisible();
}

export async function createRole(page: Page, slug: string, permission = '') {
  await openPage(page, 'Roles');
  await button(page, 'New role').click();
  await dialog(page, 'New role').getByLabel('Slug').fill(slug);
  await dialog(page, 'New role').getByLabel('Permissions').fill(permission);
  await submit(page, 'New role', 'Create role');
  await expect(page.getByRole('row', { name: slug })).toBeVisible();
}

/** Opens the form for a new account and fills it in, but does not send it. */
export async function draftAccount(page: Page, name: string, scope: string) {
  await openPage(page, 'Service accounts');
  await button(page, 'New service account').click();
  const form = dialog(page, 'New service account');
  await form.getByLabel('Name', { exact: true }).fill(name);
  await pick(page, 'Scope', scope);
}

export async function createAccount(page: Page, name: string, scope: string) {
  await draftAccount(page, name, scope);
  await submit(page, 'New service account', 'Create account');
  await submit(page, 'Issue a secret', 'Cancel');
  await expect(page.getByRole('heading', { level: 1, name })).toBeVisible();
}

/** Opens an account's role editor, and adds or removes each of the roles without saving. */
export async function draftRoles(page: Page, ...slugs: string[]) {
  await openTab(page, 'Roles');
  await button(page, 'Edit roles').click();
  await pick(page, 'Roles', ...slugs);
}

/** On an account's page. Leaves the dialog that shows the secret open. */
export async function issueSecret(page: Page, name: string) {
  await openTab(page, 'Credentials');
  await button(page, 'Issue secret').click();
  const form = dialog(page, 'Issue a secret');
  await form.getByLabel('Name').fill(name);
  await form.getByRole('button', { name: 'Issue secret' }).click();
  return page.getByRole('group', { name: 'Client secret' }).innerText();
}
