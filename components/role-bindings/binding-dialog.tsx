'use client';

import type { ReactNode } from 'react';
import { FormDialog } from '@/components/data/form-dialog';
import { required } from '@/components/data/form-values';
import { useAction } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { MemberPicker, type Named } from '@/components/pickers/named-picker';
import { ScopePicker } from '@/components/pickers/project-picker';
import { RolePicker } from '@/components/pickers/role-picker';
import type { Closable } from '@/components/ui/dialog';
import { Field } from '@/components/ui/field';
import { Select } from '@/components/ui/input';
import type { RoleBinding } from '@/lib/contract/roles';
import type { Body } from '@/lib/contract/routes';
import { setRoleBindingAction } from './actions';
import { GroupField } from './group-field';
import { RoleDifference } from './role-difference';

type Grantee = Body<'PUT /role-bindings'>['subject']['type'];

/** What the page has settled already. The dialog asks for the rest. */
export interface BindingPreset {
  subjectType?: Grantee;
  subject?: RoleBinding['subject'] & { type: Grantee };
  scopeId?: string;
  role?: string;
}

interface Draft {
  type: Grantee;
  member: Named | null;
  group: string;
  scopeId: string;
  /** Kept as a difference, so that it applies to whatever the subject turns out to hold. */
  added: string[];
  removed: string[];
}

export function BindingDialog({ preset, onClose }: Closable & { preset: BindingPreset }): ReactNode {
  const [draft, setDraft] = useDraft<Draft>('binding', {
    type: preset.subject?.type ?? preset.subjectType ?? 'member',
    member: null,
    group: '',
    scopeId: preset.scopeId ?? '',
    added: preset.role ? [preset.role] : [],
    removed: [],
  });
  const edit = (change: Partial<Draft>): void => setDraft((current) => ({ ...current, ...change }));
  const { type, scopeId, added, removed } = draft;
  const id = preset.subject?.id ?? (type === 'member' ? (draft.member?.id ?? '') : draft.group.trim());
  const issuer = preset.subject?.issuer;
  const current = useApi(
    'GET /role-bindings',
    { subjectType: type, subjectId: id, scopeId },
    {
      enabled: Boolean(id && scopeId),
    },
  );
  const held =
    current.data?.roleBindings.find(
      (binding) =>
        binding.subject.id === id && binding.scopeId === scopeId && binding.subject.issuer === issuer,
    )?.roles ?? [];
  const roles = [...new Set([...held.filter((role) => !removed.includes(role)), ...added])];
  const save = useAction(setRoleBindingAction, {
    success: 'Roles saved',
    onSuccess: onClose,
    refetchOnError: true,
  });

  return (
    <FormDialog
      onClose={onClose}
      title={preset.subject ? `Roles of ${preset.subject.name}` : 'Grant roles'}
      description="A change takes effect on their next request."
      action={save}
      fields={['roles', !preset.subject && 'subject', !preset.scopeId && 'scopeId']}
      submitLabel="Save roles"
      onSubmit={() =>
        save.run({ subject: { type, id, issuer }, scopeId: required(scopeId), roles, expectedRoles: held })
      }
    >
      {!preset.subject && !preset.subjectType && (
        <Field label="Grant to">
          <Select value={type} onChange={(choice) => edit({ type: choice === 'group' ? 'group' : 'member' })}>
            <option value="member">A member</option>
            <option value="group">A group</option>
          </Select>
        </Field>
      )}
      {!preset.subject &&
        (type === 'member' ? (
          <Field label="Member" error={save.fieldError('subject')}>
            <MemberPicker value={draft.member} onChange={(member) => edit({ member })} />
          </Field>
        ) : (
          <GroupField
            value={draft.group}
            onChange={(group) => edit({ group })}
            error={save.fieldError('subject')}
          />
        ))}
      {!preset.scopeId && (
        <Field label="Scope" error={save.fieldError('scopeId')}>
          <ScopePicker value={scopeId} onChange={(chosen) => edit({ scopeId: chosen })} />
        </Field>
      )}
      <Field label="Roles" hint={!scopeId && 'Choose a scope first.'} error={save.fieldError('roles')}>
        <RolePicker
          disabled={!scopeId}
          scopeId={scopeId}
          held={held}
          value={roles}
          onChange={(chosen) =>
            edit({
              added: chosen.filter((role) => !held.includes(role)),
              removed: held.filter((role) => !chosen.includes(role)),
            })
          }
        />
      </Field>
      <RoleDifference before={held} after={roles} />
    </FormDialog>
  );
}
