'use client';

import type { ReactNode } from 'react';
import { ManagedBadge, WarnIfManaged } from '@/components/config/managed';
import { ConfirmAction } from '@/components/data/confirm-action';
import { FormDialog } from '@/components/data/form-dialog';
import { useAction } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { deleteProjectAction, updateProjectAction } from '@/components/projects/actions';
import { BindingSection } from '@/components/role-bindings/binding-section';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { Button, ButtonLink } from '@/components/ui/button';
import { CopyableText } from '@/components/ui/copy-button';
import { Field } from '@/components/ui/field';
import { Input } from '@/components/ui/input';
import { PageHeader } from '@/components/ui/page-header';
import { covers } from '@/lib/contract/grants';
import type { Project } from '@/lib/contract/projects';
import { GuestAccounts } from './guest-accounts';

function RenameProject({ project }: { project: Project }): ReactNode {
  const [name, setName] = useDraft<string | null>('name', null);
  const rename = useAction(updateProjectAction, {
    success: 'Project renamed',
    onSuccess: () => setName(null),
  });
  return (
    <>
      <Button onClick={() => setName(project.displayName)}>Rename</Button>
      <FormDialog
        open={name !== null}
        onClose={() => setName(null)}
        title="Rename project"
        action={rename}
        fields={['displayName']}
        submitLabel="Save"
        onSubmit={() => rename.run(project.id, { displayName: name ?? '' })}
      >
        <Field label="Name" hint="The ID stays as it is." error={rename.fieldError('displayName')}>
          <Input autoComplete="off" value={name ?? ''} onChange={setName} />
        </Field>
      </FormDialog>
    </>
  );
}

export function ProjectView({ initial }: { initial: Project }): ReactNode {
  const { isOwner, overseenProjects } = useCaller();
  const { data: project = initial } = useApi('GET /projects/{id}', { id: initial.id }, { initial });
  return (
    <WarnIfManaged file={project.managedBy}>
      <PageHeader
        back={{ href: '/projects', label: 'Projects' }}
        title={project.displayName}
        badge={<ManagedBadge file={project.managedBy} />}
        description={<CopyableText value={project.id} label="Copy ID" />}
        actions={
          <>
            <ButtonLink href={`/service-accounts?scopeId=${project.id}`}>View accounts</ButtonLink>
            {isOwner && <RenameProject project={project} />}
            {isOwner && (
              <ConfirmAction
                button={{ children: 'Delete' }}
                title={`Delete “${project.displayName}”?`}
                description="This cannot be undone. Its deleted accounts are purged, and cannot be restored."
                confirmLabel="Delete project"
                action={() => deleteProjectAction(project.id)}
                dryRun={() => deleteProjectAction(project.id, true)}
                success="Project deleted"
                leaveTo="/projects"
              />
            )}
          </>
        }
      />
      {covers(overseenProjects, project.id) ? (
        <div className="grid grid-cols-1 gap-5">
          <BindingSection
            title="Who has roles here"
            description="Roles that are granted at the organization apply here too."
            preset={{ scopeId: project.id }}
            empty="Nobody has been given a role in this project."
          />
          <GuestAccounts project={project} />
        </div>
      ) : (
        <Alert>You have a role in this project, but do not administer it.</Alert>
      )}
    </WarnIfManaged>
  );
}
