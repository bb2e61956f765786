import type { Metadata } from 'next';
import { notFound, redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { firstPaint } from '@/components/data/first-paint';
import type { PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { StatusBadge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { PageHeader } from '@/components/ui/page-header';
import { listOperations } from '@/lib/core/audit/history';
import { getMember } from '@/lib/tenant/members/list';
import { KnownSecretsSection } from '../known-secrets';
import { SponsoredAccounts } from '../sponsored-accounts';

export const metadata: Metadata = { title: 'Off-boarding' };

export default async function OffBoardingPage({ params }: PageProps<'id'>): Promise<ReactNode> {
  const { id } = await params;
  return restrictedPage('Off-boarding', 'readsEverything', async (actor) => {
    // Only the audit log still names a removed member. Anyone else has the same list on their own page.
    const removals = await firstPaint(
      listOperations(actor, { action: 'member.remove', outcome: 'done', targetId: id, pageSize: 1 }),
    );
    const removal = removals?.operations[0];
    if (await firstPaint(getMember(actor, id))) redirect(`/members/${id}`);
    if (!removal) notFound();
    return (
      <>
        <PageHeader
          back={{ href: '/members', label: 'Members' }}
          title={removal.target.name}
          badge={<StatusBadge label="Removed" />}
          description="They can no longer sign in, but a secret that they saw works until it is replaced."
          actions={<ButtonLink href={`/audit-log?actorId=${id}`}>View activity</ButtonLink>}
        />
        <div className="grid grid-cols-1 gap-5">
          <SponsoredAccounts memberId={id} />
          <KnownSecretsSection memberId={id} />
        </div>
      </>
    );
  });
}
