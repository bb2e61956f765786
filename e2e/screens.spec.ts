import { expect, type Cookie, type Page } from '@playwright/test';
import { expectAccessible } from '@/test/support/browser/accessibility';
import { button, pick, signInAs, submit } from '@/test/support/browser/console';
import { test } from '@/test/support/browser/fixtures';
import { visit } from '@/test/support/browser/sign-in';
import { startReceiver } from '@/test/support/browser/webhook-receiver';

type Step = string | ((page: Page) => Promise<unknown>);

const tick = (name: string) => (page: Page) => page.getByLabel(name).check();
const choose = (label: string, value: string) => (page: Page) => page.getByLabel(label).selectOption(value);
const fill = (values: Record<string, string>) => async (page: Page) => {
  for (const [label, value] of Object.entries(values))
    await page.getByLabel(label, { exact: true }).fill(value);
};
const shows = (name: string) => (page: Page) => page.getByRole('dialog', { name }).waitFor();
const follow = (name: string) => (page: Page) => page.getByRole('table').getByRole('link', { name }).click();

const seen = (text: string) => (page: Page) => page.getByText(text).first().waitFor();
const drawn = (page: Page) => page.getByRole('group', { name: 'Picture of the reach' }).waitFor();
const findSecretOf = (id: string) => async (page: Page) => {
  const reply = await page.request.get(
    new URL(`/v1/iam/service-accounts/${id}/credentials`, page.url()).href,
  );
  const { credentials } = await reply.json();
  await page.getByLabel('last four characters').fill(credentials[0].maskedSecretValue.slice(-4));
};

const drop = (text: string) => (page: Page) =>
  page
    .locator('input[type=file]')
    .setInputFiles({ name: 'keyward.yaml', mimeType: 'text/plain', buffer: Buffer.from(text) });

let receiver: Awaited<ReturnType<typeof startReceiver>>;
test.beforeAll(async () => {
  receiver = await startReceiver();
});
test.afterAll(() => receiver.close());

/** Each page, and the dialogs on it: a string presses the button of that name. */
const SCREENS: Record<string, Record<string, Step[]>> = {
  '/': {
    snooze: ['Snooze'],
    snoozed: [
      'Snooze',
      fill({ Reason: 'The client is being retired.' }),
      (page) => submit(page, 'Snooze', 'Snooze'),
      choose('Filter by state', 'true'),
      seen('Snoozed by'),
    ],
  },
  '/leaks': { found: [findSecretOf('refund-worker'), 'Find', seen('Refund worker')] },
  '/apis': {
    register: ['Register API', choose('Preset', 'aws'), 'Token lifetime'],
    errors: [
      'Register https://metrics',
      (page) => button(page, 'Register').click(),
      seen('Choose at least one role'),
    ],
  },
  '/apis/storage': {
    verify: [(page) => page.getByRole('tab', { name: 'Caddy' }).click()],
    edit: ['Edit API'],
    delete: ['Delete'],
  },
  '/apis/kafka?preset=kafka': {},
  '/token-inspector': {
    malformed: [fill({ 'Access token': 'eyJ' }), 'Inspect', seen('This token is not live')],
  },
  '/token-inspector?tab=preview&account=checkout-api&api=storage': {
    refused: [(page) => pick(page, 'API', 'Ledger'), seen('would be refused')],
  },
  '/reviews': { evidence: ['Export evidence'] },
  '/reviews?account=checkout-api': { role: ['Remove'] },
  '/mail': {},
  '/service-accounts/terraform?tab=reach': { drawn: [drawn] },
  '/service-accounts/web-frontend?tab=reach': { drawn: [drawn] },
  '/deleted-accounts': { restore: ['Restore'] },
  '/service-accounts/cost-reporter': {},
  '/service-accounts/catalog-import?tab=activity': {},
  '/service-accounts/helpdesk-sync?tab=credentials': {},
  '/service-accounts': {
    create: ['New service account', 'Expiry, labels and addresses'],
    palette: ['Go to'],
    found: ['Go to', (page) => page.keyboard.type('stor'), seen('storage.reader')],
    roles: [
      'New service account',
      (page) => pick(page, 'Scope', 'Payments'),
      (page) => pick(page, 'Roles', 'iam.admin'),
    ],
    sponsor: [tick('Select Checkout API'), 'Set sponsor'],
    bulk: [tick('Select Checkout API'), tick('Select Cost reporter'), 'Delete'],
  },
  '/service-accounts/checkout-api': {
    details: ['Edit details'],
    sponsor: ['Change sponsor'],
    disable: ['Disable'],
    delete: ['Delete'],
  },
  '/service-accounts/legacy-gateway': { enable: ['Enable'] },
  '/service-accounts/backup-runner?tab=roles': {
    roles: ['Edit roles', (page) => pick(page, 'Roles', 'db.admin')],
    project: ['Edit roles in Payments'],
  },
  '/service-accounts/checkout-api?tab=credentials': {
    issue: ['Issue secret'],
    rename: ['Rename production', shows('Rename')],
    unsaved: ['Issue secret', fill({ Name: 'x' }), 'Close', seen('Close without saving?')],
    rotate: ['Rotate production', shows('Rotate')],
    revoke: ['Revoke production', seen('It has leaked')],
  },
  '/service-accounts/tax-sandbox?tab=credentials': {
    key: ['Add public key'],
    generated: ['Add public key', tick('Generate one'), 'Generate and add', shows('Save your private key')],
    github: ['Add federation rule'],
    gitlab: ['Add federation rule', choose('Platform', 'gitlab'), 'Add rule'],
    buildkite: ['Add federation rule', choose('Platform', 'buildkite')],
    circleci: ['Add federation rule', choose('Platform', 'circleci')],
    kubernetes: ['Add federation rule', choose('Platform', 'kubernetes')],
    custom: ['Add federation rule', choose('Platform', 'custom')],
    added: [
      'Add federation rule',
      fill({ Repository: 'sample/tax', 'Owner ID': '1234', 'Repository ID': '5678', 'Branch name': 'main' }),
      'Add rule',
      shows('Federation rule added'),
    ],
    table: [],
    details: ['Details of'],
  },
  '/service-accounts/web-frontend': {
    token: ['Get a token'],
    shown: ['Get a token', 'Get token', shows('Your token')],
  },
  '/service-accounts/web-frontend?tab=access': { share: ['Share'], remove: ['Remove Sample Developer'] },
  '/service-accounts/checkout-api?tab=history': {},
  '/audit-log': { verify: ['Verify chain', 'Verify'] },
  '/projects': { create: ['New project'] },
  '/projects/payments': {
    rename: ['Rename'],
    grant: ['Grant roles'],
    guest: ['Remove the roles of'],
    delete: ['Delete'],
  },
  '/roles': { create: ['New role'], mongodb: ['Add MongoDB roles'] },
  '/roles/storage.reader': { edit: ['Edit role'], delete: ['Delete', seen('You cannot do this yet')] },
  '/members': {
    invite: ['Invite member'],
    page: [follow('Sample Project Admin'), (page) => page.getByRole('table', { name: 'Roles' }).waitFor()],
    email: [follow('Sample Project Admin'), 'Change email'],
    remove: [follow('Sample Project Admin'), 'Remove'],
    removed: [follow('Sample Former Admin'), seen('Event collector')],
    heir: [follow('Sample Former Admin'), 'Hand over'],
  },
  '/groups': {},
  '/policy': {
    tighten: [(page) => page.getByLabel('Longest credential').fill('30')],
    registered: [tick('Require registered APIs'), seen('https://metrics.example.com')],
  },
  '/sso': { errors: ['Check'] },
  '/signing-keys': { rotate: ['Rotate key'], emergency: ['Replace keys now'] },
  '/webhooks': {
    create: ['New webhook'],
    secret: [
      'New webhook',
      (page) => fill({ URL: receiver.url, Name: 'Receiver' })(page),
      'Create webhook',
      shows('Save the signing secret'),
    ],
    list: [],
    page: [follow('Receiver'), 'Send test event', seen('The test event arrived')],
    delivery: [follow('Receiver'), 'Details of'],
    edit: [follow('Receiver'), 'Edit'],
    rotate: [follow('Receiver'), 'Rotate secret'],
    delete: [follow('Receiver'), 'Delete'],
  },
  '/configuration': {
    plan: [
      drop('name: a\nprojects: [{ id: web }]\nserviceAccounts: [{ id: checkout-api, roles: [db.admin] }]'),
      seen('Plan for'),
    ],
    errors: [drop('name: a\nserviceAccounts: [{ id: a, scopeId: paymnets, role: x }]'), seen('Did you mean')],
    imported: [drop('clients: [{ name: Sample job, app_type: non_interactive }]'), seen('Plan for')],
  },
  '/api-reference': { route: ['POST Create a service account'] },
};

