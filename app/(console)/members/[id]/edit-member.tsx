'use client';

import type { ReactNode } from 'react';
import { FormDialog } from '@/components/data/form-dialog';
import { useAction } from '@/components/data/use-action';
import { useDraft } from '@/components/data/use-draft';
import { Field } from '@/components/ui/field';
import { Input } from '@/components/ui/input';
import type { Member } from '@/lib/contract/members';
import { updateMemberAction } from '../actions';

export function EditMember({ member, onClose }: { member: Member; onClose: () => void }): ReactNode {
  const [email, setEmail] = useDraft('email', member.email ?? '');
  const save = useAction(updateMemberAction, { success: 'Email saved', onSuccess: onClose });
  return (
    <FormDialog
      onClose={onClose}
      title="Change email"
      description="The next person to sign in with this email becomes this member. If someone already has, nothing changes for them."
      action={save}
      fields={['email']}
      submitLabel="Save"
      onSubmit={() => save.run(member.id, { email })}
    >
      <Field label="Email" error={save.fieldError('email')}>
        <Input type="email" autoComplete="off" value={email} onChange={setEmail} />
      </Field>
    </FormDialog>
  );
}
