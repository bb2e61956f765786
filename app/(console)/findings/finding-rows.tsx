'use client';

import Link from 'next/link';
import { useState, type ReactNode } from 'react';
import { useAction } from '@/components/data/use-action';
import { StatusBadge } from '@/components/ui/badge';
import { Button, ButtonLink } from '@/components/ui/button';
import { RelativeTime } from '@/components/ui/relative-time';
import { useHydrated } from '@/components/ui/use-hydrated';
import type { Finding } from '@/lib/contract/findings';
import { unsnoozeFindingAction } from './actions';
import { KINDS, localMessage, SEVERITY_STYLES } from './finding-words';
import { SnoozeFinding } from './snooze-finding';

interface FindingRowsProps {
  findings: Finding[];
  /** False on an account's own page. */
  namesAccounts?: boolean;
  /** The button that settles one. */
  remedy: (finding: Finding) => ReactNode;
  /** False for a caller who may only read it. */
  mayAct: (finding: Finding) => boolean;
}

function SnoozeButton({ finding, onSnooze }: { finding: Finding; onSnooze: () => void }): ReactNode {
  const unsnooze = useAction(unsnoozeFindingAction, { success: 'Snooze ended', toastErrors: true });
  const label = finding.snooze ? 'Unsnooze' : 'Snooze';
  return (
    <Button
      size="sm"
      variant="ghost"
      aria-label={`${label}: ${KINDS[finding.kind]}, ${finding.serviceAccountName}`}
      pending={unsnooze.pending}
      onClick={finding.snooze ? () => unsnooze.run(finding.id) : onSnooze}
    >
      {label}
    </Button>
  );
}

function Summary({ finding, namesAccount }: { finding: Finding; namesAccount?: boolean }): ReactNode {
  const { kind, snooze } = finding;
  const message = useHydrated() ? localMessage(finding) : finding.message;
  return (
    <div className="wrap-anywhere max-sm:order-last max-sm:col-span-full">
      <p className="font-medium">
        {namesAccount && (
          <>
            <Link
              prefetch={false}
              href={`/service-accounts/${finding.serviceAccountUid}`}
              className="rounded-sm hover:text-accent-text"
            >
              <bdi>{finding.serviceAccountName}</bdi>
            </Link>
            <span className="text-muted"> · </span>
          </>
        )}
        {KINDS[kind]}
      </p>
      <p className="text-muted">{message}</p>
      {snooze && (
        <p className="mt-1 border-l-2 pl-2 text-xs text-muted">
          Snoozed by <bdi>{snooze.byName}</bdi>, returns <RelativeTime value={snooze.until} />:{' '}
          <bdi className="text-fg">{snooze.reason}</bdi>
        </p>
      )}
    </div>
  );
}

/** Goes inside a Card. */
export function FindingRows({ findings, namesAccounts, remedy, mayAct }: FindingRowsProps): ReactNode {
  const [snoozing, setSnoozing] = useState<Finding>();
  return (
    <>
      <ul aria-label="Findings" className="divide-y">
        {findings.map((finding) => {
          const { label, tone } = SEVERITY_STYLES[finding.severity];
          return (
            <li
              key={finding.id}
              className="grid grid-cols-[4.75rem_minmax(0,1fr)] items-center gap-x-3 gap-y-1.5 px-4 py-2.5 sm:grid-cols-[4.75rem_minmax(0,1fr)_auto]"
            >
              <StatusBadge tone={tone} className="justify-self-start" label={label} />
              <Summary finding={finding} namesAccount={namesAccounts} />
              {mayAct(finding) && (
                <div className="flex justify-end gap-1.5 *:min-w-18">
                  <SnoozeButton finding={finding} onSnooze={() => setSnoozing(finding)} />
                  {finding.action === 'review' ? (
                    <ButtonLink
                      size="sm"
                      prefetch={false}
                      aria-label={`Review: ${finding.serviceAccountName}`}
                      href={`/reviews?account=${finding.serviceAccountUid}`}
                    >
                      Review
                    </ButtonLink>
                  ) : (
                    remedy(finding)
                  )}
                </div>
              )}
            </li>
          );
        })}
      </ul>
      {snoozing && <SnoozeFinding finding={snoozing} onClose={() => setSnoozing(undefined)} />}
    </>
  );
}
