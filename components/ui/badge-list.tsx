import type { ReactNode } from 'react';
import { Badge } from './badge';
import { Tooltip } from './tooltip';

interface BadgeListProps {
  items: readonly string[];
  /** The rest is counted, and named on hover and focus. */
  max?: number;
  empty?: string;
}

export function BadgeList({ items, max = items.length, empty = 'None' }: BadgeListProps): ReactNode {
  if (items.length === 0) return <span className="text-muted">{empty}</span>;
  const rest = items.slice(max);
  return (
    <span className="flex flex-wrap gap-1">
      {items.slice(0, max).map((item, index) => (
        <Badge key={index} mono>
          {item}
        </Badge>
      ))}
      {rest.length > 0 && (
        <Tooltip content={rest.join(', ')}>
          <Badge tabIndex={0} className="relative">
            +{rest.length}
            <span className="sr-only"> more</span>
          </Badge>
        </Tooltip>
      )}
    </span>
  );
}
