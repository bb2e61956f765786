'use client';

import { useState, type ReactNode } from 'react';
import { useApi } from '@/components/data/use-api';
import { CreateProject } from '@/components/projects/create-project';
import { useCaller } from '@/components/shell/caller';
import { administers } from '@/lib/contract/grants';
import type { Project } from '@/lib/contract/projects';
import type { Option } from './option-list';
import { Picker, type PickerControl } from './picker';

interface ProjectPickerProps extends PickerControl {
  /** A project's id, the value of a leading option, or '' for no choice. */
  value: string;
  onChange: (id: string) => void;
  placeholder?: string;
  /** Choices besides the projects, such as the organization. */
  leading?: Option[];
  /** Greys out the projects that the caller does not administer. */
  administeredOnly?: boolean;
  /** Lets an owner make a project from here. */
  offersNew?: boolean;
}

export function ProjectPicker({
  value,
  onChange,
  placeholder = 'Choose a project',
  leading,
  administeredOnly,
  offersNew,
  ...control
}: ProjectPickerProps): ReactNode {
  const { grants, isOwner } = useCaller();
  const [creating, setCreating] = useState(false);
  const [picked, setPicked] = useState<Option>();
  const known = [picked, ...(leading ?? [])].find((option) => option?.value === value);
  // A value from the URL or a draft comes without its name.
  const { data: project } = useApi(
    'GET /projects/{id}',
    { id: value },
    {
      enabled: value !== '' && !known,
    },
  );
  const name = known?.label ?? (project?.id === value ? project.displayName : value);

  const toOption = ({ id, displayName }: Project): Option => ({
    value: id,
    label: displayName,
    detail: id,
    refusal: administeredOnly && !administers(grants, id) ? 'You do not administer this project.' : undefined,
  });

  function choose(option: Option): void {
    setPicked(option);
    onChange(option.value);
  }

  return (
    <>
      <Picker
        {...control}
        route="GET /projects"
        params={{}}
        plural="projects"
        leading={leading}
        toOptions={({ projects }) => projects.map(toOption)}
        chosen={[value]}
        onSelect={choose}
        create={offersNew && isOwner && { label: 'New project', onClick: () => setCreating(true) }}
      >
        {name || <span className="text-muted">{placeholder}</span>}
      </Picker>
      {creating && (
        <CreateProject onClose={() => setCreating(false)} onCreated={(made) => choose(toOption(made))} />
      )}
    </>
  );
}

/** A project, or the organization as a whole. */
export function ScopePicker(props: Omit<ProjectPickerProps, 'leading' | 'placeholder'>): ReactNode {
  const whole = {
    value: useCaller().organization.id,
    label: 'Whole organization',
    detail: 'Applies in every project.',
  };
  return <ProjectPicker {...props} offersNew placeholder="Choose a scope" leading={[whole]} />;
}
