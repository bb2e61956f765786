'use client';

import type { ReactNode } from 'react';
import { useApi } from '@/components/data/use-api';
import { useOversees } from '@/components/shell/caller';
import type { CallableApi } from '@/lib/contract/apis';
import type { Option } from './option-list';
import { Picker } from './picker';

type NamedApi = Pick<CallableApi, 'id' | 'displayName' | 'audience'> & { project?: string | null };

/** Undefined until they are read. */
export function useCallableApis(accountId: string): CallableApi[] | undefined {
  const query = useApi('GET /service-accounts/{id}/apis', { id: accountId }, { enabled: accountId !== '' });
  return query.isPlaceholderData ? undefined : query.data?.apis;
}

/** Administrators can read any API. Others know only those that the account can call. */
export function useNamedApi(id: string, accountId: string): NamedApi | undefined {
  const oversees = useOversees();
  const callable = useCallableApis(accountId)?.find((api) => api.id === id);
  const { data } = useApi('GET /apis/{id}', { id }, { enabled: oversees && id !== '' });
  return callable ?? (data?.id === id ? data : undefined);
}

// No id holds a colon.
const NONE = ':';

const toOption = ({ id, displayName, audience }: NamedApi): Option => ({
  value: id,
  label: displayName,
  detail: audience,
});

interface ApiPickerProps {
  /** An API's id, or '' for none. */
  value: string;
  onChange: (id: string) => void;
  /** What choosing none is called. */
  none: string;
  accountId?: string;
}

export function ApiPicker({ value, onChange, none, accountId = '' }: ApiPickerProps): ReactNode {
  const oversees = useOversees();
  const callable = useCallableApis(accountId) ?? [];
  const chosen = useNamedApi(value, accountId);
  return (
    <Picker
      route="GET /apis"
      params={{}}
      plural="APIs"
      leading={[{ value: NONE, label: none }, ...(oversees ? [] : callable.map(toOption))]}
      toOptions={({ apis }) => apis.map(toOption)}
      chosen={[value || NONE]}
      onSelect={(option) => onChange(option.value === NONE ? '' : option.value)}
    >
      {chosen?.displayName ?? (value || none)}
    </Picker>
  );
}
