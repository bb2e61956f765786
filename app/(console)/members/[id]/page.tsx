import type { Metadata } from 'next';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import type { PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { isKeywardError } from '@/lib/platform/errors';
import { getMember } from '@/lib/tenant/members/list';
import { MemberView } from './member-view';

export const metadata: Metadata = { title: 'Member' };

export default async function MemberPage({ params }: PageProps<'id'>): Promise<ReactNode> {
  const { id } = await params;
  return restrictedPage('Member', 'readsEverything', async (actor) => {
    const member = await getMember(actor, id).catch((error: unknown) => {
      // That page is for a member who has been removed, and answers 404 for one who never was.
      if (isKeywardError(error) && error.code === 'NOT_FOUND') redirect(`/members/${id}/secrets`);
      throw error;
    });
    return <MemberView initial={member} />;
  });
}
