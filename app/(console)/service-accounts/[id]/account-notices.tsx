'use client';

import type { ReactNode } from 'react';
import { Alert } from '@/components/ui/alert';
import { RelativeTime } from '@/components/ui/relative-time';
import { useNow } from '@/components/ui/use-now';
import { hasPassed } from '@/lib/contract/time';
import { useAccount } from './account-context';

/** Why the account cannot get a token, or cannot be managed, and what would mend that. */
export function AccountNotices({ gone }: { gone: boolean }): ReactNode {
  const { account, canEdit, canReview, takeoverRefusal } = useAccount();
  const now = useNow();
  const { status, expiresAt } = account;
  if (gone) {
    return (
      <Alert tone="danger" title="This account is no longer here">
        It was deleted after you opened this page, or you may no longer see it.
      </Alert>
    );
  }
  return (
    <div className="mb-5 grid gap-2 empty:hidden">
      {status === 'disabled' && (
        <Alert tone="warning" title="This account is disabled">
          It cannot get a token. {canEdit && takeoverRefusal && `You cannot enable it. ${takeoverRefusal}`}
        </Alert>
      )}
      {expiresAt && hasPassed(Date.parse(expiresAt), now) && (
        <Alert
          tone="warning"
          title={
            <>
              This account expired <RelativeTime value={expiresAt} />
            </>
          }
        >
          It cannot get a token until its expiry is extended.
        </Alert>
      )}
      {!canEdit && <Alert>You can see {canReview && 'and review '}this account but not change it.</Alert>}
    </div>
  );
}
