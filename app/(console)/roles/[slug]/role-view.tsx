'use client';

import type { ReactNode } from 'react';
import { ManagedBadge, WarnIfManaged } from '@/components/config/managed';
import { ConfirmAction } from '@/components/data/confirm-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { BindingSection } from '@/components/role-bindings/binding-section';
import { deleteRoleAction } from '@/components/roles/actions';
import { RoleDialog } from '@/components/roles/role-dialog';
import { useCaller } from '@/components/shell/caller';
import { Badge } from '@/components/ui/badge';
import { BadgeList } from '@/components/ui/badge-list';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import type { Role } from '@/lib/contract/roles';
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
                description="This cannot be undone."
                confirmLabel="Delete role"
                action={() => deleteRoleAction(role.slug)}
                dryRun={() => deleteRoleAction(role.slug, true)}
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
          title="Who has it"
          description={readsEverything ? undefined : 'In the scopes that you administer or audit.'}
          preset={{ role: role.slug }}
          empty="Nobody has this role."
        />
      </div>
      {editing && <RoleDialog role={role} onClose={() => setEditing(false)} />}
    </WarnIfManaged>
  );
}
