'use client';

import type { ReactNode } from 'react';
import { FormDialog } from '@/components/data/form-dialog';
import { useAction } from '@/components/data/use-action';
import { useDraft } from '@/components/data/use-draft';
import { ScopePicker } from '@/components/pickers/project-picker';
import { RolePicker } from '@/components/pickers/role-picker';
import { useCaller } from '@/components/shell/caller';
import { Field } from '@/components/ui/field';
import { Input } from '@/components/ui/input';
import type { Body } from '@/lib/contract/routes';
import { inviteMemberAction } from './actions';

export function InviteMember({ onClose }: { onClose: () => void }): ReactNode {
  const { organization, sendsMail } = useCaller();
  const [draft, setDraft] = useDraft<Required<Pick<Body<'POST /members'>, 'email' | 'scopeId' | 'roles'>>>(
    'invitation',
    {
      email: '',
      scopeId: organization.id,
      roles: [],
    },
  );
  const invite = useAction(inviteMemberAction, { success: 'Member invited', onSuccess: onClose });
  return (
    <FormDialog
      onClose={onClose}
      title="Invite a member"
      description={
        sendsMail
          ? 'They get a mail with a link to sign in with single sign-on.'
          : 'No mail is sent. Tell them to sign in here with single sign-on.'
      }
      action={invite}
      fields={['email', 'scopeId', 'roles']}
      submitLabel="Invite"
      onSubmit={() => invite.run(draft)}
    >
      <Field
        label="Email"
        hint="The address that your identity provider has verified."
        error={invite.fieldError('email')}
      >
        <Input
          type="email"
          autoComplete="off"
          value={draft.email}
          onChange={(email) => setDraft({ ...draft, email })}
        />
      </Field>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Scope" error={invite.fieldError('scopeId')}>
          <ScopePicker value={draft.scopeId} onChange={(scopeId) => setDraft({ ...draft, scopeId })} />
        </Field>
        <Field optional label="Roles" error={invite.fieldError('roles')}>
          <RolePicker
            scopeId={draft.scopeId}
            value={draft.roles}
            onChange={(roles) => setDraft({ ...draft, roles })}
          />
        </Field>
      </div>
    </FormDialog>
  );
}
