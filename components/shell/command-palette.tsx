'use client';

import { useRouter } from 'next/navigation';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { OptionList } from '@/components/pickers/option-list';
import { Dialog, type Closable } from '@/components/ui/dialog';
import { mayLeave } from '@/components/ui/leave-guard';
import { useCaller } from './caller';
import { pagesAndActions, useMatches } from './palette-options';

function Choices({ onClose }: Closable): ReactNode {
  const router = useRouter();
  const caller = useCaller();
  const [q, setQ] = useState('');
  return (
    <OptionList
      route="GET /service-accounts"
      params={{ pageSize: 10 }}
      plural="pages, actions and names"
      leading={pagesAndActions(caller)}
      trailing={useMatches(q)}
      onSearch={(typed) => setQ(typed.trim())}
      toOptions={({ serviceAccounts }) =>
        serviceAccounts.map(({ id, displayName, scopeName }) => ({
          value: `/service-accounts/${id}`,
          label: displayName,
          detail: `${id} · ${scopeName}`,
          group: 'Service accounts',
        }))
      }
      chosen={[]}
      onSelect={({ value }) => {
        onClose();
        if (mayLeave()) router.push(value);
      }}
    />
  );
}

export function CommandPalette({
  open,
  onOpenChange,
}: {
  open: boolean;
  onOpenChange: (open: boolean) => void;
}): ReactNode {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== 'k' || !(event.metaKey || event.ctrlKey)) return;
    event.preventDefault();
    // Leaving the page from under another dialog would lose its form, or a secret.
    if (open || !document.querySelector('[role=dialog], [role=alertdialog]')) onOpenChange(!open);
  });
  useEffect(() => {
    const listening = new AbortController();
    addEventListener('keydown', (event) => onKey(event), { signal: listening.signal });
    return () => listening.abort();
  }, []);

  return (
    <Dialog open={open} onClose={() => onOpenChange(false)} title="Go to">
      <div className="-mx-5 -mb-5 overflow-hidden rounded-b-xl border-t">
        <Choices onClose={() => onOpenChange(false)} />
      </div>
    </Dialog>
  );
}
