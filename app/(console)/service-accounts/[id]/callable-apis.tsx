'use client';

import type { ReactNode } from 'react';
import { QueryView } from '@/components/data/query-view';
import { useApi } from '@/components/data/use-api';
import { useOversees } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { Badge } from '@/components/ui/badge';
import { BadgeList } from '@/components/ui/badge-list';
import { ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { NameLink } from '@/components/ui/row-link';
import { Table, Td, TimeTd, Tr } from '@/components/ui/table';
import type { CallableApi } from '@/lib/contract/apis';
import { useAccount } from './account-context';

function ApiRow({ api }: { api: CallableApi }): ReactNode {
  const oversees = useOversees();
  const { account } = useAccount();
  return (
    <Tr>
      <Td className="wrap-anywhere">
        {oversees ? (
          <NameLink href={`/apis/${api.id}`}>{api.displayName}</NameLink>
        ) : (
          <span className="font-medium">{api.displayName}</span>
        )}{' '}
        {api.id === account.defaultApi && <Badge tone="accent">Default</Badge>}
        <p className="text-xs text-muted">
          <code>{api.audience}</code>
          {api.project && (
            <>
              , with <code>project={api.project}</code>
            </>
          )}
        </p>
      </Td>
      <Td className="max-md:hidden">
        <BadgeList items={api.roles} max={3} />
      </Td>
      <TimeTd value={api.lastTokenAt} />
    </Tr>
  );
}

export function CallableApis(): ReactNode {
  const { uid, defaultApi } = useAccount().account;
  const query = useApi('GET /service-accounts/{id}/apis', { id: uid });
  return (
    <Section
      flush
      className="col-span-full"
      title="APIs that it can call"
      actions={
        <ButtonLink size="sm" prefetch={false} href={`/token-inspector?tab=preview&account=${uid}`}>
          Preview a token
        </ButtonLink>
      }
    >
      <QueryView query={query}>
        {({ apis }) => (
          <>
            {defaultApi && !apis.some(({ id }) => id === defaultApi) && (
              <Alert tone="warning" className="m-4">
                It has none of the roles of its default API, <code>{defaultApi}</code>. A token request that
                names no audience is refused.
              </Alert>
            )}
            {apis.length === 0 ? (
              <EmptyLine>None of its roles gives access to a registered API.</EmptyLine>
            ) : (
              <Table
                label="APIs that it can call"
                columns={['API', ['Roles', 'max-md:hidden'], 'Last token']}
              >
                {apis.map((api) => (
                  <ApiRow key={api.id} api={api} />
                ))}
              </Table>
            )}
          </>
        )}
      </QueryView>
    </Section>
  );
}
