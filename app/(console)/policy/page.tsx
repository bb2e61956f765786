import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { restrictedPage } from '@/components/shell/restricted-page';
import { PolicyForm } from './policy-form';

export const metadata: Metadata = { title: 'Policy' };

export default function PolicyPage(): Promise<ReactNode> {
  return restrictedPage('Policy', 'readsEverything', () => <PolicyForm />);
}
