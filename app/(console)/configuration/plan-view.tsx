'use client';

import { useState, type ReactNode } from 'react';
import { ChangeList } from '@/components/operations/change-list';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import type { PlannedChange } from '@/lib/contract/config';
import { changesBetween } from '@/lib/contract/difference';
import { grantsOf, groupChanges } from '@/lib/contract/plan';

const STEP = 50;

const ACTIONS = {
  create: { label: 'Create', tone: 'success' },
  update: { label: 'Update', tone: 'accent' },
  delete: { label: 'Delete', tone: 'danger' },
} as const;

/** What deletes comes first, and then what grants, so that neither hides at the end of a long list. */
const weightOf = (change: PlannedChange): number =>
  change.action === 'delete' ? 2 : Math.sign(grantsOf(change).length);

function Change({ change }: { change: PlannedChange }): ReactNode {
  const { action, id, before, after } = change;
  const grants = grantsOf(change);
  return (
    <li className="border-t px-4 py-2.5">
      <details open={action === 'update'}>
        <summary className="cursor-pointer wrap-anywhere">
          <Badge tone={ACTIONS[action].tone}>{ACTIONS[action].label}</Badge>{' '}
          <span className="font-mono">{id}</span>{' '}
          {grants.length > 0 && (
            <Badge tone="warning" className="whitespace-normal">
              Grants {grants.join(', ')}
            </Badge>
          )}
        </summary>
        <div className="pt-2.5">
          <ChangeList changes={changesBetween(before, after)} bothSides={action === 'update'} />
        </div>
      </details>
    </li>
  );
}

function Group({ heading, changes }: { heading: string; changes: PlannedChange[] }): ReactNode {
  const [shown, setShown] = useState(STEP);
  const weighed = changes.map((change, index) => ({ change, index, weight: weightOf(change) }));
  return (
    <div className="border-t first:border-t-0">
      <h3 className="bg-canvas px-4 py-2 text-xs font-medium text-muted">
        {heading} ({changes.length.toLocaleString()})
      </h3>
      <ul>
        {weighed
          .sort((one, other) => other.weight - one.weight)
          .slice(0, shown)
          .map(({ change, index }) => (
            <Change key={index} change={change} />
          ))}
      </ul>
      {changes.length > shown && (
        <Button size="sm" className="mx-4 mb-3" onClick={() => setShown(shown * 4)}>
          Show more
        </Button>
      )}
    </div>
  );
}

export function PlanView({ changes }: { changes: PlannedChange[] }): ReactNode {
  return groupChanges(changes).map((group) => <Group key={group.heading} {...group} />);
}
