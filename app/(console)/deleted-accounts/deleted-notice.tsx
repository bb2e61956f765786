'use client';

import { useState, type ReactNode } from 'react';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { Button, ButtonLink } from '@/components/ui/button';
import { RelativeTime } from '@/components/ui/relative-time';
import type { DeletedAccount } from '@/lib/contract/accounts';
import { administers } from '@/lib/contract/grants';
import { RestoreAccount } from './restore-account';

export function DeletedNotice({ account, title }: { account: DeletedAccount; title: string }): ReactNode {
  const { grants } = useCaller();
  const [restoring, setRestoring] = useState(false);
  const actions = (
    <div className="flex gap-2">
      <ButtonLink size="sm" prefetch={false} href={`/audit-log?targetId=${account.uid}`}>
        See its history
      </ButtonLink>
      {administers(grants, account.scopeId) && (
        <Button size="sm" onClick={() => setRestoring(true)}>
          Restore
        </Button>
      )}
    </div>
  );
  return (
    <>
      <Alert title={title} action={actions}>
        It was deleted <RelativeTime value={account.deletedAt} />, and none of its credentials works. It will
        be purged <RelativeTime value={account.purgeAt} />.
      </Alert>
      {restoring && <RestoreAccount account={account} onClose={() => setRestoring(false)} />}
    </>
  );
}
