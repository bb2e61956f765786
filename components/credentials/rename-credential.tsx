'use client';

import { useState, type ReactNode } from 'react';
import { FormDialog } from '@/components/data/form-dialog';
import { useAction } from '@/components/data/use-action';
import { Field } from '@/components/ui/field';
import { Input } from '@/components/ui/input';
import { renameCredentialAction } from './actions';
import type { CredentialActionProps } from './revoke-credential';

export function RenameCredential({ accountUid, credential, onClose }: CredentialActionProps): ReactNode {
  const [name, setName] = useState(credential.name);
  const rename = useAction(renameCredentialAction, { success: 'Credential renamed', onSuccess: onClose });
  return (
    <FormDialog
      onClose={onClose}
      title="Rename the credential"
      action={rename}
      fields={['name']}
      submitLabel="Save"
      onSubmit={() => rename.run(accountUid, credential.id, { name })}
    >
      <Field label="Name" hint="Its clients keep working." error={rename.fieldError('name')}>
        <Input autoComplete="off" value={name} onChange={setName} />
      </Field>
    </FormDialog>
  );
}
