import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { restrictedPage } from '@/components/shell/restricted-page';
import { getSso } from '@/lib/tenant/sso/settings';
import { SsoSettings } from './sso-settings';

export const metadata: Metadata = { title: 'Single sign-on' };

export default function SsoPage(): Promise<ReactNode> {
  return restrictedPage('Single sign-on', 'readsEverything', async (actor) => (
    <SsoSettings initial={await getSso(actor)} />
  ));
}
