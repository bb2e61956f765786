'use client';

import type { ReactNode } from 'react';
import { DayField } from '@/components/pickers/day-field';
import { AccountPicker, MemberPicker, type Named } from '@/components/pickers/named-picker';
import { ProjectPicker } from '@/components/pickers/project-picker';
import { useCaller } from '@/components/shell/caller';
import { Field } from '@/components/ui/field';
import { Options, Select } from '@/components/ui/input';
import { ACTIONS } from '@/lib/contract/actions';
import type { Operation } from '@/lib/contract/operations';
import { DAY } from '@/lib/contract/time';
import type { LogParams } from './log-params';

// No id holds a colon.
const ANY = ':';

interface LogFiltersProps {
  params: LogParams;
  onChange: (change: Partial<LogParams>) => void;
  /** An entry that matches, from which an id in the URL gets its name. */
  sample: Operation | undefined;
}

export function LogFilters({ params, onChange, sample }: LogFiltersProps): ReactNode {
  const { readsEverything } = useCaller();
  const chosen = (id: string): string => (id === ANY ? '' : id);
  const picker = (name: 'actorId' | 'targetId', any: string, known: Named | undefined) => ({
    leading: [{ value: ANY, label: any }],
    value: params[name]
      ? { id: params[name], name: known?.id === params[name] ? known.name : params[name] }
      : { id: ANY, name: any },
    onChange: ({ id }: Named) => onChange({ [name]: chosen(id) }),
  });
  const ActorPicker = readsEverything ? MemberPicker : AccountPicker;
  return (
    <div role="search" className="mb-3 grid grid-cols-2 gap-2 text-xs md:grid-cols-4 min-[87rem]:grid-cols-7">
      <Field label="Action">
        <Select value={params.action} onChange={(action) => onChange({ action })}>
          <option value="">Any action</option>
          {ACTIONS.map((action) => (
            <option key={action}>{action}</option>
          ))}
        </Select>
      </Field>
      <Field label="Outcome">
        <Select value={params.outcome} onChange={(outcome) => onChange({ outcome })}>
          <Options labels={{ '': 'Any outcome', done: 'Done', refused: 'Refused' }} />
        </Select>
      </Field>
      <Field label="By">
        <ActorPicker {...picker('actorId', 'Anyone', sample?.actor)} />
      </Field>
      <Field label="About">
        <AccountPicker {...picker('targetId', 'Anything', sample?.target)} />
      </Field>
      <Field label="Project">
        <ProjectPicker
          leading={[{ value: ANY, label: 'Anywhere' }]}
          value={params.scopeId || ANY}
          onChange={(id) => onChange({ scopeId: chosen(id) })}
        />
      </Field>
      <DayField label="From (UTC)" value={params.from} shift={0} onChange={(from) => onChange({ from })} />
      <DayField label="To (UTC)" value={params.to} shift={DAY} onChange={(to) => onChange({ to })} />
    </div>
  );
}
