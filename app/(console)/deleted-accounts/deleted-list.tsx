'use client';

import { ArchiveRestore } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { PagedRows } from '@/components/data/paged-rows';
import { usePagedList } from '@/components/data/use-paged-list';
import { useCaller } from '@/components/shell/caller';
import { BadgeList } from '@/components/ui/badge-list';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { ACTIONS, Table, Td, TimeTd, Tr } from '@/components/ui/table';
import type { DeletedAccount } from '@/lib/contract/accounts';
import { RESTORABLE_DAYS } from '@/lib/contract/constants';
import { administers } from '@/lib/contract/grants';
import type { Reply } from '@/lib/contract/routes';
import { RestoreAccount } from './restore-account';

function DeletedRow({ account, onRestore }: { account: DeletedAccount; onRestore: () => void }): ReactNode {
  const { grants } = useCaller();
  return (
    <Tr>
      <Td className="wrap-anywhere">
        <span className="block font-medium">{account.displayName}</span>
        <code className="text-xs text-muted">{account.id}</code>
      </Td>
      <Td className="wrap-anywhere max-md:hidden">{account.scopeName}</Td>
      <Td className="max-xl:hidden">
        <BadgeList items={account.roles} max={2} />
      </Td>
      <TimeTd className="max-sm:hidden" value={account.deletedAt} />
      <TimeTd value={account.purgeAt} />
      <Td className="pl-0 text-right">
        {administers(grants, account.scopeId) && (
          <Button size="sm" aria-label={`Restore ${account.displayName}`} onClick={onRestore}>
            Restore
          </Button>
        )}
      </Td>
    </Tr>
  );
}

export function DeletedList({ initial }: { initial?: Reply<'GET /deleted-service-accounts'> }): ReactNode {
  const list = usePagedList('GET /deleted-service-accounts', {}, { initial });
  const [restoring, setRestoring] = useState<DeletedAccount>();
  return (
    <>
      <PageHeader
        back={{ href: '/service-accounts', label: 'Service accounts' }}
        title="Recently deleted"
        description={`An account can be restored for ${RESTORABLE_DAYS} days. Then it is purged, and only its audit entries stay.`}
      />
      <Card>
        <PagedRows list={list} empty={<EmptyState icon={ArchiveRestore} title="Nothing to restore" />}>
          {({ serviceAccounts }) => (
            <Table
              label="Deleted accounts"
              columns={[
                'Name',
                ['Scope', 'max-md:hidden'],
                ['Roles', 'max-xl:hidden'],
                ['Deleted', 'max-sm:hidden'],
                'Purged',
                ACTIONS,
              ]}
            >
              {serviceAccounts.map((account) => (
                <DeletedRow key={account.uid} account={account} onRestore={() => setRestoring(account)} />
              ))}
            </Table>
          )}
        </PagedRows>
      </Card>
      {restoring && <RestoreAccount account={restoring} onClose={() => setRestoring(undefined)} />}
    </>
  );
}
