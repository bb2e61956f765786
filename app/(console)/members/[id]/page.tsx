import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import type { PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { getMember } from '@/lib/tenant/members/list';
import { MemberView } from './member-view';

export const metadata: Metadata = { title: 'Member' };

export default async function MemberPage({ params }: PageProps<'id'>): Promise<ReactNode> {
  const { id } = await params;
  return restrictedPage('Member', 'readsEverything', async (actor) => (
    <MemberView initial={await getMember(actor, id)} />
  ));
}
