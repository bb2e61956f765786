import type { Metadata } from 'next';
import { createLoader } from 'nuqs/server';
import type { ReactNode } from 'react';
import { firstPaint, listInput } from '@/components/data/first-paint';
import type { PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { listOperations } from '@/lib/core/audit/history';
import { AuditLog } from './audit-log';
import { logParsers } from './log-params';

export const metadata: Metadata = { title: 'Audit log' };

const loadParams = createLoader(logParsers);

export default async function AuditLogPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = await loadParams(searchParams);
  return restrictedPage('Audit log', 'oversees', async (actor) => (
    <AuditLog initial={await firstPaint(listOperations(actor, listInput(params)))} />
  ));
}
