import { expect } from '@playwright/test';
import { button, dialog, openPage, pick, signInAs, submit } from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { visit } from '@/test/support/browser/sign-in';
import { startMailServer } from '@/test/support/mail-server';

test('an owner reviews by keyboard, hands accounts over, exports the evidence and tests mail', async ({
  page,
  startKeyward,
}) => {
  const smtp = await startMailServer();
  const demo = await startKeyward({ command: 'demo', settings: smtp.settings });
  await visit(page, `${demo.url}/sign-in`);
  await signInAs(page, 'Owner');

  await visit(page, `${demo.url}/reviews?queue=all&account=checkout-api`);
  const card = page.getByRole('region', { name: 'Account under review' });
  await card
    .getByRole('button', { name: /^Remove / })
    .first()
    .click();
  await submit(page, 'Remove', 'Remove role');
  await card.getByLabel('Note').fill('Checked with the team');
  await card.getByRole('button', { name: 'Confirm access' }).click();
  for (const [key, tally] of [
    ['s', '1 confirmed, 0 skipped'],
    ['c', '1 confirmed, 1 skipped'],
    ['', '2 confirmed, 1 skipped'],
  ]) {
    await expect(page.getByText(tally)).toBeVisible();
    await expect(card.getByText('Who can act as it')).toBeVisible();
    await expect(card.getByRole('button', { name: 'Confirm access' })).toBeVisible();
    if (key) await page.keyboard.press(key);
  }
  await button(page, 'Export evidence').click();
  const link = dialog(page, 'Export evidence').getByRole('link', { name: 'Download CSV' });
  const evidence = await page.request.get(demo.url + (await link.getAttribute('href')));
  expect(await evidence.text()).toContain('Checked with the team');

  await visit(page, `${demo.url}/members`);
  await page.getByRole('link', { name: 'Sample Former Admin' }).click();
  await button(page, 'Hand over').click();
  await pick(page, 'Member', 'Sample Owner');
  await submit(page, 'Hand over their accounts', 'Hand over');
  await expect(page.getByText('They sponsor no account.')).toBeVisible();
  await openPage(page, 'Service accounts');
  await button(page, 'Mine').click();
  await expect(page.getByRole('row', { name: 'Checkout API' })).toBeHidden();
  await expect(page.getByRole('row', { name: 'Event collector' })).toBeVisible();

  await visit(page, `${demo.url}/mail`);
  await button(page, 'Send me a test').click();
  await expect(page.getByRole('row', { name: /^Test/ })).toContainText('Sent');
  expect(smtp.received.filter(({ subject }) => subject?.startsWith('A test'))).toHaveLength(1);
  await smtp.close();
});

const PAGES = [
  ...[
    '',
    'service-accounts',
    'deleted-accounts',
    'reviews',
    'audit-log',
    'apis',
    'apis/storage',
    'projects',
    'projects/payments',
  ],
  ...[
    'roles',
    'roles/storage.reader',
    'members',

    'groups',
    'policy',
    'sso',
    'signing-keys',
    'webhooks',
    'configuration',
  ],
  ...['overview', 'roles', 'credentials', 'access'].map((tab) => `service-accounts/checkout-api?tab=${tab}`),
];

const CHANGES =
  /^(Add|Apply|Change|Check|Confirm|Create|Delete|Disable|Edit|Enable|Grant|Hand|Invite|Issue|New|Register|Remove|Rename|Replace|Restore|Revoke|Rotate|Save|Send|Share|Snooze|Unlink)\b/;

test('an auditor reads every page, and is offered no change', async ({ page, demo }) => {
  await visit(page, `${demo.url}/sign-in`);
  await signInAs(page, 'Auditor');
  const { id } = await (
    await page.request.get(`${demo.url}/v1/iam/members/project-admin@example.com`)
  ).json();
  for (const path of [...PAGES, `members/${id}`]) {
    await visit(page, `${demo.url}/${path}`);
    await expect(page.getByText('Loading', { exact: true })).toHaveCount(0);
    await expect.soft(page.getByRole('heading', { level: 1 }), path).not.toHaveText(/access|not found/i);
    await expect
      .soft(page.getByRole('main').getByRole('button', { name: CHANGES }), path)
      .toHaveText([], { timeout: 100 });
  }
});
