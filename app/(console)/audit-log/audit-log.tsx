'use client';

import { Download, SearchX, ShieldCheck } from 'lucide-react';
import { useQueryStates } from 'nuqs';
import { useState, type ReactNode } from 'react';
import { apiUrl } from '@/components/data/api';
import { PagedRows } from '@/components/data/paged-rows';
import { usePagedList } from '@/components/data/use-paged-list';
import { Timeline } from '@/components/operations/timeline';
import { useCaller } from '@/components/shell/caller';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Menu, MenuItem } from '@/components/ui/menu';
import { PageHeader } from '@/components/ui/page-header';
import type { Reply } from '@/lib/contract/routes';
import { LogFilters } from './log-filters';
import { logParsers } from './log-params';
import { VerifyChain } from './verify-chain';

const FORMATS = { csv: 'CSV', jsonl: 'JSON Lines' };

export function AuditLog({ initial }: { initial?: Reply<'GET /operations'> }): ReactNode {
  const { readsEverything } = useCaller();
  const [params, setParams] = useQueryStates(logParsers);
  const list = usePagedList('GET /operations', params, { initial });
  const { pageToken, ...filters } = params;
  const [verifying, setVerifying] = useState(false);
  const isFiltered = Object.values(params).some(Boolean);

  const empty = (
    <EmptyState
      icon={SearchX}
      title={isFiltered ? 'No entries match' : 'No entries yet'}
      action={isFiltered && <Button onClick={() => void setParams(null)}>Show all entries</Button>}
    />
  );

  return (
    <>
      <PageHeader
        title="Audit log"
        description={
          readsEverything
            ? 'Every change, sign-in and refused escalation.'
            : 'What was done to the accounts that you administer or audit.'
        }
        actions={
          <>
            {isFiltered && (
              <Button variant="ghost" onClick={() => void setParams(null)}>
                Clear filters
              </Button>
            )}
            <Menu trigger={<Button icon={Download}> Export</Button>}>
              {Object.entries(FORMATS).map(([format, label]) => (
                <MenuItem key={format} asChild>
                  <a download href={apiUrl('GET /operations/export', { ...filters, format })}>
                    {label}
                  </a>
                </MenuItem>
              ))}
            </Menu>
            {readsEverything && (
              <Button icon={ShieldCheck} onClick={() => setVerifying(true)}>
                Verify chain
              </Button>
            )}
          </>
        }
      />
      <LogFilters
        params={params}
        sample={list.query.data?.operations[0]}
        onChange={(change) => void setParams({ ...change, pageToken: null })}
      />
      <Card>
        <PagedRows list={list} empty={empty}>
          {({ operations }) => <Timeline operations={operations} />}
        </PagedRows>
      </Card>
      {verifying && <VerifyChain onClose={() => setVerifying(false)} />}
    </>
  );
}
