'use client';

import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { ManagedBadge, WarnIfManaged } from '@/components/config/managed';
import { PagedRows } from '@/components/data/paged-rows';
import { useDraft } from '@/components/data/use-draft';
import { usePagedList } from '@/components/data/use-paged-list';
import { useCaller } from '@/components/shell/caller';
import { BadgeList } from '@/components/ui/badge-list';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { ACTIONS, Table, Td, Tr } from '@/components/ui/table';
import type { RoleBinding } from '@/lib/contract/roles';
import { BindingDialog, type BindingPreset } from './binding-dialog';
import { SubjectLabel } from './subject-label';

interface BindingSectionProps {
  title: string;
  description?: string;
  /** Selects the bindings to list, and starts a new one off. */
  preset: BindingPreset;
  empty: string;
}

/** Who holds which roles where. An owner edits those of members and groups in place. */
export function BindingSection({ title, description, preset, empty }: BindingSectionProps): ReactNode {
  const { isOwner, readsEverything, hasSso, organization } = useCaller();
  const [editing, setEditing] = useDraft<(BindingPreset & { file?: string | null }) | null>(
    'editing-binding',
    null,
  );
  const { subject: only, subjectType = only?.type, scopeId, role } = preset;
  const rolesClass = only || scopeId ? '' : 'max-sm:hidden';
  const list = usePagedList('GET /role-bindings', { subjectType, subjectId: only?.id, scopeId, role });

  function linkTo({ type, id }: RoleBinding['subject']): string | undefined {
    if (type === 'serviceAccount') return `/service-accounts/${id}?tab=roles`;
    return type === 'member' && readsEverything ? `/members/${id}` : undefined;
  }

  function row(binding: RoleBinding): ReactNode {
    const { subject } = binding;
    const { type } = subject;
    const place = binding.scopeId === organization.id ? 'Whole organization' : binding.scopeName;
    return (
      <Tr key={JSON.stringify([subject, binding.scopeId])}>
        {!only && (
          <Td>
            <SubjectLabel subject={subject} name={subject.name} href={linkTo(subject)} />
          </Td>
        )}
        {!scopeId && <Td className="wrap-anywhere">{place}</Td>}
        <Td className={rolesClass}>
          <BadgeList items={binding.roles} max={6} /> <ManagedBadge file={binding.managedBy} />
        </Td>
        <Td className="pl-0 text-right">
          {type !== 'serviceAccount' && isOwner && (
            <Button
              size="sm"
              aria-label={`Edit the roles of ${subject.name} in ${place}`}
              onClick={() =>
                setEditing({
                  subject: { ...subject, type },
                  scopeId: binding.scopeId,
                  file: binding.managedBy,
                })
              }
            >
              Edit
            </Button>
          )}
        </Td>
      </Tr>
    );
  }

  return (
    <Section
      flush
      title={title}
      description={description}
      actions={
        isOwner &&
        (hasSso || subjectType !== 'group') && (
          <Button icon={Plus} onClick={() => setEditing(preset)}>
            Grant roles
          </Button>
        )
      }
    >
      <PagedRows list={list} empty={<EmptyLine>{empty}</EmptyLine>}>
        {({ roleBindings: bindings }) => (
          <Table
            label={title}
            columns={[
              !only && ['Granted to', 'w-2/5 sm:w-64'],
              !scopeId && ['Scope', 'min-w-28'],
              ['Roles', rolesClass],
              ACTIONS,
            ]}
          >
            {bindings.map(row)}
          </Table>
        )}
      </PagedRows>
      {editing && (
        <WarnIfManaged file={editing.file}>
          <BindingDialog preset={editing} onClose={() => setEditing(null)} />
        </WarnIfManaged>
      )}
    </Section>
  );
}
