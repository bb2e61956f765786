import type { ComponentProps, ReactNode } from 'react';
import { cn } from './cn';

export function Card({ className, ...props }: ComponentProps<'div'>): ReactNode {
  return (
    <div
      className={cn('min-w-0 overflow-hidden rounded-lg border bg-surface shadow-control', className)}
      {...props}
    />
  );
}

interface SectionProps {
  id?: string;
  title: string;
  description?: ReactNode;
  actions?: ReactNode;
  /** No padding, for a table or an empty state. */
  flush?: boolean;
  className?: string;
  children?: ReactNode;
}

/** A card with a heading. */
export function Section({
  id,
  title,
  description,
  actions,
  flush,
  className,
  children,
}: SectionProps): ReactNode {
  return (
    <Card id={id} role="region" aria-label={title} className={className}>
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2 px-4 py-3">
        <div className="min-w-0 flex-1 basis-48 wrap-anywhere">
          <h2 className="font-semibold">{title}</h2>
          {description && <p className="mt-0.5 text-muted">{description}</p>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
      {children && <div className={cn('border-t', !flush && 'p-4')}>{children}</div>}
    </Card>
  );
}
