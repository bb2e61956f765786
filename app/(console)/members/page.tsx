import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { firstPaint, listInput } from '@/components/data/first-paint';
import { loadSearch, type PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { listMembers } from '@/lib/tenant/members/list';
import { MemberList } from './member-list';

export const metadata: Metadata = { title: 'Members' };

export default async function MembersPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = await loadSearch(searchParams);
  return restrictedPage('Members', 'readsEverything', async (actor) => (
    <MemberList initial={await firstPaint(listMembers(actor, listInput(params)))} />
  ));
}
