'use client';

import { Tag } from 'lucide-react';
import type { ReactNode } from 'react';
import { Picker } from '@/components/pickers/picker';
import { ProjectPicker } from '@/components/pickers/project-picker';
import { roleOption } from '@/components/pickers/role-picker';
import { useOversees } from '@/components/shell/caller';
import { Button } from '@/components/ui/button';
import { Options, Select } from '@/components/ui/input';
import { SearchInput } from '@/components/ui/search-input';
import { SortMenu } from './account-sorting';
import { isFiltered, NO_FILTERS, type ListControls } from './list-params';

// No project's id or role's slug holds a colon.
const ANY = ':';

export function AccountFilters({ params, onChange }: ListControls): ReactNode {
  const oversees = useOversees();
  return (
    <div role="search" className="mb-3 grid grid-cols-2 gap-2 sm:flex sm:flex-wrap">
      <SearchInput
        label="Search service accounts"
        placeholder="Search accounts"
        value={params.q}
        onChange={(q) => onChange({ q })}
        className="col-span-2 min-w-44 flex-1"
      />
      {oversees && (
        <>
          <ProjectPicker
            label="Filter by scope"
            className="sm:w-40"
            leading={[
              { value: ANY, label: 'Any scope' },
              { value: `${ANY}organization`, label: 'Organization' },
              { value: `${ANY}project`, label: 'Any project' },
            ]}
            value={params.scopeId || ANY + params.scope}
            onChange={(value) =>
              onChange(
                value.startsWith(ANY)
                  ? { scope: value.slice(ANY.length), scopeId: '' }
                  : { scope: '', scopeId: value },
              )
            }
          />
          <Picker
            label="Filter by role"
            className="sm:w-40"
            route="GET /roles"
            params={{}}
            plural="roles"
            leading={[{ value: ANY, label: 'Any role' }]}
            toOptions={({ roles }) => roles.map(roleOption)}
            chosen={[params.role || ANY]}
            onSelect={({ value }) => onChange({ role: value === ANY ? '' : value })}
          >
            {params.role || 'Any role'}
          </Picker>
        </>
      )}
      <Select
        aria-label="Filter by status"
        className="sm:w-32"
        value={params.status}
        onChange={(status) => onChange({ status })}
      >
        <Options labels={{ '': 'Any status', active: 'Active', disabled: 'Disabled', expired: 'Expired' }} />
      </Select>
      <SearchInput
        label="Filter by label"
        placeholder="label:value"
        icon={Tag}
        value={params.label}
        onChange={(label) => onChange({ label: label.trim().toLowerCase() })}
        className="sm:w-40"
      />
      <Button
        aria-pressed={params.sponsor === 'me'}
        className="aria-pressed:bg-accent-soft aria-pressed:text-accent-text"
        title="The accounts that you or your groups sponsor"
        onClick={() => onChange({ sponsor: params.sponsor === 'me' ? '' : 'me' })}
      >
        Mine
      </Button>
      <SortMenu params={params} onChange={onChange} />
      {isFiltered(params) && (
        <Button variant="ghost" onClick={() => onChange(NO_FILTERS)}>
          Clear filters
        </Button>
      )}
    </div>
  );
}
