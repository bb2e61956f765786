'use client';

import { useState, type ReactNode } from 'react';
import { SponsorField, sponsorDraft, sponsorOf } from '@/components/accounts/sponsor-field';
import { FormDialog } from '@/components/data/form-dialog';
import { PagedRows } from '@/components/data/paged-rows';
import { useAction } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { usePagedList } from '@/components/data/use-paged-list';
import { OwnersOnly } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { NameLink } from '@/components/ui/row-link';
import { Table, Td, TimeTd, Tr } from '@/components/ui/table';
import { handOverAction } from '../actions';

/** For the dialog that removes the member. */
export function SponsorLeaving({ memberId }: { memberId: string }): ReactNode {
  const { data } = useApi('GET /service-accounts', { sponsor: memberId, pageSize: 1 });
  if (!data?.serviceAccounts.length) return null;
  return (
    <Alert tone="warning" title="They sponsor service accounts">
      You can hand those over on the next page.
    </Alert>
  );
}

function HandOver({ memberId, onClose }: { memberId: string; onClose: () => void }): ReactNode {
  const [draft, setDraft] = useState(sponsorDraft());
  const handOver = useAction(handOverAction, { success: 'Accounts handed over', onSuccess: onClose });
  return (
    <FormDialog
      onClose={onClose}
      title="Hand over their accounts"
      action={handOver}
      fields={['sponsor']}
      submitLabel="Hand over"
      onSubmit={() => handOver.run(memberId, { sponsor: sponsorOf(draft) })}
    >
      <SponsorField value={draft} onChange={setDraft} error={handOver.fieldError('sponsor')} />
    </FormDialog>
  );
}

export function SponsoredAccounts({ memberId }: { memberId: string }): ReactNode {
  const list = usePagedList(
    'GET /service-accounts',
    { sponsor: memberId, pageSize: 10 },
    { tokenName: 'sponsoredToken', scroll: false },
  );
  const [handing, setHanding] = useState(false);
  const hasAny = Boolean(list.query.data?.serviceAccounts.length);
  return (
    <Section
      flush
      title="Accounts they sponsor"
      actions={
        hasAny && (
          <OwnersOnly>
            <Button onClick={() => setHanding(true)}>Hand over</Button>
          </OwnersOnly>
        )
      }
    >
      <PagedRows list={list} empty={<EmptyLine>They sponsor no account.</EmptyLine>}>
        {({ serviceAccounts }) => (
          <Table label="Sponsored accounts" columns={['Account', 'Last reviewed']}>
            {serviceAccounts.map(({ uid, displayName, lastReviewedAt }) => (
              <Tr key={uid}>
                <Td className="wrap-anywhere">
                  <NameLink href={`/service-accounts/${uid}`}>{displayName}</NameLink>
                </Td>
                <TimeTd value={lastReviewedAt} />
              </Tr>
            ))}
          </Table>
        )}
      </PagedRows>
      {handing && <HandOver memberId={memberId} onClose={() => setHanding(false)} />}
    </Section>
  );
}
