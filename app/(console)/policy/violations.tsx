'use client';

import type { ReactNode } from 'react';
import type { Params } from '@/components/data/api';
import { PagedRows } from '@/components/data/paged-rows';
import { usePagedList } from '@/components/data/use-paged-list';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { RowLink } from '@/components/ui/row-link';

/** `proposed` holds the fields that are edited but not yet saved. */
export function Violations({ proposed }: { proposed: Params<'GET /policy/violations'> }): ReactNode {
  const list = usePagedList('GET /policy/violations', { ...proposed, pageSize: 20 });
  const isProposal = Object.values<unknown>(proposed).some((value) => value !== undefined);
  return (
    <Section
      flush
      title={isProposal ? 'What this policy would not allow' : 'What this policy does not allow'}
      description="These keep working. Replace or revoke them when you are ready."
    >
      <PagedRows list={list} empty={<EmptyLine>Everything is within this policy.</EmptyLine>}>
        {({ violations }) => (
          <ul aria-label="Outside the policy" className="divide-y">
            {violations.map(({ uid, serviceAccountId, displayName, messages }) => (
              <li key={uid} className="relative px-4 py-2.5 wrap-anywhere hover:bg-canvas/70">
                <RowLink href={`/service-accounts/${serviceAccountId}?tab=credentials`}>
                  {displayName}
                </RowLink>
                <p className="text-xs text-muted">{messages.join(' ')}</p>
              </li>
            ))}
          </ul>
        )}
      </PagedRows>
    </Section>
  );
}
