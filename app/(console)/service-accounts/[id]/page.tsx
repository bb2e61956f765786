import { Lock } from 'lucide-react';
import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import { createLoader } from 'nuqs/server';
import { cache, type ReactNode } from 'react';
import { firstPaint, listInput } from '@/components/data/first-paint';
import type { PageProps } from '@/components/data/search-params';
import { requireActor } from '@/components/session/current-actor';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { listCredentials } from '@/lib/accounts/credentials/read';
import { findDeletedAccount } from '@/lib/accounts/deleted';
import { getAccount, getCapabilities } from '@/lib/accounts/get';
import type { Account, Capabilities, DeletedAccount } from '@/lib/contract/accounts';
import { listAccountOperations } from '@/lib/core/audit/history';
import { isKeywardError } from '@/lib/platform/errors';
import { DeletedNotice } from '../../deleted-accounts/deleted-notice';
import { AccountView } from './account-view';
import { HISTORY_PAGE_SIZE, pageParsers } from './page-params';

type Lookup =
  { account: Account; capabilities: Capabilities } | { refusal: string } | { deleted: DeletedAccount };

const loadParams = createLoader(pageParsers);

const find = cache(async (id: string): Promise<Lookup> => {
  const actor = await requireActor();
  try {
    const account = await getAccount(actor, id);
    return { account, capabilities: await getCapabilities(actor, account.uid) };
  } catch (error) {
    if (!isKeywardError(error)) throw error;
    if (error.code === 'NOT_FOUND') return { deleted: (await findDeletedAccount(actor, id)) ?? notFound() };
    if (error.code === 'FORBIDDEN') return { refusal: error.message };
    throw error;
  }
});

export async function generateMetadata({ params }: PageProps<'id'>): Promise<Metadata> {
  const found = await find((await params).id);
  return { title: 'account' in found ? found.account.displayName : 'Service account' };
}

export default async function AccountPage({ params, searchParams }: PageProps<'id'>): Promise<ReactNode> {
  const { id } = await params;
  const found = await find(id);
  const back = { href: '/service-accounts', label: 'Service accounts' };
  if ('deleted' in found) {
    return (
      <>
        <PageHeader title={found.deleted.displayName} back={back} />
        <DeletedNotice account={found.deleted} title="This account has been deleted" />
      </>
    );
  }
  if ('refusal' in found) {
    return (
      <>
        <PageHeader title={id} back={back} />
        <Card>
          <EmptyState icon={Lock} title="You cannot open this account">
            {found.refusal}
          </EmptyState>
        </Card>
      </>
    );
  }

  const actor = await requireActor();
  const { uid } = found.account;
  const { tab, status, pageToken } = await loadParams(searchParams);
  const historyPage = { pageToken, pageSize: HISTORY_PAGE_SIZE };
  const lists = {
    ...(tab === 'credentials' && {
      credentials: await firstPaint(listCredentials(actor, uid, listInput({ status, pageToken }))),
    }),
    ...(tab === 'history' && {
      history: await firstPaint(listAccountOperations(actor, uid, listInput(historyPage))),
    }),
  };
  return <AccountView key={uid} {...found} lists={lists} />;
}
