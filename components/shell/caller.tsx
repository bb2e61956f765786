'use client';

import { createContext, use, type ReactNode } from 'react';
import { useApi } from '@/components/data/use-api';
import type { Caller } from '@/lib/contract/members';
import { meets } from './standing';

const CallerContext = createContext<Caller | null>(null);

export function CallerProvider({ initial, children }: { initial: Caller; children: ReactNode }): ReactNode {
  const { data } = useApi('GET /me', {}, { initial });
  return <CallerContext value={data ?? initial}>{children}</CallerContext>;
}

/** What it holds is shown to owners alone. An auditor reads the same page without it. */
export function OwnersOnly({ children }: { children: ReactNode }): ReactNode {
  return useCaller().isOwner && children;
}

/** Who is signed in, and with what rights. It decides what is offered; the server decides what is done. */
export function useCaller(): Caller {
  const caller = use(CallerContext);
  if (!caller) throw new Error('useCaller needs the console layout above it.');
  return caller;
}

/** Whether the caller is an administrator or an auditor anywhere, and so can list projects, roles and APIs. */
export const useOversees = (): boolean => meets(useCaller(), 'oversees');
