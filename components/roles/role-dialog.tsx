'use client';

import type { ReactNode } from 'react';
import { RoleSize } from '@/components/accounts/token-size';
import { FormDialog } from '@/components/data/form-dialog';
import { ListField } from '@/components/data/list-field';
import { useAction } from '@/components/data/use-action';
import { useDraft } from '@/components/data/use-draft';
import { Field } from '@/components/ui/field';
import { Input, Textarea } from '@/components/ui/input';
import type { Role } from '@/lib/contract/roles';
import type { Body } from '@/lib/contract/routes';
import { createRoleAction, updateRoleAction } from './actions';

function lines(text: string): string[] {
  return text.split('\n').filter((line) => line.trim());
}

/** Edits `role`, or makes a new one. */
export function RoleDialog({
  role,
  onClose,
  onCreated,
}: {
  role?: Role;
  onClose: () => void;
  onCreated?: (role: Role) => void;
}): ReactNode {
  const [draft, setDraft] = useDraft('role', {
    slug: role?.slug ?? '',
    description: role?.description ?? '',
    permissions: role?.permissions.join('\n') ?? '',
  });
  const { slug, description } = draft;
  const permissions = lines(draft.permissions);
  const save = useAction(
    (input: Body<'POST /roles'>) =>
      role ? updateRoleAction(role.slug, { description, permissions }) : createRoleAction(input),
    {
      success: role ? 'Role saved' : 'Role created',
      onSuccess: (saved) => {
        onCreated?.(saved);
        onClose();
      },
    },
  );

  return (
    <FormDialog
      onClose={onClose}
      title={role ? 'Edit role' : 'New role'}
      description={role && 'The new permissions appear in the next token of every account with this role.'}
      action={save}
      fields={['slug', 'description', 'permissions']}
      submitLabel={role ? 'Save role' : 'Create role'}
      onSubmit={() => save.run({ slug, description, permissions })}
    >
      <Field
        label="Slug"
        hint="The role's name in tokens. It cannot be changed."
        error={save.fieldError('slug')}
      >
        <Input
          mono
          disabled={Boolean(role)}
          placeholder="e.g. storage.writer"
          value={draft.slug}
          onChange={(slug) => setDraft({ ...draft, slug })}
        />
      </Field>
      <Field optional label="Description" error={save.fieldError('description')}>
        <Textarea
          rows={2}
          value={draft.description}
          onChange={(description) => setDraft({ ...draft, description })}
        />
      </Field>
      <ListField
        name="permissions"
        label="Permissions"
        hint="One a line. Keyward puts them in tokens; your services give them their meaning."
        placeholder="e.g. storage.objects.create"
        split={lines}
        value={draft.permissions}
        onChange={(permissions) => setDraft({ ...draft, permissions })}
        error={save.error}
      />
      <RoleSize permissions={permissions} />
    </FormDialog>
  );
}
