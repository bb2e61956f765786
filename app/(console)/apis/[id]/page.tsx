import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import type { PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { getApi } from '@/lib/tenant/apis/read';
import { ApiView } from './api-view';

export const metadata: Metadata = { title: 'API' };

export default async function ApiPage({ params }: PageProps<'id'>): Promise<ReactNode> {
  const { id } = await params;
  return restrictedPage('API', 'oversees', async (actor) => <ApiView initial={await getApi(actor, id)} />);
}
