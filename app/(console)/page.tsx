import type { Metadata } from 'next';
import { redirect } from 'next/navigation';
import { createLoader } from 'nuqs/server';
import type { ReactNode } from 'react';
import { firstPaint, listInput } from '@/components/data/first-paint';
import type { PageProps } from '@/components/data/search-params';
import { requireActor } from '@/components/session/current-actor';
import { meets } from '@/components/shell/standing';
import { listFindings } from '@/lib/oversight/findings/list';
import { getOverview } from '@/lib/oversight/findings/overview';
import { describeCaller } from '@/lib/tenant/members/me';
import { FINDINGS_PAGE_SIZE, overviewParsers } from './findings/overview-params';
import { OverviewView } from './findings/overview-view';

export const metadata: Metadata = { title: 'Overview' };

const loadParams = createLoader(overviewParsers);

export default async function OverviewPage({ searchParams }: PageProps): Promise<ReactNode> {
  const actor = await requireActor();
  // That page tells them whom to ask, and lists what is shared with them.
  if (!meets(await describeCaller(actor), 'oversees')) redirect('/service-accounts');
  const { days, ...filters } = await loadParams(searchParams);
  return (
    <OverviewView
      initial={await getOverview(actor, { days })}
      findings={await firstPaint(
        listFindings(actor, listInput({ ...filters, pageSize: FINDINGS_PAGE_SIZE })),
      )}
    />
  );
}
