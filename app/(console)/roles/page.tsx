import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { firstPaint, listInput } from '@/components/data/first-paint';
import { loadSearch, type PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { listRoles } from '@/lib/tenant/roles/roles';
import { RoleList } from './role-list';

export const metadata: Metadata = { title: 'Roles' };

export default async function RolesPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = await loadSearch(searchParams);
  return restrictedPage('Roles', 'oversees', async (actor) => (
    <RoleList initial={await firstPaint(listRoles(actor, listInput(params)))} />
  ));
}
