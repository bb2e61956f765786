'use client';

import { BellOff, CircleCheck, SearchX } from 'lucide-react';
import { useQueryStates, type inferParserType } from 'nuqs';
import type { ReactNode } from 'react';
import { formatCount } from '@/components/charts/series';
import { PagedRows } from '@/components/data/paged-rows';
import { usePagedList } from '@/components/data/use-paged-list';
import { useCaller } from '@/components/shell/caller';
import { Button, ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Options, Select } from '@/components/ui/input';
import { FINDING_KINDS } from '@/lib/contract/constants';
import type { Finding, Overview } from '@/lib/contract/findings';
import { administers } from '@/lib/contract/grants';
import type { Reply } from '@/lib/contract/routes';
import { FindingRows } from './finding-rows';
import { KINDS, REMEDIES, SEVERITY_STYLES } from './finding-words';
import { FINDINGS_PAGE_SIZE, overviewParsers } from './overview-params';

/** Leads to the account's page, with the dialog that settles the finding open. */
function remedyLink({ action, serviceAccountUid, serviceAccountName, credentialId }: Finding): ReactNode {
  if (action === 'review') return null;
  const { label, tab, open } = REMEDIES[action];
  const query = { tab, ...(open && { open, ...(credentialId && { about: credentialId }) }) };
  return (
    <ButtonLink
      size="sm"
      prefetch={false}
      aria-label={`${label}: ${serviceAccountName}`}
      href={{ pathname: `/service-accounts/${serviceAccountUid}`, query }}
    >
      {label}
    </ButtonLink>
  );
}

export function FindingList({
  overview,
  initial,
}: {
  overview: Overview;
  initial?: Reply<'GET /findings'>;
}): ReactNode {
  const { grants } = useCaller();
  const [{ kind, severity, snoozed, pageToken }, setParams] = useQueryStates(overviewParsers);
  const list = usePagedList(
    'GET /findings',
    { kind, severity, snoozed, pageSize: FINDINGS_PAGE_SIZE },
    { initial, scroll: false, live: overview.isCatchingUp },
  );
  const filter = (change: Partial<inferParserType<typeof overviewParsers>>): void =>
    void setParams({ ...change, pageToken: null });

  function empty(): ReactNode {
    if (kind || severity || pageToken) {
      return (
        <EmptyState
          icon={SearchX}
          heading="h3"
          title="No findings match"
          action={<Button onClick={() => filter({ kind: null, severity: null })}>Show all findings</Button>}
        />
      );
    }
    if (snoozed) return <EmptyState icon={BellOff} heading="h3" title="Nothing is snoozed" />;
    return (
      <EmptyState icon={CircleCheck} heading="h3" title="Nothing needs attention">
        A credential that is about to expire, is unused, has leaked or was created by a former member is
        listed here.
      </EmptyState>
    );
  }

  return (
    <Section
      id="findings"
      flush
      title="Findings"
      description={snoozed ? 'Each returns when its snooze ends.' : 'The most severe first.'}
      actions={
        <>
          <Select
            aria-label="Filter by state"
            value={String(snoozed)}
            onChange={(choice) => filter({ snoozed: choice === 'true' })}
          >
            <option value="false">Open</option>
            <option value="true">Snoozed ({formatCount(overview.snoozedFindingCount)})</option>
          </Select>
          <Select
            aria-label="Filter by severity"
            value={severity ?? ''}
            onChange={(choice) => filter({ severity: overviewParsers.severity.parse(choice) })}
          >
            <option value="">Any severity</option>
            <Options labels={SEVERITY_STYLES} />
          </Select>
          <Select
            aria-label="Filter by kind"
            value={kind ?? ''}
            onChange={(choice) => filter({ kind: overviewParsers.kind.parse(choice) })}
          >
            <option value="">Any kind</option>
            {FINDING_KINDS.map((value) => (
              <option key={value} value={value}>
                {KINDS[value]}
                {!snoozed && ` (${formatCount(overview.findingsByKind[value])})`}
              </option>
            ))}
          </Select>
        </>
      }
    >
      <PagedRows list={list} empty={empty()}>
        {({ findings }) => (
          <FindingRows
            namesAccounts
            findings={findings}
            remedy={remedyLink}
            mayAct={({ scopeId }) => administers(grants, scopeId)}
          />
        )}
      </PagedRows>
    </Section>
  );
}
