'use client';

import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { RoleDialog } from '@/components/roles/role-dialog';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { cn } from '@/components/ui/cn';
import { ADMIN_ROLE, AUDITOR_ROLE, holds, OWNER_ROLE } from '@/lib/contract/grants';
import type { Role } from '@/lib/contract/roles';
import type { Option } from './option-list';
import { Picker, type PickerControl } from './picker';

const BUILT_IN = [OWNER_ROLE, ADMIN_ROLE, AUDITOR_ROLE];

export function roleOption(role: Role): Option {
  return {
    value: role.slug,
    label: role.slug,
    mono: true,
    detail: role.description,
    group: role.builtIn ? 'Built in: rights in Keyward itself' : undefined,
  };
}

interface RolePickerProps extends PickerControl {
  value: readonly string[];
  onChange: (roles: string[]) => void;
  /** The project or organization in which the roles would hold. */
  scopeId: string;
  /** Roles held before this edit. They may be kept by a caller who could not grant them. */
  held?: readonly string[];
}

/** Chooses roles to grant. Put it in a Field. */
export function RolePicker({ value, onChange, scopeId, held = [], ...control }: RolePickerProps): ReactNode {
  const { grants, organization, isOwner } = useCaller();
  const [creating, setCreating] = useState(false);
  const builtIn = value.filter((slug) => BUILT_IN.includes(slug) && !held.includes(slug));
  const inProject = scopeId !== organization.id;

  function refusal(slug: string): string | undefined {
    if (held.includes(slug)) return undefined;
    if (slug === OWNER_ROLE && inProject) return 'Can be granted at the organization only.';
    if (holds(grants, slug, scopeId)) return undefined;
    return `You do not have this role in ${inProject ? 'this project' : 'the organization'}.`;
  }

  function toggle(slug: string): void {
    onChange(value.includes(slug) ? value.filter((role) => role !== slug) : [...value, slug]);
  }

  return (
    <div className="grid grid-cols-1 gap-2">
      <Picker
        {...control}
        multiple
        create={isOwner && { label: 'New role', onClick: () => setCreating(true) }}
        route="GET /roles"
        params={{}}
        plural="roles"
        toOptions={({ roles }) =>
          roles.map((role) => ({
            ...roleOption(role),
            refusal: value.includes(role.slug) ? undefined : refusal(role.slug),
          }))
        }
        chosen={value}
        onSelect={(option) => toggle(option.value)}
      >
        {value.length === 0 ? (
          <span className="text-muted">Choose roles</span>
        ) : (
          `${value.length} ${value.length === 1 ? 'role' : 'roles'} chosen`
        )}
      </Picker>
      {value.length > 0 && (
        <ul aria-label="Chosen roles" className="flex flex-wrap gap-1.5">
          {value.map((slug) => (
            <li
              key={slug}
              className={cn(
                'flex max-w-full items-center rounded-md pl-2 text-xs',
                refusal(slug) ? 'bg-danger-soft text-danger' : 'bg-accent-soft text-accent-text',
              )}
            >
              <span className="wrap-anywhere">
                <span className="font-mono">{slug}</span>
                {refusal(slug) && `: ${refusal(slug) ?? ''}`}
              </span>
              <button
                type="button"
                aria-label={`Remove ${slug}`}
                disabled={control.disabled}
                onClick={() => toggle(slug)}
                className="grid size-6 shrink-0 place-items-center rounded-md hover:bg-current/10"
              >
                <X aria-hidden className="size-3" />
              </button>
            </li>
          ))}
        </ul>
      )}
      {builtIn.length > 0 && (
        <Alert tone="warning">
          {builtIn.join(' and ')} {builtIn.length === 1 ? 'gives' : 'give'} rights in Keyward itself. To call
          your own services, a role that you define is enough.
        </Alert>
      )}
      {creating && <RoleDialog onClose={() => setCreating(false)} onCreated={({ slug }) => toggle(slug)} />}
    </div>
  );
}
