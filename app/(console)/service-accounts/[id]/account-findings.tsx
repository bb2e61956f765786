'use client';

import { useQueryStates } from 'nuqs';
import type { ReactNode } from 'react';
import { Pager } from '@/components/data/pager';
import { usePagedList } from '@/components/data/use-paged-list';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import type { Finding } from '@/lib/contract/findings';
import { FindingRows } from '../../findings/finding-rows';
import { KINDS, REMEDIES } from '../../findings/finding-words';
import { useAccount } from './account-context';
import { pageParsers } from './page-params';

/** Shows nothing while there are none. */
export function AccountFindings({ snoozed }: { snoozed: boolean }): ReactNode {
  const { account, canEdit, canShare, openDialog } = useAccount();
  const [, setParams] = useQueryStates(pageParsers, { history: 'push' });
  const { query, paging } = usePagedList(
    'GET /findings',
    { serviceAccountId: account.uid, snoozed },
    {
      tokenName: snoozed ? 'snoozedToken' : 'findingsToken',
    },
  );

  function remedy({ action, kind, credentialId }: Finding): ReactNode {
    if (action === 'review' || (action === 'sponsor' && !canShare)) return null;
    const { label, tab, open } = REMEDIES[action];
    function start(): void {
      void setParams({ tab });
      if (open) openDialog(open, credentialId ?? undefined);
    }
    return (
      <Button size="sm" aria-label={`${label}: ${KINDS[kind]}`} onClick={start}>
        {label}
      </Button>
    );
  }

  const findings = query.data?.findings ?? [];
  if (findings.length === 0 && !paging.first) return null;
  return (
    <Section flush title={snoozed ? 'Snoozed findings' : 'Needs attention'} className="col-span-full">
      <FindingRows findings={findings} remedy={remedy} mayAct={() => canEdit} />
      <Pager paging={paging} />
    </Section>
  );
}
