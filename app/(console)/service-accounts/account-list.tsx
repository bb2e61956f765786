'use client';

import { ArchiveRestore, Bot, Download, Plus, SearchX } from 'lucide-react';
import { useQueryStates } from 'nuqs';
import { useState, type ReactNode } from 'react';
import { apiUrl } from '@/components/data/api';
import { PagedRows } from '@/components/data/paged-rows';
import { useCreating } from '@/components/data/use-creating';
import { usePagedList } from '@/components/data/use-paged-list';
import { useCaller, useOversees } from '@/components/shell/caller';
import { WhomToAsk } from '@/components/shell/no-access';
import { Alert } from '@/components/ui/alert';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import type { Account } from '@/lib/contract/accounts';
import type { Reply } from '@/lib/contract/routes';
import { AccountFilters } from './account-filters';
import { AccountTable } from './account-table';
import { BulkBar } from './bulk-bar';
import { CreateAccount } from './create-account';
import { isFiltered, listParsers, NO_FILTERS, type ListControls } from './list-params';

export function AccountList({ initial }: { initial?: Reply<'GET /service-accounts'> }): ReactNode {
  const { isAdmin } = useCaller();
  const oversees = useOversees();
  const [params, setParams] = useQueryStates(listParsers);
  const list = usePagedList('GET /service-accounts', params, { initial });
  const { pageToken, ...filters } = params;
  const [creating, setCreating] = useCreating('creating-account', isAdmin);
  // It outlasts a change of page or filter, so that accounts can be gathered from several.
  const [selected, setSelected] = useState<Account[]>([]);
  const selection = isAdmin ? { selected, onChange: setSelected } : undefined;
  const controls: ListControls = {
    params,
    onChange: (change) => void setParams({ ...change, pageToken: null }),
  };

  function empty(): ReactNode {
    if (isFiltered(params) || pageToken) {
      return (
        <EmptyState
          icon={SearchX}
          title="No service accounts match"
          action={<Button onClick={() => controls.onChange(NO_FILTERS)}>Show all accounts</Button>}
        >
          Try another search, or fewer filters.
        </EmptyState>
      );
    }
    if (!isAdmin)
      return (
        <EmptyState
          icon={Bot}
          title={oversees ? 'No service accounts yet' : 'Nothing is shared with you yet'}
        />
      );
    return (
      <EmptyState
        icon={Bot}
        title="No service accounts yet"
        action={<Button onClick={() => setCreating(true)}>Create the first account</Button>}
      >
        Give each program that calls your services an account of its own, with only the roles it needs.
      </EmptyState>
    );
  }

  return (
    <>
      <PageHeader
        title="Service accounts"
        description={
          oversees
            ? 'Identities for your programs, each with its own roles and credentials.'
            : 'The accounts that have been shared with you.'
        }
        actions={
          oversees && (
            <>
              <ButtonLink variant="ghost" href="/deleted-accounts" prefetch={false}>
                <ArchiveRestore aria-hidden />
                Recently deleted
              </ButtonLink>
              <Button asChild>
                <a download href={apiUrl('GET /inventory', filters)}>
                  <Download aria-hidden />
                  Export CSV
                </a>
              </Button>
              {isAdmin && (
                <Button icon={Plus} variant="primary" onClick={() => setCreating(true)}>
                  New service account
                </Button>
              )}
            </>
          )
        }
      />
      {!oversees && (
        <Alert title="You are not an administrator" className="mb-5">
          <WhomToAsk />
        </Alert>
      )}
      <AccountFilters {...controls} />
      <Card>
        <PagedRows list={list} empty={empty()}>
          {(page) => <AccountTable accounts={page.serviceAccounts} selection={selection} {...controls} />}
        </PagedRows>
      </Card>
      {selection && <BulkBar {...selection} />}
      <CreateAccount open={creating} onClose={() => setCreating(false)} listedScopeId={params.scopeId} />
    </>
  );
}
