import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { DAY, MINUTE } from '@/lib/contract/time';
import { updateCaller } from '@/lib/tenant/members/me';
import { ok } from '@/test/support/http';
import { clock, instance, useInstance } from '@/test/support/instance';
import { startMailServer } from '@/test/support/mail-server';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { reviewEverything } from '../findings/reviewer';
import { deliverMail, queueDigests } from './deliver';
import { sendTestMail } from './manage';

const smtp = await startMailServer();
afterAll(smtp.close);

let org: Tenant;

/** What has arrived about this organization since the last call. */
async function arrived() {
  await reviewEverything();
  await Promise.all([deliverMail(), deliverMail()]);
  return smtp.received.splice(0).filter(({ subject }) => subject?.includes(org.id));
}

const recipients = async () => (await arrived()).flatMap((mail) => mail.recipients).sort();
const log = async () => (await ok(org.owner.get('/mail'))).messages;

async function leak(account: { path: string; credentialId: string }) {
  await ok(org.owner.delete(`${account.path}/credentials/${account.credentialId}?leaked=true`));
}

describe('with a mail server', () => {
  useInstance(smtp.settings);
  beforeEach(async () => {
    smtp.refuseWith = 0;
    org = await createTenant();
  });

  test('an invitation is sent once, as text and HTML, with a link', async () => {
    await org.person('new');
    const link = `${instance.url}/sign-in?org=${org.id}`;
    expect(await arrived()).toMatchObject([
      {
        recipients: ['new@example.com'],
        text: expect.stringContaining(link),
        html: expect.stringContaining(`href="${link}"`),
      },
    ]);
    expect(await log()).toMatchObject([{ kind: 'invitation', status: 'sent', attempts: 1 }]);
  });

  test('a critical finding goes at once to the sponsor, or else to the administrators, with no secret and names as text', async () => {
    const sponsor = await org.person('sponsor');
    await org.person('alpha', { scopeId: 'alpha', roles: ['iam.admin'] });
    await org.person('beta', { scopeId: 'beta', roles: ['iam.admin'] });
    const [sponsored, other] = [await org.account({ sponsor: sponsor.subject }), await org.machine()];
    const { id, clientSecret } = await ok(
      org.owner.post(`${sponsored.path}/credentials`, { name: '<img src=x>' }),
    );
    await arrived();

    await leak({ ...sponsored, credentialId: id });
    const [mail, ...rest] = await arrived();
    expect([mail.recipients, rest]).toEqual([['sponsor@example.com'], []]);
    expect(mail.text).toContain('<img src=x>');
    expect(mail.html).not.toContain('<img');
    expect(mail.text + mail.html).not.toContain(clientSecret);
    await leak(other);
    expect(await recipients()).toEqual(['alpha@example.com']);
  });

  test('whoever loses access while a mail waits does not get it', async () => {
    const sponsor = await org.person('sponsor');
    const account = await org.machine({ sponsor: sponsor.subject });
    await arrived();
    await leak(account);
    await reviewEverything();
    await ok(org.owner.patch(account.path, { sponsor: null }));
    expect(await arrived()).toEqual([]);
  });

  test('each person gets one digest a day, of their own accounts, until they turn it off', async () => {
    const [sponsor] = [
      await org.person('sponsor'),
      await org.person('admin', { roles: ['iam.admin'] }),
      await org.person('auditor', { roles: ['iam.auditor'] }),
    ];
    for (const fields of [{ id: 'sponsored-job', sponsor: sponsor.subject }, { id: 'orphan-job' }])
      await ok(
        org.owner.post(`${(await org.account(fields)).path}/credentials`, { expiresAt: clock.in(10 * DAY) }),
      );
    await arrived();
    await Promise.all([queueDigests(), queueDigests()]);
    const digests = (await arrived()).map((mail) => [mail.recipients[0], mail.text?.match(/\w+-job/g)]);
    expect(Object.fromEntries(digests)).toEqual({
      'sponsor@example.com': ['sponsored-job'],
      'admin@example.com': ['orphan-job'],
    });
    expect(digests).toHaveLength(2);
    await queueDigests();
    expect(await arrived()).toEqual([]);

    await updateCaller(sponsor.actor, { wantsDigest: false });
    clock.advance(DAY);
    await queueDigests();
    expect(await recipients()).toEqual(['admin@example.com']);
  });

  test('a failure is shown without the words of the server, and tried again unless it is final', async () => {
    const owner = await org.person('owner', { roles: ['org.owner'] });
    smtp.refuseWith = 451;
    expect(await arrived()).toEqual([]);
    expect(await log()).toMatchObject([{ status: 'pending', lastResult: 'The mail server answered 451.' }]);
    expect(await sendTestMail(owner.actor)).toMatchObject({ status: 'failed' });
    smtp.refuseWith = 0;
    clock.advance(MINUTE);
    expect(await recipients()).toEqual(['owner@example.com']);
    expect(await sendTestMail(owner.actor)).toMatchObject({ status: 'sent' });

    smtp.refuseWith = 550;
    clock.advance(1);
    await org.person('unknown');
    await arrived();
    expect((await log())[0]).toMatchObject({ address: 'unknown@example.com', status: 'failed' });
    expect(instance.log.join()).not.toMatch(/p@ss|p%40ss/);
  });

  test('an address cannot be flooded, however it is spelt, and the policy turns mail off', async () => {
    for (const name of ['victim', 'victim+1', 'vic.tim', 'victim+2']) await org.person(name);
    expect(await arrived()).toHaveLength(2);
    await ok(org.owner.patch('/policy', { sendMail: false }));
    await org.person('other');
    expect(await arrived()).toEqual([]);
  });
});

describe('in a public demo', () => {
  useInstance(smtp.settings, { demo: true, isPublicDemo: true });

  test('no mail is sent', async () => {
    org = await createTenant();
    const owner = await org.person('owner', { roles: ['org.owner'] });
    await expect(sendTestMail(owner.actor)).rejects.toMatchObject({ reason: 'MAIL_OFF' });
    expect([await arrived(), await log()]).toEqual([[], []]);
  });
});
