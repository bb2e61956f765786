'use client';

import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { SearchableList, useSearch } from '@/components/data/searchable-list';
import { useCreating } from '@/components/data/use-creating';
import { useDraft } from '@/components/data/use-draft';
import { usePagedList } from '@/components/data/use-paged-list';
import { RoleDialog } from '@/components/roles/role-dialog';
import { useCaller } from '@/components/shell/caller';
import { Badge } from '@/components/ui/badge';
import { BadgeList } from '@/components/ui/badge-list';
import { Button } from '@/components/ui/button';
import { PageHeader } from '@/components/ui/page-header';
import { RowLink } from '@/components/ui/row-link';
import { Table, Td, Tr } from '@/components/ui/table';
import type { Role } from '@/lib/contract/roles';
import type { Reply } from '@/lib/contract/routes';
import { MongodbRolesDialog } from './mongodb-roles-dialog';

function RoleRow({ role }: { role: Role }): ReactNode {
  return (
    <Tr className="relative">
      <Td className="md:w-2/5">
        <div className="flex flex-wrap items-center gap-x-2">
          <RowLink href={`/roles/${role.slug}`} className="font-mono wrap-anywhere">
            {role.slug}
          </RowLink>
          {role.builtIn && <Badge tone="accent">Built in</Badge>}
        </div>
        <p className="text-xs wrap-anywhere text-muted">{role.description}</p>
        {role.permissions.length > 0 && (
          <div className="mt-1.5 md:hidden">
            <BadgeList items={role.permissions} />
          </div>
        )}
      </Td>
      <Td className="max-md:hidden">
        <BadgeList items={role.permissions} max={6} />
      </Td>
    </Tr>
  );
}

export function RoleList({ initial }: { initial?: Reply<'GET /roles'> }): ReactNode {
  const { isOwner } = useCaller();
  const list = usePagedList('GET /roles', { q: useSearch() }, { initial });
  const [creating, setCreating] = useCreating('creating-role', isOwner);
  const [addingMongodb, setAddingMongodb] = useDraft('adding-mongodb-roles', false);
  return (
    <>
      <PageHeader
        title="Roles"
        description={`A token carries its account's roles and their permissions, for your services to check.${isOwner ? '' : ' Only owners define roles.'}`}
        actions={
          isOwner && (
            <>
              <Button onClick={() => setAddingMongodb(true)}>Add MongoDB roles</Button>
              <Button icon={Plus} variant="primary" onClick={() => setCreating(true)}>
                New role
              </Button>
            </>
          )
        }
      />
      <SearchableList noun="roles" list={list}>
        {({ roles }) => (
          <Table label="Roles" columns={['Role', ['Permissions', 'max-md:hidden']]}>
            {roles.map((role) => (
              <RoleRow key={role.slug} role={role} />
            ))}
          </Table>
        )}
      </SearchableList>
      {creating && <RoleDialog onClose={() => setCreating(false)} />}
      {addingMongodb && <MongodbRolesDialog onClose={() => setAddingMongodb(false)} />}
    </>
  );
}
