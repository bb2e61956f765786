'use client';

import type { ReactNode } from 'react';
import { FormDialog } from '@/components/data/form-dialog';
import { useAction } from '@/components/data/use-action';
import { useDraft } from '@/components/data/use-draft';
import type { DialogState } from '@/components/ui/dialog';
import { Field } from '@/components/ui/field';
import { Input } from '@/components/ui/input';
import { suggestAccountId } from '@/lib/contract/account-names';
import type { Project } from '@/lib/contract/projects';
import { createProjectAction } from './actions';

/** Without an `id` of its own, the id follows the name. */
const BLANK: { displayName: string; id?: string } = { displayName: '' };

export function CreateProject({
  onCreated,
  ...dialog
}: DialogState & { onCreated?: (project: Project) => void }): ReactNode {
  const [draft, setDraft] = useDraft('new-project', BLANK);
  const create = useAction(createProjectAction, {
    success: 'Project created',
    onSuccess: (project) => {
      onCreated?.(project);
      setDraft(BLANK);
      dialog.onClose();
    },
  });
  const id = draft.id ?? suggestAccountId(draft.displayName.slice(0, 50));

  return (
    <FormDialog
      {...dialog}
      title="New project"
      action={create}
      fields={['displayName', 'id']}
      submitLabel="Create project"
      onSubmit={() => create.run({ id, displayName: draft.displayName.trim() || undefined })}
    >
      <Field label="Name" error={create.fieldError('displayName')}>
        <Input
          autoComplete="off"
          value={draft.displayName}
          onChange={(displayName) => setDraft({ ...draft, displayName })}
        />
      </Field>
      <Field
        label="ID"
        hint="Appears in tokens and in the API, and cannot be changed."
        error={create.fieldError('id')}
      >
        <Input mono value={id} onChange={(id) => setDraft({ ...draft, id })} />
      </Field>
    </FormDialog>
  );
}
