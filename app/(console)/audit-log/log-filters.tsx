'use client';

import { useState, type ReactNode } from 'react';
import { ACTION_NAMES } from '@/components/operations/action-names';
import { DayField } from '@/components/pickers/day-field';
import type { Named } from '@/components/pickers/named-picker';
import { ProjectPicker } from '@/components/pickers/project-picker';
import { Field } from '@/components/ui/field';
import { Options, Select } from '@/components/ui/input';
import type { Operation } from '@/lib/contract/operations';
import { DAY, HOUR, timestamp } from '@/lib/contract/time';
import type { LogParams } from './log-params';
import { PartyPicker } from './party-picker';

// No id holds a colon.
const ANY = ':';

const PERIODS = {
  [HOUR]: 'Last hour',
  [DAY]: 'Last 24 hours',
  [7 * DAY]: 'Last 7 days',
  [30 * DAY]: 'Last 30 days',
};

interface LogFiltersProps {
  params: LogParams;
  onChange: (change: Partial<LogParams>) => void;
  /** An entry that matches, from which an id in the URL gets its name. */
  sample: Operation | undefined;
}

export function LogFilters({ params, onChange, sample }: LogFiltersProps): ReactNode {
  const chosen = (id: string): string => (id === ANY ? '' : id);
  const picker = (name: 'actorId' | 'targetId', any: string, known: Named | undefined) => ({
    any: { value: ANY, label: any },
    value: params[name]
      ? { id: params[name], name: known?.id === params[name] ? known.name : params[name] }
      : { id: ANY, name: any },
    onChange: (id: string) => onChange({ [name]: chosen(id) }),
  });
  const [preset, setPreset] = useState({ name: '', from: '' });
  const hasDays = params.to !== '' || (params.from !== '' && params.from !== preset.from);
  function choosePeriod(name: string): void {
    const from = Number(name) ? timestamp(Date.now() - Number(name)) : '';
    setPreset({ name, from });
    onChange({ from, to: '' });
  }
  return (
    <div role="search" className="mb-3 grid grid-cols-2 gap-2 text-xs md:grid-cols-4">
      <Field label="Action">
        <Select value={params.action} onChange={(action) => onChange({ action })}>
          <option value="">Any action</option>
          <Options labels={ACTION_NAMES} />
        </Select>
      </Field>
      <Field label="Outcome">
        <Select value={params.outcome} onChange={(outcome) => onChange({ outcome })}>
          <Options labels={{ '': 'Any outcome', done: 'Done', refused: 'Refused' }} />
        </Select>
      </Field>
      <Field label="By">
        <PartyPicker {...picker('actorId', 'Anyone', sample?.actor)} />
      </Field>
      <Field label="About">
        <PartyPicker {...picker('targetId', 'Anything', sample?.target)} />
      </Field>
      <Field label="Project">
        <ProjectPicker
          leading={[{ value: ANY, label: 'Anywhere' }]}
          value={params.scopeId || ANY}
          onChange={(id) => onChange({ scopeId: chosen(id) })}
        />
      </Field>
      <Field label="Period">
        <Select value={hasDays ? 'days' : params.from && preset.name} onChange={choosePeriod}>
          <option value="">Any time</option>
          <Options labels={PERIODS} />
          {hasDays && <option value="days">Chosen days</option>}
        </Select>
      </Field>
      <DayField label="From (UTC)" value={params.from} shift={0} onChange={(from) => onChange({ from })} />
      <DayField label="To (UTC)" value={params.to} shift={DAY} onChange={(to) => onChange({ to })} />
    </div>
  );
}
