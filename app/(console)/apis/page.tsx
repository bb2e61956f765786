import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { firstPaint, listInput } from '@/components/data/first-paint';
import { loadSearch, type PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { listApis } from '@/lib/tenant/apis/read';
import { ApiList } from './api-list';

export const metadata: Metadata = { title: 'APIs' };

export default async function ApisPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = await loadSearch(searchParams);
  return restrictedPage('APIs', 'oversees', async (actor) => (
    <ApiList initial={await firstPaint(listApis(actor, listInput(params)))} />
  ));
}
