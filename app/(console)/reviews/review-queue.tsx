'use client';

import { CircleCheck } from 'lucide-react';
import { parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import { useState, type ReactNode } from 'react';
import { QueryView } from '@/components/data/query-view';
import { useApi } from '@/components/data/use-api';
import { useCaller } from '@/components/shell/caller';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Options, Select } from '@/components/ui/input';
import { PageHeader } from '@/components/ui/page-header';
import { ExportEvidence } from './export-evidence';
import { ReviewCard } from './review-card';

const QUEUES = { due: 'Due for review', mine: 'Sponsored by me', all: 'All accounts' };

const parsers = { queue: parseAsStringLiteral(['due', 'mine', 'all']), account: parseAsString };

/** Goes through the pages of a list, passing over the accounts that were dealt with on this visit. */
function Queue({ queue, first }: { queue: keyof typeof QUEUES; first: string | null }): ReactNode {
  const [passed, setPassed] = useState<ReadonlyMap<string, 'confirmed' | 'skipped'>>(new Map());
  const [pageToken, setPageToken] = useState<string>();
  const due = useApi('GET /findings', { kind: 'review_due', pageToken }, { enabled: queue === 'due' });
  const listed = useApi(
    'GET /service-accounts',
    { sponsor: queue === 'mine' ? 'me' : '', pageToken },
    { enabled: queue !== 'due' },
  );
  const { data: page, isPlaceholderData } = queue === 'due' ? due : listed;
  const uids =
    page &&
    ('findings' in page
      ? page.findings.map((each) => each.serviceAccountUid)
      : page.serviceAccounts.map(({ uid }) => uid));
  const left = [...new Set([...(first ? [first] : []), ...(uids ?? [])])].filter((uid) => !passed.has(uid));
  const [current] = left;
  if (!current && page?.nextPageToken && !isPlaceholderData && pageToken !== page.nextPageToken)
    setPageToken(page.nextPageToken);

  const count = (outcome: string): number => [...passed.values()].filter((each) => each === outcome).length;
  const tally = `${count('confirmed')} confirmed, ${count('skipped')} skipped`;
  function startAgain(): void {
    setPassed(new Map());
    setPageToken(undefined);
  }
  const content = (): ReactNode =>
    current ? (
      <>
        <p role="status" className="mb-2 text-muted">
          {left.length}
          {page?.nextPageToken && '+'} to go. {tally}.
        </p>
        <ReviewCard
          key={current}
          uid={current}
          onDone={(outcome) => setPassed(new Map(passed).set(current, outcome))}
        />
      </>
    ) : (
      <Card>
        <EmptyState
          icon={CircleCheck}
          title="No account is waiting"
          action={count('skipped') > 0 && <Button onClick={startAgain}>Start again</Button>}
        >
          {passed.size > 0 && `${tally}.`}
        </EmptyState>
      </Card>
    );
  return queue === 'due' ? (
    <QueryView query={due}>{content}</QueryView>
  ) : (
    <QueryView query={listed}>{content}</QueryView>
  );
}

export function ReviewQueue(): ReactNode {
  const { policy, readsEverything } = useCaller();
  const [params, setParams] = useQueryStates(parsers);
  const queue = params.queue ?? (policy.reviewDays === null ? 'mine' : 'due');
  const schedule =
    policy.reviewDays === null
      ? 'The policy sets no interval, so no review falls due.'
      : `A review is due every ${policy.reviewDays} days, and when an account gains a role.`;
  return (
    <>
      <PageHeader
        title="Reviews"
        description={`Confirm that each account still needs its access. ${schedule}`}
        actions={
          <>
            <Select
              aria-label="Queue"
              value={queue}
              onChange={(choice) => void setParams({ queue: parsers.queue.parse(choice), account: null })}
            >
              <Options labels={QUEUES} />
            </Select>
            {readsEverything && <ExportEvidence />}
          </>
        }
      />
      <Queue key={queue} queue={queue} first={params.account} />
    </>
  );
}
