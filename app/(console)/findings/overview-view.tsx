'use client';

import { Plus } from 'lucide-react';
import Link from 'next/link';
import { useQueryStates } from 'nuqs';
import type { ReactNode } from 'react';
import { formatCount } from '@/components/charts/series';
import { UsageCharts } from '@/components/charts/usage-charts';
import { useApi } from '@/components/data/use-api';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { ButtonLink } from '@/components/ui/button';
import { Select } from '@/components/ui/input';
import { PageHeader } from '@/components/ui/page-header';
import type { Overview } from '@/lib/contract/findings';
import type { Reply } from '@/lib/contract/routes';
import { ExpiryChart, SeverityChart } from './breakdowns';
import { FindingList } from './finding-list';
import { FirstSteps } from './first-steps';
import { overviewParsers, PERIODS } from './overview-params';

export function OverviewView({
  initial,
  findings,
}: {
  initial: Overview;
  findings?: Reply<'GET /findings'>;
}): ReactNode {
  const [{ days }, setParams] = useQueryStates(overviewParsers);
  const { data: overview = initial, error } = useApi(
    'GET /overview',
    { days },
    {
      initial,
      live: ({ isCatchingUp, firstSteps }) =>
        isCatchingUp || (firstSteps?.account === true && !firstSteps.call),
    },
  );
  const { isAdmin } = useCaller();
  const refused = overview.findingsByKind.client_refused;
  const count = overview.serviceAccountCount;
  const { firstSteps } = overview;
  const hasFigures = !firstSteps || overview.days.some(({ tokens, refusals }) => tokens + refusals > 0);
  const hasFindings =
    overview.snoozedFindingCount > 0 || Object.values(overview.findingsByKind).some(Boolean);
  return (
    <>
      <PageHeader
        title="Overview"
        description={`Use and risks across ${formatCount(count)} service ${count === 1 ? 'account' : 'accounts'}.`}
        actions={
          hasFigures && (
            <Select
              aria-label="Period"
              value={days}
              onChange={(choice) => void setParams({ days: overviewParsers.days.parse(choice) })}
            >
              {PERIODS.map((period) => (
                <option key={period} value={period}>
                  Last {period} days
                </option>
              ))}
            </Select>
          )
        }
      />
      <div className="mb-4 grid gap-2 empty:hidden">
        {error && <Alert tone="danger">{error.message}</Alert>}
        {overview.isCatchingUp && (
          <Alert title="Findings are being updated">
            A recent change touched many accounts. Findings and totals may be incomplete, and fill in by
            themselves.
          </Alert>
        )}
        {isAdmin && !firstSteps && count === 0 && !overview.isCatchingUp && (
          <Alert
            title="No service accounts yet"
            action={
              <ButtonLink variant="primary" href="/service-accounts">
                <Plus aria-hidden />
                Create the first account
              </ButtonLink>
            }
          >
            Once programs use Keyward, this page shows what needs your attention.
          </Alert>
        )}
      </div>
      {firstSteps && <FirstSteps steps={firstSteps} />}
      {hasFigures && (
        <div className="mb-4 grid grid-cols-1 gap-4 md:grid-cols-2">
          <UsageCharts
            days={overview.days}
            refused={
              refused > 0 && (
                <Link className="link text-xs" href={`/?kind=client_refused&days=${days}#findings`}>
                  {formatCount(refused)} {refused === 1 ? 'account keeps' : 'accounts keep'} being refused
                </Link>
              )
            }
          />
          <ExpiryChart overview={overview} />
          <SeverityChart overview={overview} />
        </div>
      )}
      {(hasFigures || hasFindings) && <FindingList overview={overview} initial={findings} />}
    </>
  );
}