/** Not even an owner gets tokens without a binding. */
const PERSONAS: Record<string, string> = { '/service-accounts/web-frontend': 'Non-admin' };

const cookiesOf = new Map<string, Cookie[]>();

/** Signs in once for all of a worker's tests. */
async function actAs(page: Page, url: string, persona: string) {
  const cookies = cookiesOf.get(persona);
  if (cookies) return page.context().addCookies(cookies);
  await visit(page, `${url}/sign-in`);
  await signInAs(page, persona);
  cookiesOf.set(persona, await page.context().cookies());
}

async function inspect(page: Page, name: string) {
  await expect(page.getByText('Loading', { exact: true })).toHaveCount(0);
  await expect(page.locator('[aria-busy=true], .motion-safe\\:animate-spin')).toHaveCount(0);
  await expectAccessible(page);
  // To look at them: SCREENSHOTS=folder npx playwright test screens
  const save = (variant: string) =>
    process.env.SCREENSHOTS &&
    page.screenshot({
      path: `${process.env.SCREENSHOTS}/${name.replace(/\W+/g, '-').slice(1) || 'overview'}.${variant}.png`,
    });
  await save('light');
  await page.emulateMedia({ colorScheme: 'dark' });
  await save('dark');
  await page.setViewportSize({ width: 375, height: 800 });
  await save('phone');
  expect
    .soft(await page.evaluate(() => document.documentElement.scrollWidth), `${name} on a phone`)
    .toBe(375);
  await page.setViewportSize({ width: 1400, height: 900 });
}

test.use({ viewport: { width: 1400, height: 900 } });

for (const [path, dialogs] of Object.entries(SCREENS)) {
  test(`${path} and its dialogs pass axe in both themes, and fit a phone`, async ({ page, demo }) => {
    await actAs(page, demo.url, PERSONAS[path] ?? 'Owner');
    for (const [name, steps] of Object.entries({ '': [], ...dialogs })) {
      await visit(page, demo.url + path);
      for (const step of steps) {
        if (typeof step !== 'string') await step(page);
        else
          await page
            .getByRole('button', { name: new RegExp(`^${step}\\b`) })
            .first()
            .click();
      }
      await inspect(page, `${path} ${name}`.trim());
    }
  });
}
