'use client';

import { Pencil, Shield } from 'lucide-react';
import type { ReactNode } from 'react';
import { useApi } from '@/components/data/use-api';
import { useOversees } from '@/components/shell/caller';
import { BadgeList } from '@/components/ui/badge-list';
import { Section } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Table, Td, Tr } from '@/components/ui/table';
import { useAccount } from './account-context';
import { DialogButton } from './dialog-button';
import { EffectiveRolesSection } from './effective-roles';

function RoleRow({ slug }: { slug: string }): ReactNode {
  // The definition only adds to the row, which stands without it.
  const { data: role } = useApi('GET /roles/{slug}', { slug }, { enabled: useOversees() });
  const permissions = role && (
    <BadgeList items={role.permissions} max={4} empty={role.builtIn ? 'Built in' : 'No permissions'} />
  );
  return (
    <Tr>
      <Td className="wrap-anywhere">
        <span className="block font-mono font-medium">{slug}</span>
        <span className="block min-h-4 text-xs text-muted">{role?.description}</span>
        <div className="mt-1.5 sm:hidden">{permissions}</div>
      </Td>
      <Td className="max-sm:hidden">{permissions}</Td>
    </Tr>
  );
}

function OwnRoles(): ReactNode {
  const { account } = useAccount();
  const place = account.scope === 'project' ? `the project ${account.scopeName}` : 'the whole organization';
  return (
    <Section
      flush
      title="Roles"
      description={`They apply in ${place}, and its tokens carry them.`}
      actions={
        <DialogButton icon={Pencil} opens="roles">
          Edit roles
        </DialogButton>
      }
    >
      {account.roles.length === 0 ? (
        <EmptyState
          icon={Shield}
          heading="h3"
          title="No roles yet"
          action={
            <DialogButton opens="roles" variant="primary">
              Grant roles
            </DialogButton>
          }
        >
          An account inherits nothing from whoever made it. Grant it only what its job needs.
        </EmptyState>
      ) : (
        <Table label="Roles" className="table-fixed" columns={['Role', ['Permissions', 'max-sm:hidden']]}>
          {account.roles.map((slug) => (
            <RoleRow key={slug} slug={slug} />
          ))}
        </Table>
      )}
    </Section>
  );
}

export function RolesTab(): ReactNode {
  const { account } = useAccount();
  return (
    <div className="grid grid-cols-1 gap-5">
      <OwnRoles />
      {account.scope === 'organization' && <EffectiveRolesSection />}
    </div>
  );
}
