import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { firstPaint, listInput } from '@/components/data/first-paint';
import { loadSearch, type PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { listDeletedAccounts } from '@/lib/accounts/deleted';
import { DeletedList } from './deleted-list';

export const metadata: Metadata = { title: 'Recently deleted' };

export default async function DeletedAccountsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const { pageToken } = await loadSearch(searchParams);
  return restrictedPage('Recently deleted', 'oversees', async (actor) => (
    <DeletedList initial={await firstPaint(listDeletedAccounts(actor, listInput({ pageToken })))} />
  ));
}
