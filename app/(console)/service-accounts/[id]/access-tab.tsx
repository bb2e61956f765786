'use client';

import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { ConfirmAction } from '@/components/data/confirm-action';
import { PagedRows } from '@/components/data/paged-rows';
import { usePagedList } from '@/components/data/use-paged-list';
import { SubjectLabel } from '@/components/role-bindings/subject-label';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { ACTIONS, Table, Td, Tr } from '@/components/ui/table';
import type { AccessBinding, AccessBindingList } from '@/lib/contract/access-bindings';
import { ACCESS_ROLES } from './access-roles';
import { useAccount } from './account-context';
import { changeAccessBindingsAction } from './actions';
import { DialogButton } from './dialog-button';

function BindingRow({
  binding,
  name,
  emailVerified,
}: {
  binding: AccessBinding;
  name: string;
  emailVerified: boolean;
}): ReactNode {
  const { account, canShare } = useAccount();
  const { label, allows } = ACCESS_ROLES[binding.roleId];
  return (
    <Tr>
      <Td>
        <SubjectLabel subject={{ ...binding.subject, emailVerified }} name={name} />
      </Td>
      <Td>
        {label}
        <span className="block text-xs text-muted max-sm:hidden">{allows}</span>
      </Td>
      <Td className="pl-0 text-right">
        {canShare && (
          <ConfirmAction
            button={{ size: 'sm', children: 'Remove', 'aria-label': `Remove ${name} as ${label}` }}
            title={`Remove ${name} as ${label.toLowerCase()}?`}
            description="This takes effect on their next request."
            confirmLabel="Remove access"
            action={() =>
              changeAccessBindingsAction(account.uid, {
                deltas: [{ action: 'REMOVE', accessBinding: binding }],
              })
            }
            success="Access removed"
          />
        )}
      </Td>
    </Tr>
  );
}

function show({ accessBindings, subjectNames, unverifiedMembers }: AccessBindingList): ReactNode {
  const names = new Map(Object.entries(subjectNames));
  return (
    <Table label="Access" columns={['Who', 'Access', ACTIONS]}>
      {accessBindings.map((binding) => {
        const { type, id } = binding.subject;
        const name = type === 'system' ? 'Everyone' : (names.get(id) ?? id);
        const emailVerified = type !== 'member' || !unverifiedMembers?.includes(id);
        return (
          <BindingRow
            key={JSON.stringify(binding)}
            binding={binding}
            name={name}
            emailVerified={emailVerified}
          />
        );
      })}
    </Table>
  );
}

export function AccessTab(): ReactNode {
  const { account, canShare } = useAccount();
  const list = usePagedList('GET /service-accounts/{id}/access-bindings', { id: account.uid });
  return (
    <Section
      flush
      title="Who can act on this account"
      description={`Besides the administrators of ${account.scopeName}. For what the account itself can do, see Roles.`}
      actions={
        canShare && (
          <DialogButton icon={Plus} opens="share">
            Share
          </DialogButton>
        )
      }
    >
      <PagedRows list={list} empty={<EmptyLine>It is shared with nobody.</EmptyLine>}>
        {show}
      </PagedRows>
    </Section>
  );
}
