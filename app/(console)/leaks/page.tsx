import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { restrictedPage } from '@/components/shell/restricted-page';
import { LeakResponse } from './leak-response';

export const metadata: Metadata = { title: 'Leak response' };

export default function LeaksPage(): Promise<ReactNode> {
  return restrictedPage('Leak response', 'oversees', () => <LeakResponse />);
}
