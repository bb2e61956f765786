'use client';

import { useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useEffect, useState, type ReactNode } from 'react';
import { OfflineTokens } from '@/components/credentials/offline-tokens';
import { ActionError } from '@/components/data/action-error';
import { useAction } from '@/components/data/use-action';
import { Button } from '@/components/ui/button';
import { ConfirmDialog } from '@/components/ui/confirm-dialog';
import { Description, DescriptionList, TimeDescription } from '@/components/ui/description-list';
import { RESTORABLE_DAYS } from '@/lib/contract/constants';
import { useAccount, type DialogOwner } from './account-context';
import { deleteAccountAction } from './actions';
import { NewerVersion } from './newer-version';
import { DisableAccount } from './status-dialogs';

export function DeleteAccount({ onClose }: DialogOwner): ReactNode {
  const { account } = useAccount();
  const router = useRouter();
  const queries = useQueryClient();
  const [base, setBase] = useState(account);

  const [disabling, setDisabling] = useState(false);
  const remove = useAction(deleteAccountAction, {
    success: 'Service account deleted',
    refetch: false,
    navigates: true,
    onSuccess: () => router.replace('/service-accounts'),
    refetchOnError: true,
  });
  // The decision rests on the last use, which may have moved since the page was opened.
  useEffect(() => void queries.invalidateQueries(), [queries]);
  const count = account.activeCredentialCount;

  return (
    <ConfirmDialog
      danger
      size="md"
      onClose={onClose}
      title={`Delete “${account.displayName}”?`}
      description={`Its credentials are destroyed and its tokens become inactive. It can be restored for ${RESTORABLE_DAYS} days, by someone who has all of its roles, and returns with no credentials. A new account of the same name inherits nothing.`}
      confirmLabel="Delete account"
      names={[account.id, account.displayName]}
      pending={remove.pending}
      onConfirm={() => remove.run(base.uid, base.etag)}
    >
      <DescriptionList className="gap-2 rounded-lg border bg-canvas p-3">
        <Description term="Also deleted">
          {count || 'No'} active {count === 1 ? 'credential' : 'credentials'}
        </Description>
        <TimeDescription
          term="Last authenticated"
          value={account.lastAuthenticatedAt}
          fallback="Never used"
        />
      </DescriptionList>
      {account.status === 'active' && (
        <>
          <OfflineTokens />
          <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
            <p className="flex-1 basis-48 text-muted">
              Unsure what still uses it? Disabling stops it too, and can be undone.
            </p>
            <Button disabled={remove.pending} onClick={() => setDisabling(true)}>
              Disable instead
            </Button>
          </div>
        </>
      )}
      <NewerVersion base={base} action={remove} onAccept={setBase} />
      <ActionError action={remove} />
      {disabling && <DisableAccount onClose={() => setDisabling(false)} onSaved={onClose} />}
    </ConfirmDialog>
  );
}
