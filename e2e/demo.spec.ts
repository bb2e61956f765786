import { expect, type Page } from '@playwright/test';
import { expectAccessible } from '@/test/support/browser/accessibility';
import { button, dialog, draftAccount, openPage, signInAs } from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { hydrated, signOut, visit } from '@/test/support/browser/sign-in';

const persona = (page: Page, title: string) => page.getByRole('button', { name: new RegExp(`^${title}`) });

const accountLinks = (page: Page) => page.getByRole('table', { name: 'Service accounts' }).getByRole('link');

test('each persona signs in with one click, and sees what their rights allow', async ({
  page,
  problems,
  demo,
}) => {
  await visit(page, demo.url);
  await expectAccessible(page);

  const all = await test.step('the owner sees every account', async () => {
    await signInAs(page, 'Owner');
    await openPage(page, 'Service accounts');
    await expect(accountLinks(page).first()).toBeVisible();
    const links = await accountLinks(page).evaluateAll((found) =>
      found.map((link) => link.getAttribute('href')),
    );
    expect(links.length).toBeGreaterThan(35);

    await signOut(page);
    return links;
  });

  await test.step('the project admin sees fewer, and cannot grant a role that they lack', async () => {
    await signInAs(page, 'Project admin');
    await openPage(page, 'Service accounts');
    await expect(accountLinks(page).first()).toBeVisible();
    expect(await accountLinks(page).count()).toBeLessThan(all.length);
    await draftAccount(page, 'Refund worker', 'Payments');
    await dialog(page, 'New service account').getByRole('combobox', { name: 'Roles' }).click();
    await expect(page.getByRole('option', { name: 'db.admin' })).toBeDisabled();
    await expect(page.getByRole('option', { name: 'db.admin' })).toContainText('You do not have this role');
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await button(page, 'Cancel').click();
    await button(page, 'Switch persona').click();
    await expect(page).toHaveURL(/\/sign-in/);
    await hydrated(page);
  });

  await test.step('to the non-admin, a hidden account is like one that never existed', async () => {
    await signInAs(page, 'Non-admin');
    await expect(page.getByText('The accounts that have been shared with you.')).toBeVisible();
    await expect(page.getByRole('link', { name: 'Sample Owner' })).toHaveAttribute(
      'href',
      'mailto:owner@example.com',
    );
    await expect(accountLinks(page)).toHaveText(['Image resizer', 'Web frontend']);
    await expectAccessible(page);
    await expect(button(page, 'New service account')).toBeHidden();
    const shared = await accountLinks(page).evaluateAll((found) =>
      found.map((link) => link.getAttribute('href')),
    );
    problems.allow(/status of 404/);
    const answers = [];
    for (const path of [all.find((link) => !shared.includes(link)), '/service-accounts/never-existed']) {
      const reply = await visit(page, demo.url + path);
      answers.push([reply?.status(), await page.getByRole('main').innerText()]);
    }
    expect(answers[0]).toEqual(answers[1]);
    expect(answers[0][0]).toBe(404);
  });
});

test('outside the demo there are no personas', async ({ page, demo, acme: { keyward } }) => {
  await visit(page, demo.url);
  const [request] = await Promise.all([
    page.waitForRequest((sent) => sent.method() === 'POST'),
    signInAs(page, 'Owner'),
  ]);
  await page.goto('about:blank');
  await page.context().clearCookies();

  await visit(page, `${keyward.url}/sign-in`);
  await expect(persona(page, 'Owner')).toBeHidden();

  // A demo tab left open while `keyward start` takes over the port would send this.
  const { 'next-action': action, 'content-type': type } = request.headers();
  const reply = await page.request.post(`${keyward.url}/sign-in`, {
    headers: { 'next-action': action, 'content-type': type, origin: keyward.url },
    data: request.postData(),
  });
  expect(await reply.text()).toContain('Persona not found');
  expect(await page.context().cookies()).toEqual([]);
});
