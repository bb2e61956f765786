'use client';

import type { ReactNode } from 'react';
import { ManagedBadge, WarnIfManaged } from '@/components/config/managed';
import { ConfirmAction } from '@/components/data/confirm-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { BindingSection } from '@/components/role-bindings/binding-section';
import { useCaller } from '@/components/shell/caller';
import { Badge } from '@/components/ui/badge';
import { BadgeList } from '@/components/ui/badge-list';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import type { Role } from '@/lib/contract/roles';
import { deleteRoleAction } from '../actions';
import { RoleDialog } from '../role-dialog';
import { RoleApis } from './role-apis';

export function RoleView({ initial }: { initial: Role }): ReactNode {
  const { isOwner, readsEverything } = useCaller();
  const { data: role = initial } = useApi('GET /roles/{slug}', { slug: initial.slug }, { initial });
  const [editing, setEditing] = useDraft('editing', false);
  return (
    <WarnIfManaged file={role.managedBy}>
      <PageHeader
        back={{ href: '/roles', label: 'Roles' }}
        title={<span className="font-mono">{role.slug}</span>}
        badge={role.builtIn ? <Badge tone="accent">Built in</Badge> : <ManagedBadge file={role.managedBy} />}
        description={role.description}
        actions={
          isOwner &&
          !role.builtIn && (
            <>
              <Button onClick={() => setEditing(true)}>Edit role</Button>
              <ConfirmAction
                button={{ children: 'Delete' }}
                title={`Delete ${role.slug}?`}
                description="A role can be deleted only when nobody holds it and no API lists it."
                confirmLabel="Delete role"
                action={() => deleteRoleAction(role.slug)}
                success="Role deleted"
                leaveTo="/roles"
              />
            </>
          )
        }
      />
      <div className="grid grid-cols-1 gap-5">
        {!role.builtIn && (
          <Section title="Permissions">
            <BadgeList items={role.permissions} empty="None. Tokens carry the role’s slug all the same." />
          </Section>
        )}
        <RoleApis role={role} />
        <BindingSection
          title="Who holds it"
          description={readsEverything ? undefined : 'In the scopes that you administer or audit.'}
          preset={{ role: role.slug }}
          empty="Nobody holds this role."
        />
      </div>
      {editing && <RoleDialog role={role} onClose={() => setEditing(false)} />}
    </WarnIfManaged>
  );
}
