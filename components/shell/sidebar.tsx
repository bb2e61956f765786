'use client';

import { Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Logo } from '@/components/ui/logo';
import { useCaller } from './caller';
import { Navigation } from './navigation';
import { UserMenu } from './user-menu';

export function Sidebar({
  onNavigate,
  onSearch,
}: {
  onNavigate?: () => void;
  onSearch?: () => void;
}): ReactNode {
  const caller = useCaller();
  return (
    <div className="flex h-full flex-col gap-2 p-3">
      <Logo className="h-8 px-1.5" />
      <div className="rounded-lg border bg-surface px-2.5 py-1.5 shadow-control">
        <p className="truncate font-medium">{caller.organization.displayName}</p>
        <p className="truncate font-mono text-xs text-muted">{caller.organization.id}</p>
      </div>
      {onSearch && (
        <Button
          icon={Search}
          aria-keyshortcuts="Control+K Meta+K"
          className="justify-start gap-2.5 px-2.5 font-normal text-muted"
          onClick={onSearch}
        >
          Go to
          <kbd aria-hidden className="ml-auto font-sans text-xs">
            Ctrl K
          </kbd>
        </Button>
      )}
      <Navigation onNavigate={onNavigate} />
      <UserMenu />
    </div>
  );
}
