'use client';

import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { toast } from 'sonner';
import { apiUrl, fetchJson } from '@/components/data/api';
import { useAction } from '@/components/data/use-action';
import { ProjectPicker } from '@/components/pickers/project-picker';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Checkbox } from '@/components/ui/checkbox';
import { download } from '@/components/ui/download';
import { Field } from '@/components/ui/field';
import { PageHeader } from '@/components/ui/page-header';
import { FileError } from '@/lib/config/files/text';
import { writeConfigFile } from '@/lib/config/files/write';
import type { Config, Plan } from '@/lib/contract/config';
import { summaryOf } from '@/lib/contract/plan';
import { applyConfigAction } from './actions';
import { readChosen, type ChosenFile } from './chosen-file';
import { FileDrop } from './file-drop';
import { PlanView } from './plan-view';

const NEW_PROJECT = { value: '*', label: 'A new project' };

function ExportButton(): ReactNode {
  const { id } = useCaller().organization;
  const exporting = useMutation({
    mutationFn: () => fetchJson<Config>(apiUrl('GET /config', {})),
    onSuccess: (config) => download(`${id}.yaml`, writeConfigFile(config, location.origin)),
    onError: ({ message }) => toast.error(message),
  });
  return (
    <Button icon={Download} pending={exporting.isPending} onClick={() => exporting.mutate()}>
      Export as YAML
    </Button>
  );
}

function Lines({ lines }: { lines: string[] }): ReactNode {
  return (
    <ul className="grid list-disc gap-1 pl-5 wrap-anywhere">
      {lines.map((line, index) => (
        <li key={index}>{line}</li>
      ))}
    </ul>
  );
}

export function Configuration(): ReactNode {
  const { isAdmin } = useCaller();
  const [asked, setAsked] = useState({ files: [] as File[], project: NEW_PROJECT.value, prune: false });
  const [file, setFile] = useState<ChosenFile>();
  const [unreadable, setUnreadable] = useState<string[]>([]);
  const [plan, setPlan] = useState<Plan>();
  const [applied, setApplied] = useState<string>();
  const planning = useAction(applyConfigAction, { onSuccess: setPlan, refetch: false });
  const applying = useAction(applyConfigAction, {
    onSuccess: ({ changes }) => {
      setPlan(undefined);
      setApplied(
        `${changes.length.toLocaleString()} ${changes.length === 1 ? 'change is' : 'changes are'} in the audit log.`,
      );
    },
  });
  const isBusy = planning.pending || applying.pending;

  async function makePlan(change: Partial<typeof asked> = {}): Promise<void> {
    const next = { ...asked, ...change };
    setAsked(next);
    for (const clear of [setFile, setPlan, setApplied]) clear(undefined);
    for (const action of [planning, applying]) action.reset();
    setUnreadable([]);
    if (next.files.length === 0) return;
    try {
      const read = await readChosen(
        next.files,
        next.project === NEW_PROJECT.value ? undefined : next.project,
      );
      setFile(read);
      planning.run({ config: read.config, prune: next.prune, dryRun: true });
    } catch (error) {
      setUnreadable(
        error instanceof FileError ? error.problems : ['The file could not be read. Choose it again.'],
      );
    }
  }

  const failure = planning.error ?? applying.error;
  const refused =
    failure?.details.length && file ? failure.details.map(file.locate) : failure && [failure.message];
  const problems = refused ?? unreadable;
  return (
    <>
      <PageHeader
        title="Configuration"
        description="Keep the organization in a file that can be reviewed. A file never contains a secret."
        actions={<ExportButton />}
      />
      <div className="grid grid-cols-1 gap-5">
        {isAdmin && (
          <Section
            title="Apply a file"
            description="You see the plan first. Nothing changes until you apply it."
          >
            <div className="grid grid-cols-1 gap-4">
              <FileDrop disabled={isBusy} onFiles={(files) => void makePlan({ files })} />
              <Checkbox
                label="Delete what the file no longer declares"
                hint="Only objects that a file of the same name manages."
                disabled={isBusy}
                checked={asked.prune}
                onChange={(prune) => void makePlan({ prune })}
              />
              {file?.imported && (
                <Field label="Project for the imported accounts" className="max-w-sm">
                  <ProjectPicker
                    disabled={isBusy}
                    leading={[NEW_PROJECT]}
                    value={asked.project}
                    onChange={(project) => void makePlan({ project })}
                  />
                </Field>
              )}
            </div>
          </Section>
        )}
        {file?.imported && (
          <Section
            title="Left out or renamed"
            description="The export was converted in your browser. Its secrets were not sent."
            actions={
              <Button icon={Download} onClick={() => download(file.name, file.imported?.text ?? '')}>
                Download the converted file
              </Button>
            }
          >
            <Lines lines={file.imported.notes} />
          </Section>
        )}
        {planning.pending && <Alert>Making the plan.</Alert>}
        {applied && (
          <Alert tone="success" title="Applied">
            {applied}
          </Alert>
        )}
        {problems.length > 0 && (
          <Alert
            tone="danger"
            title="The file was not applied"
            action={
              applying.error && (
                <Button size="sm" onClick={() => void makePlan()}>
                  Plan again
                </Button>
              )
            }
          >
            <Lines lines={problems} />
          </Alert>
        )}
        {plan?.changes.length === 0 && (
          <Alert tone="success" title="No changes">
            The organization matches {file?.name}.
          </Alert>
        )}
        {file && plan && plan.changes.length > 0 && (
          <Section
            flush
            title={`Plan for ${file.name}`}
            description={`${summaryOf(plan.changes)}.`}
            actions={
              <Button
                variant={plan.changes.some(({ action }) => action === 'delete') ? 'danger' : 'primary'}
                pending={applying.pending}
                onClick={() => applying.run({ config: file.config, prune: asked.prune, planId: plan.planId })}
              >
                Apply this plan
              </Button>
            }
          >
            <PlanView changes={plan.changes} />
          </Section>
        )}
      </div>
    </>
  );
}
