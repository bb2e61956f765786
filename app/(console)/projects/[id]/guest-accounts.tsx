'use client';

import type { ReactNode } from 'react';
import { ConfirmAction } from '@/components/data/confirm-action';
import { PagedRows } from '@/components/data/paged-rows';
import { usePagedList } from '@/components/data/use-paged-list';
import { removeProjectRolesAction } from '@/components/projects/actions';
import { useCaller } from '@/components/shell/caller';
import { BadgeList } from '@/components/ui/badge-list';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { ACTIONS, Table, Td, Tr } from '@/components/ui/table';
import { administers } from '@/lib/contract/grants';
import type { Project } from '@/lib/contract/projects';

export function GuestAccounts({ project }: { project: Project }): ReactNode {
  const { grants } = useCaller();
  const list = usePagedList(
    'GET /projects/{id}/organization-accounts',
    { id: project.id },
    { tokenName: 'guestToken' },
  );
  return (
    <Section
      flush
      title="Organization accounts"
      description="Managed elsewhere, but given roles in this project."
    >
      <PagedRows list={list} empty={<EmptyLine>None has roles of its own here.</EmptyLine>}>
        {({ serviceAccounts: guests }) => (
          <Table label="Organization accounts" columns={['Account', 'Roles', ACTIONS]}>
            {guests.map(({ uid, id, displayName, roles }) => (
              <Tr key={uid}>
                <Td className="wrap-anywhere">
                  <span className="block font-medium">{displayName}</span>
                  <span className="block font-mono text-xs text-muted">{id}</span>
                </Td>
                <Td>
                  <BadgeList items={roles} max={6} />
                </Td>
                <Td className="pl-0 text-right">
                  {administers(grants, project.id) && (
                    <ConfirmAction
                      button={{
                        size: 'sm',
                        children: 'Remove',
                        'aria-label': `Remove the roles of ${displayName}`,
                      }}
                      title={`Remove the roles of “${displayName}”?`}
                      description={`It loses the roles given to it in ${project.displayName}. Only someone who manages the account can give them back.`}
                      confirmLabel="Remove roles"
                      action={() => removeProjectRolesAction(uid, project.id)}
                      success="Roles removed"
                    />
                  )}
                </Td>
              </Tr>
            ))}
          </Table>
        )}
      </PagedRows>
    </Section>
  );
}
