'use client';

import { useState, type ReactNode } from 'react';
import { SponsorField, sponsorDraft, sponsorOf } from '@/components/accounts/sponsor-field';
import { FormDialog } from '@/components/data/form-dialog';
import { useAccount, type DialogOwner } from './account-context';
import { useAccountUpdate } from './use-account-update';

export function EditSponsor({ onClose }: DialogOwner): ReactNode {
  const { account } = useAccount();
  const [draft, setDraft] = useState(sponsorDraft(account));
  const update = useAccountUpdate('Sponsor saved', onClose);
  return (
    <FormDialog
      onClose={onClose}
      title="Change the sponsor"
      action={update}
      fields={['sponsor']}
      submitLabel="Save"
      onSubmit={() => update.save(account, { sponsor: sponsorOf(draft) })}
    >
      <SponsorField
        value={draft}
        onChange={setDraft}
        accountUid={account.uid}
        error={update.fieldError('sponsor')}
      />
    </FormDialog>
  );
}
