'use client';

import { useState, type ReactNode } from 'react';
import { useApi } from '@/components/data/use-api';
import type { Named } from '@/components/pickers/named-picker';
import type { Option } from '@/components/pickers/option-list';
import { Picker } from '@/components/pickers/picker';
import { useCaller } from '@/components/shell/caller';

/** The latest 500 that are gone, and that match. Only the log still knows them. */
function useGone(action: 'member.remove' | 'account.delete', group: string, q: string): Option[] {
  const { data } = useApi(
    'GET /operations',
    { action, outcome: 'done', pageSize: 500 },
    { enabled: q !== '' },
  );
  const matching = (data?.operations ?? []).filter(({ target, before }) =>
    [target.name, target.id, before?.email, before?.displayName].some(
      (text) => q && typeof text === 'string' && text.toLowerCase().includes(q),
    ),
  );
  return matching.map(({ target }) => ({ value: target.id, label: target.name, group }));
}

interface PartyPickerProps {
  value: Named;
  /** The option for no filter. */
  any: Option;
  onChange: (id: string) => void;
}

/** An account or a member, present or past. */
export function PartyPicker({ value, any, onChange }: PartyPickerProps): ReactNode {
  const { readsEverything } = useCaller();
  const [q, setQ] = useState('');
  const members =
    useApi('GET /members', { q, pageSize: 10 }, { enabled: readsEverything }).data?.members ?? [];
  const others = [
    ...members.map(({ id, name }) => ({ value: id, label: name, group: 'Members' })),
    ...useGone('member.remove', 'Removed members', q),
    ...useGone('account.delete', 'Deleted accounts', q),
  ];
  return (
    <Picker
      route="GET /service-accounts"
      params={{ pageSize: 10 }}
      plural={readsEverything ? 'accounts and members' : 'accounts'}
      leading={[any]}
      toOptions={({ serviceAccounts }) =>
        serviceAccounts
          .filter(({ uid }) => !others.some((other) => other.value === uid))
          .map(({ uid, id, displayName }) => ({
            value: uid,
            label: displayName,
            detail: id,
            group: 'Accounts',
          }))
      }
      trailing={[...new Map(others.map((option) => [option.value, option])).values()]}
      onSearch={(typed) => setQ(typed.trim().toLowerCase())}
      chosen={[value.id]}
      onSelect={(option) => onChange(option.value)}
    >
      {value.name}
    </Picker>
  );
}
