import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { restrictedPage } from '@/components/shell/restricted-page';
import { Configuration } from './configuration';

export const metadata: Metadata = { title: 'Configuration' };

export default function ConfigurationPage(): Promise<ReactNode> {
  return restrictedPage('Configuration', 'oversees', () => <Configuration />);
}
