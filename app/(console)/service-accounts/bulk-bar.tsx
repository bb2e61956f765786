'use client';

import { useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import type { BulkAction } from '@/lib/contract/accounts';
import type { Selection } from './account-table';
import { BulkDialog } from './bulk-dialog';

export function BulkBar({ selected, onChange }: Selection): ReactNode {
  const [action, setAction] = useState<BulkAction>();
  if (selected.length === 0) return null;
  return (
    <div
      role="group"
      aria-label="Selection"
      className="overlay sticky bottom-4 z-20 mx-auto mt-4 flex w-fit flex-wrap items-center justify-center gap-2 px-3 py-2"
    >
      <span role="status" className="pr-1 font-medium">
        {selected.length} selected
      </span>
      <Button onClick={() => setAction('disable')}>Disable</Button>
      <Button onClick={() => setAction('enable')}>Enable</Button>
      <Button onClick={() => setAction('sponsor')}>Set sponsor</Button>
      <Button variant="danger-outline" onClick={() => setAction('delete')}>
        Delete
      </Button>
      <Button variant="ghost" onClick={() => onChange([])}>
        Clear
      </Button>
      {action && (
        <BulkDialog
          action={action}
          accounts={selected}
          onClose={(remaining) => {
            setAction(undefined);
            onChange(remaining);
          }}
        />
      )}
    </div>
  );
}
