import type { ReactNode } from 'react';
import { Card } from '@/components/ui/card';
import { formatCount } from './series';

interface FigureCardProps {
  title: string;
  total: number;
  /** Follows the total, such as "in 30 days". */
  note: string;
  /** A link to what the number counts. */
  action?: ReactNode;
  children: ReactNode;
}

/** One number, and the chart that breaks it down. */
export function FigureCard({ title, total, note, action, children }: FigureCardProps): ReactNode {
  return (
    <Card role="region" aria-label={title} className="px-4 py-3">
      <div className="flex items-center justify-between gap-2">
        <h2 className="font-medium text-muted">{title}</h2>
        {action}
      </div>
      <p className="mb-2 text-muted">
        <span className="mr-1 text-2xl font-semibold tracking-tight text-fg tabular-nums">
          {formatCount(total)}
        </span>{' '}
        {note}
      </p>
      {children}
    </Card>
  );
}
