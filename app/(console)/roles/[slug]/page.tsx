import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import type { PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { getRole } from '@/lib/tenant/roles/roles';
import { RoleView } from './role-view';

export const metadata: Metadata = { title: 'Role' };

export default async function RolePage({ params }: PageProps<'slug'>): Promise<ReactNode> {
  const { slug } = await params;
  return restrictedPage('Role', 'oversees', async (actor) => (
    <RoleView initial={await getRole(actor, slug)} />
  ));
}
