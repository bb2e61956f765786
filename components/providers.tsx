'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useEffect, useLayoutEffect, useState, type ReactNode } from 'react';
import { Toaster } from 'sonner';
import { watchLeaving } from './ui/leave-guard';

export function Providers({ children }: { children: ReactNode }): ReactNode {
  const [queries] = useState(() => new QueryClient());
  // A layout effect, so that it runs before the router's own.
  useLayoutEffect(() => watchLeaving(), []);
  // Says that the page now answers clicks, for whatever drives a browser.
  useEffect(() => document.documentElement.setAttribute('data-hydrated', ''), []);
  return (
    <QueryClientProvider client={queries}>
      {children}
      <Toaster
        toastOptions={{
          unstyled: true,
          classNames: {
            toast: 'overlay pointer-events-auto flex w-full items-center gap-2.5 px-4 py-3 font-sans text-sm',
            success: '[&_[data-icon]]:text-success',
            error: '[&_[data-icon]]:text-danger',
            actionButton: 'link ml-auto min-h-6 shrink-0 font-medium',
          },
        }}
      />
    </QueryClientProvider>
  );
}
