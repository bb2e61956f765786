'use client';

import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { useCaller } from './caller';
import type { Need } from './standing';

export function WhomToAsk(): ReactNode {
  const { owners, organization } = useCaller();
  if (owners.length === 0) return `For more access, ask an owner of ${organization.displayName}.`;
  return (
    <>
      For more access, ask{' '}
      {owners.map(({ name, email, emailVerified }, index) => (
        <span key={index}>
          {index > 0 && (index === owners.length - 1 ? ' or ' : ', ')}
          {email ? (
            <a className="link" href={`mailto:${encodeURIComponent(email).replace('%40', '@')}`}>
              <bdi>{name}</bdi>
            </a>
          ) : (
            <bdi>{name}</bdi>
          )}
          {!emailVerified && ' (unverified)'}
        </span>
      ))}
      .
    </>
  );
}

/** The whole of a page that is for administrators or owners, as anyone else sees it. */
export function NoAccess({ title, needs }: { title: string; needs: Need }): ReactNode {
  return (
    <>
      <PageHeader title={title} />
      <Card>
        <EmptyState
          icon={Lock}
          title={needs === 'readsEverything' ? 'This page is for owners' : 'You are not an administrator'}
        >
          <WhomToAsk />
        </EmptyState>
      </Card>
    </>
  );
}
