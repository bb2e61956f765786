import { expect } from '@playwright/test';
import { expectAccessible } from '@/test/support/browser/accessibility';
import {
  button,
  createAccount,
  createProject,
  dialog,
  openPage,
  openTab,
  pick,
  submit,
} from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import {
  alerts,
  attemptSignIn,
  OWNER,
  setUpOrganization,
  signIn,
  visit,
} from '@/test/support/browser/sign-in';

test('an owner connects a provider, admits people, removes one, and changes provider', async ({
  page,
  newPage,
  problems,
  startKeyward,
  startProvider,
}) => {
  const keyward = await startKeyward();
  const [first, second] = [await startProvider(keyward), await startProvider(keyward)];
  const invited = { email: 'invited@example.com', email_verified: true, name: 'Sample Invitee' };
  first.people.set('invited', invited);
  first.people.set('grouped', { email: 'grouped@example.com', name: 'Sample Operator', groups: ['/ops'] });
  second.people.set('another-subject', invited);
  const [invitee, operator] = [await newPage(), await newPage()];
  await setUpOrganization(page, keyward);

  async function fillProvider({ issuer, clientId, clientSecret }: typeof first) {
    await page.getByLabel('Issuer URL').fill(issuer);
    await page.getByLabel('Client ID').fill(clientId);
    await page.getByLabel('Client secret').fill(clientSecret);
  }

  await test.step('the check explains a wrong secret, and saving refuses it', async () => {
    await openPage(page, 'Single sign-on');
    await fillProvider({ ...first, clientSecret: 'mistyped' });
    await button(page, 'Check').click();
    await expect(page.getByRole('list', { name: 'Checks' })).toContainText(
      'Failed: The provider refuses this client',
    );
    await expectAccessible(page);
    await button(page, 'Save').click();
    await expect(page.getByLabel('Client secret')).toHaveAccessibleDescription(/refuses this client/);
    await fillProvider(first);
    await button(page, 'Save').click();
    await expect(page.getByText('Connected', { exact: true })).toBeVisible();
    await button(page, 'Disconnect').click();
    await expectAccessible(page);
    await submit(page, 'Disconnect', 'Cancel');
  });

  await test.step('an invited non-admin is told whom to ask, and sees what is shared', async () => {
    await openPage(page, 'Members');
    await button(page, 'Invite member').click();
    await dialog(page, 'Invite').getByLabel('Email').fill(invited.email);
    await submit(page, 'Invite a member', 'Invite');
    await signIn(invitee, keyward, 'invited');
    await expect(invitee.getByRole('main')).toContainText(`ask ${OWNER.email}`);
    await expect(invitee.getByRole('main')).toContainText('Nothing is shared with you yet');

    await createProject(page, 'Archive');
    await createAccount(page, 'Indexer', 'Archive');
    await openTab(page, 'Access');
    await button(page, 'Share').click();
    await pick(page, 'Member', invited.name);
    await submit(page, 'Share this account', 'Share');
    await invitee.reload();
    await expect(invitee.getByRole('link', { name: 'Indexer' })).toBeVisible();
    await visit(invitee, `${keyward.url}/members`);
    await expect(invitee.getByRole('heading', { name: 'This page is for owners' })).toBeVisible();
    await expectAccessible(invitee);
  });

  await test.step('a bound group admits someone with no invitation', async () => {
    await openPage(page, 'Groups');
    await button(page, 'Grant roles').click();
    await dialog(page, 'Grant roles').getByLabel('Group').fill('/ops');
    await pick(page, 'Scope', 'Archive');
    await pick(page, 'Roles', 'iam.admin');
    await submit(page, 'Grant roles', 'Save roles');
    await signIn(operator, keyward, 'grouped');
    await createAccount(operator, 'Made by the operator', 'Archive');
  });

  await test.step('with an email that nobody verified, they are marked', async () => {
    await openPage(page, 'Members');
    await expect(page.getByRole('row', { name: 'Sample Operator' })).toContainText('Unverified email');
    await openPage(page, 'Service accounts');
    await page.getByRole('link', { name: 'Indexer' }).click();
    await openTab(page, 'Access');
    await button(page, 'Share').click();
    await pick(page, 'Member', 'Sample Operator (unverified)');
    await submit(page, 'Share this account', 'Share');
    await expect(page.getByRole('row', { name: 'Sample Operator' })).toContainText('no verified email');
  });

  await test.step('removing them ends their sign-in, keeps them out, and leaves their account', async () => {
    await openPage(page, 'Members');
    await page.getByRole('link', { name: 'Sample Operator' }).click();
    await button(page, 'Link again').click();
    await expectAccessible(page);
    await submit(page, 'again?', 'Cancel');
    await button(page, 'Remove').click();
    await submit(page, 'Remove Sample Operator?', 'Remove member');
    problems.allow(/status of 401/);
    await operator.reload();
    await expect(operator).toHaveURL(/\/sign-in/);
    await attemptSignIn(operator, keyward, 'grouped');
    await expect(alerts(operator)).toContainText('You were removed');
    await openPage(page, 'Service accounts');
    await expect(page.getByRole('row', { name: 'Made by the operator' })).toContainText('Active');
  });

  await test.step('the last owner cannot be removed', async () => {
    await openPage(page, 'Members');
    await page.getByRole('link', { name: OWNER.email }).click();
    await button(page, 'Remove').click();
    await expect(dialog(page, 'Remove')).toContainText('last member who is bound directly as owner');
    await submit(page, 'Remove', 'Cancel');
  });

  await test.step('after a change of provider, a member is linked again with what they had', async () => {
    await openPage(page, 'Single sign-on');
    await fillProvider(second);
    await expect(page.getByLabel('Link members again')).toBeChecked();
    await button(page, 'Save').click();
    await expect(page.getByText('Saving signs everyone else out')).toBeHidden();
    await signIn(invitee, keyward, 'another-subject');
    await expect(invitee.getByRole('link', { name: 'Indexer' })).toBeVisible();
    await openPage(page, 'Groups');
    await expect(page.getByRole('row', { name: '/ops' })).toContainText('former provider');
  });
});
