'use client';

import type { ReactNode } from 'react';
import { formatCount } from '@/components/charts/series';
import { UsageCharts } from '@/components/charts/usage-charts';
import { QueryView } from '@/components/data/query-view';
import { useApi } from '@/components/data/use-api';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { RelativeTime } from '@/components/ui/relative-time';
import { Table, Td, TimeTd, Tr } from '@/components/ui/table';
import type { RefusalReason, RefusedAttempt } from '@/lib/contract/usage';
import { useAccount } from './account-context';

const REASONS: Record<RefusalReason, string> = {
  unknown_secret: 'Unknown secret',
  wrong_client_id: 'Wrong client ID',
  credential_expired: 'Credential expired',
  credential_revoked: 'Credential revoked',
  account_disabled: 'Account disabled',
  account_expired: 'Account expired',
  address_not_allowed: 'Address not allowed',
  audience_refused: 'Audience not allowed',
  scope_refused: 'Scope not allowed',
  assertion_refused: 'Assertion refused',
};

function RefusalRow({ refusal }: { refusal: RefusedAttempt }): ReactNode {
  const { reason, message, credentialName, address, count, lastAt } = refusal;
  const from = address ? <code>{address}</code> : <span className="text-muted">Unknown</span>;
  return (
    <Tr>
      <Td className="wrap-anywhere">
        <span className="block font-medium">{REASONS[reason]}</span>
        <span className="block text-muted">{message}</span>
        <span className="block text-xs text-muted md:hidden">
          <RelativeTime value={lastAt} /> · {from}
        </span>
      </Td>
      <Td className="wrap-anywhere max-lg:hidden">
        {credentialName ?? <span className="text-muted">None matched</span>}
      </Td>
      <Td className="max-md:hidden">{from}</Td>
      <TimeTd className="max-md:hidden" value={lastAt} />
      <Td className="text-right tabular-nums">{formatCount(count)}</Td>
    </Tr>
  );
}

function showRefusals({ refusals }: { refusals: RefusedAttempt[] }): ReactNode {
  if (refusals.length === 0)
    return (
      <EmptyLine>
        No recent refusals. If a client still fails, check its token URL and client ID: it may not be reaching
        this account.
      </EmptyLine>
    );
  return (
    <Table
      label="Recent refusals"
      columns={[
        'Reason',
        ['Credential', 'max-lg:hidden'],
        ['Address', 'max-md:hidden'],
        ['Last time', 'max-md:hidden'],
        ['Count', 'text-right'],
      ]}
    >
      {refusals.map((refusal, index) => (
        <RefusalRow key={index} refusal={refusal} />
      ))}
    </Table>
  );
}

export function ActivityTab(): ReactNode {
  const { account } = useAccount();
  const usage = useApi('GET /service-accounts/{id}/usage', { id: account.uid }, { live: true });
  const refusals = useApi('GET /service-accounts/{id}/refusals', { id: account.uid }, { live: true });
  return (
    <div className="grid grid-cols-1 gap-4">
      <Section
        flush
        title="Why is my client failing?"
        description={
          <>
            A client that fails to authenticate is told only <code>invalid_client</code>. The reason for each
            refusal appears here within seconds.
          </>
        }
      >
        <QueryView query={refusals}>{showRefusals}</QueryView>
      </Section>
      <QueryView query={usage}>
        {({ days }) => (
          <div className="grid grid-cols-1 gap-4 md:grid-cols-2">
            <UsageCharts days={days} />
          </div>
        )}
      </QueryView>
    </div>
  );
}
