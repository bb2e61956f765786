'use client';

import { Plus, Server } from 'lucide-react';
import type { ReactNode } from 'react';
import { AudienceTable } from '@/components/apis/audience-table';
import { SearchableList, useSearch } from '@/components/data/searchable-list';
import { useApi } from '@/components/data/use-api';
import { useCreating } from '@/components/data/use-creating';
import { useDraft } from '@/components/data/use-draft';
import { usePagedList } from '@/components/data/use-paged-list';
import { useCaller } from '@/components/shell/caller';
import { BadgeList } from '@/components/ui/badge-list';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { RowLink } from '@/components/ui/row-link';
import { Table, Td, Tr } from '@/components/ui/table';
import type { Api } from '@/lib/contract/apis';
import type { Reply } from '@/lib/contract/routes';
import { RegisterApi } from './register-api';

function ApiRow({ api }: { api: Api }): ReactNode {
  return (
    <Tr className="relative">
      <Td className="wrap-anywhere md:w-1/2">
        <RowLink href={`/apis/${api.id}`}>{api.displayName}</RowLink>
        <code className="block text-xs text-muted">{api.audience}</code>
      </Td>
      <Td className="max-md:hidden">
        <BadgeList items={api.roles} max={3} />
      </Td>
      <Td className="max-lg:hidden">
        {api.projectId ? <code>{api.projectId}</code> : <span className="text-muted">Any</span>}
      </Td>
    </Tr>
  );
}

export function ApiList({ initial }: { initial?: Reply<'GET /apis'> }): ReactNode {
  const { isOwner, policy } = useCaller();
  const list = usePagedList('GET /apis', { q: useSearch() }, { initial });
  const audiences = useApi('GET /unregistered-audiences', {}).data?.audiences ?? [];
  const [registering, setRegistering] = useCreating('registering', isOwner);
  const [inUse, setInUse] = useDraft('audience-in-use', '');
  function register(audience: string, isOpen = true): void {
    setInUse(audience);
    setRegistering(isOpen);
  }
  const empty = (
    <EmptyState icon={Server} title="No APIs yet">
      Register a service that accepts tokens. Only accounts with one of its roles will get a token for it, and
      its page gives the configuration for your gateway.
    </EmptyState>
  );
  return (
    <>
      <PageHeader
        title="APIs"
        description={`The services that accept tokens, and the roles that give access to each.${isOwner ? '' : ' Only owners register APIs.'}`}
        actions={
          isOwner && (
            <Button icon={Plus} variant="primary" onClick={() => register('')}>
              Register API
            </Button>
          )
        }
      />
      <SearchableList noun="APIs" list={list} empty={empty}>
        {({ apis }) => (
          <Table label="APIs" columns={['API', ['Roles', 'max-md:hidden'], ['Project', 'max-lg:hidden']]}>
            {apis.map((api) => (
              <ApiRow key={api.id} api={api} />
            ))}
          </Table>
        )}
      </SearchableList>
      {audiences.length > 0 && (
        <Section
          flush
          className="mt-5"
          title="Unregistered audiences in use"
          description={
            policy.requireRegisteredApis
              ? 'Policy now refuses tokens for these until they are registered.'
              : 'Any account can get a token for these, with all of its roles.'
          }
        >
          <AudienceTable audiences={audiences} onRegister={isOwner ? register : undefined} />
        </Section>
      )}
      {registering && <RegisterApi inUse={inUse} onClose={() => register('', false)} />}
    </>
  );
}
