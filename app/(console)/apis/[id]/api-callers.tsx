'use client';

import type { ReactNode } from 'react';
import { AccountStatus } from '@/components/accounts/account-status';
import { PagedRows } from '@/components/data/paged-rows';
import { usePagedList } from '@/components/data/use-paged-list';
import { useCaller } from '@/components/shell/caller';
import { BadgeList } from '@/components/ui/badge-list';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { RowLink } from '@/components/ui/row-link';
import { Table, Td, TimeTd, Tr } from '@/components/ui/table';
import type { Api } from '@/lib/contract/apis';

export function ApiCallers({ api }: { api: Api }): ReactNode {
  const { readsEverything } = useCaller();
  const list = usePagedList('GET /apis/{id}/callers', { id: api.id, pageSize: 10 }, { scroll: false });
  return (
    <Section
      flush
      title="Accounts that can call it"
      description={readsEverything ? undefined : 'Among the accounts that you can read.'}
    >
      <PagedRows
        list={list}
        empty={<EmptyLine>None yet. Grant an account one of this API’s roles.</EmptyLine>}
      >
        {({ serviceAccounts }) => (
          <Table
            label="Accounts that can call it"
            columns={['Account', ['Roles', 'max-md:hidden'], ['Status', 'max-sm:hidden'], 'Last token']}
          >
            {serviceAccounts.map((account) => (
              <Tr key={account.uid} className="relative">
                <Td className="wrap-anywhere">
                  <RowLink href={`/service-accounts/${account.id}`}>{account.displayName}</RowLink>
                  <code className="block text-xs text-muted">{account.id}</code>
                  <div className="mt-1 sm:hidden">
                    <AccountStatus account={account} />
                  </div>
                </Td>
                <Td className="max-md:hidden">
                  <BadgeList items={account.roles} max={3} />
                </Td>
                <Td className="max-sm:hidden">
                  <AccountStatus account={account} />
                </Td>
                <TimeTd value={account.lastTokenAt} />
              </Tr>
            ))}
          </Table>
        )}
      </PagedRows>
    </Section>
  );
}
