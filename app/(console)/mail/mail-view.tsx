'use client';

import { Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { PagedRows } from '@/components/data/paged-rows';
import { useAction } from '@/components/data/use-action';
import { usePagedList } from '@/components/data/use-paged-list';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { StatusBadge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Checkbox } from '@/components/ui/checkbox';
import { EmptyLine } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { Table, Td, TimeTd, Tr } from '@/components/ui/table';
import { sendTestMailAction, updateCallerAction } from './actions';

const KINDS = { invitation: 'Invitation', finding: 'Critical finding', digest: 'Daily digest', test: 'Test' };

const STATUSES = {
  pending: { label: 'Waiting', tone: 'accent' },
  sent: { label: 'Sent', tone: 'success' },
  failed: { label: 'Failed', tone: 'danger' },
} as const;

function MailLog(): ReactNode {
  const { isOwner, sendsMail } = useCaller();
  const list = usePagedList(
    'GET /mail',
    {},
    { live: ({ messages }) => messages.some(({ status }) => status === 'pending') },
  );
  const test = useAction(sendTestMailAction, {
    toastErrors: true,
    onSuccess: ({ lastResult, address }) =>
      lastResult ? toast.error(lastResult) : toast.success(`A test is on its way to ${address}`),
  });
  return (
    <Section
      flush
      title="Mail log"
      description="The last 30 days. A message that fails is tried again for about nine hours."
      actions={
        isOwner &&
        sendsMail && (
          <Button icon={Send} pending={test.pending} onClick={() => test.run()}>
            Send me a test
          </Button>
        )
      }
    >
      <PagedRows list={list} empty={<EmptyLine>No mail has been sent.</EmptyLine>}>
        {({ messages }) => (
          <Table label="Mail" columns={['Message', 'Status', ['Queued', 'max-sm:hidden']]}>
            {messages.map(({ id, kind, address, status, lastResult, createdAt }) => (
              <Tr key={id}>
                <Td className="wrap-anywhere">
                  {KINDS[kind]}
                  <span className="block text-xs text-muted">{address}</span>
                </Td>
                <Td>
                  <StatusBadge {...STATUSES[status]} />
                  <span className="block text-xs text-muted">{lastResult}</span>
                </Td>
                <TimeTd className="max-sm:hidden" value={createdAt} />
              </Tr>
            ))}
          </Table>
        )}
      </PagedRows>
    </Section>
  );
}

export function MailView(): ReactNode {
  const { sendsMail, wantsDigest, readsEverything, policy } = useCaller();
  const [chosen, setChosen] = useState<boolean>();
  const save = useAction(updateCallerAction, { success: 'Saved', toastErrors: true });
  return (
    <>
      <PageHeader
        title="Mail"
        description="Keyward mails invitations, critical findings and a daily digest."
      />
      <div className="grid grid-cols-1 gap-5">
        {!sendsMail && (
          <Alert title="No mail is sent">
            {policy.sendMail
              ? 'To turn it on, the operator sets KEYWARD_SMTP_URL and KEYWARD_MAIL_FROM.'
              : 'The policy turns it off.'}
          </Alert>
        )}
        <Section title="Your mail">
          <Checkbox
            label="Send me the daily digest"
            hint="The open findings on the accounts that you sponsor, and on those that you administer and nobody sponsors. Critical findings are mailed either way."
            disabled={save.pending}
            checked={save.error ? wantsDigest : (chosen ?? wantsDigest)}
            onChange={(checked) => {
              setChosen(checked);
              save.run({ wantsDigest: checked });
            }}
          />
        </Section>
        {readsEverything && <MailLog />}
      </div>
    </>
  );
}
