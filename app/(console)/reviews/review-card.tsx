'use client';

import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { AccountStatus } from '@/components/accounts/account-status';
import { credentialName } from '@/components/credentials/credential-facts';
import { OfflineTokens } from '@/components/credentials/offline-tokens';
import { ActionError } from '@/components/data/action-error';
import { ConfirmAction } from '@/components/data/confirm-action';
import { QueryView } from '@/components/data/query-view';
import { useAction } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { ReachGaps } from '@/components/reach/reach-section';
import { nodesFrom } from '@/components/reach/steps';
import { BadgeList } from '@/components/ui/badge-list';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Description, DescriptionList, TimeDescription } from '@/components/ui/description-list';
import { Field } from '@/components/ui/field';
import { Input } from '@/components/ui/input';
import { useLeaveGuard } from '@/components/ui/leave-guard';
import { NameLink } from '@/components/ui/row-link';
import type { Account } from '@/lib/contract/accounts';
import { updateAccountAction } from '../service-accounts/[id]/actions';
import { confirmAccessAction } from './actions';
import { ReviewedRoles } from './reviewed-roles';

const KEY = 'rounded-sm border border-current/40 px-1 font-sans text-xs max-sm:hidden';

interface ReviewCardProps {
  uid: string;
  onDone: (outcome: 'confirmed' | 'skipped') => void;
}

function Facts({ account, canEdit }: { account: Account; canEdit: boolean }): ReactNode {
  const id = account.uid;
  const reach = useApi('GET /service-accounts/{id}/reach', { id });
  const credentials = useApi('GET /service-accounts/{id}/credentials', { id, status: 'active' });
  return (
    <DescriptionList className="p-4">
      {account.description && <Description term="Description">{account.description}</Description>}
      <Description term="Sponsor">
        {account.sponsorName ?? <span className="text-muted">None</span>}
      </Description>
      <TimeDescription term="Last used" value={account.lastAuthenticatedAt} fallback="Never used" />
      <TimeDescription term="Last reviewed" value={account.lastReviewedAt} />
      <Description term="Roles">
        <ReviewedRoles account={account} canEdit={canEdit} />
      </Description>
      <Description term="Credentials">
        <QueryView query={credentials}>
          {(page) => <BadgeList items={page.credentials.map(credentialName)} />}
        </QueryView>
      </Description>
      <Description term="Who can act as it">
        <QueryView query={reach}>
          {(graph) => (
            <>
              <BadgeList
                max={20}
                items={nodesFrom(graph, 'above').map(({ name }) => name)}
                empty="Nobody that you can see"
              />
              <ReachGaps graph={graph} />
            </>
          )}
        </QueryView>
      </Description>
    </DescriptionList>
  );
}

/** The keys work while the card has the focus, so that nothing is confirmed from elsewhere on the page (WCAG 2.1.4). */
const focusOnce = (element: HTMLElement | null): void => element?.focus({ preventScroll: true });

export function ReviewCard({ uid, onDone }: ReviewCardProps): ReactNode {
  const query = useApi('GET /service-accounts/{id}', { id: uid });
  const { data: may } = useApi('GET /service-accounts/{id}/capabilities', { id: uid });
  const [note, setNote] = useState('');
  const confirm = useAction(confirmAccessAction, {
    onSuccess: () => onDone('confirmed'),
    refetchOnError: true,
  });
  useLeaveGuard(note !== '');
  const account = query.data;
  function confirmAccess(): void {
    if (account && may?.canReview) confirm.run(uid, account.etag, { note });
  }
  function onKeyDown({ key, target, repeat, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    const isTyping = target instanceof Element && target.closest('input, [role=alertdialog]');
    if (isTyping || repeat || ctrlKey || metaKey || altKey || confirm.pending) return;
    if (key.toLowerCase() === 'c') confirmAccess();
    if (key.toLowerCase() === 's') onDone('skipped');
  }

  return (
    <Card
      ref={focusOnce}
      role="region"
      aria-label="Account under review"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      className="outline-none"
    >
      <QueryView query={query}>
        {(shown) => (
          <>
            <div className="flex flex-wrap items-center gap-x-3 gap-y-1 border-b px-4 py-3 wrap-anywhere">
              <h2 className="text-base">
                <NameLink href={`/service-accounts/${uid}`}>{shown.displayName}</NameLink>
              </h2>
              <AccountStatus account={shown} />
              <span className="text-muted">{shown.scopeName}</span>
            </div>
            <Facts account={shown} canEdit={may?.canEdit ?? false} />
          </>
        )}
      </QueryView>
      <div className="grid grid-cols-1 gap-3 border-t bg-canvas/60 p-4">
        {may?.canReview && (
          <Field optional label="Note" error={confirm.fieldError('note')}>
            <Input autoComplete="off" value={note} onChange={setNote} />
          </Field>
        )}
        <ActionError action={confirm} fields={['note']} />
        <div className="flex flex-wrap items-center gap-2">
          {may?.canReview && (
            <Button variant="primary" aria-keyshortcuts="C" pending={confirm.pending} onClick={confirmAccess}>
              Confirm access{' '}
              <kbd aria-hidden className={KEY}>
                C
              </kbd>
            </Button>
          )}
          <Button aria-keyshortcuts="S" disabled={confirm.pending} onClick={() => onDone('skipped')}>
            Skip{' '}
            <kbd aria-hidden className={KEY}>
              S
            </kbd>
          </Button>
          {may?.canEdit && account?.status === 'active' && (
            <ConfirmAction
              button={{ children: 'Disable', className: 'ml-auto' }}
              title={`Disable “${account.displayName}”?`}
              description={`It gets no new token, and its tokens become inactive.${may.takeoverRefusal ? ' You will not be able to enable it again.' : ''}`}
              confirmLabel="Disable account"
              action={() => updateAccountAction(uid, account.etag, { status: 'disabled' })}
              success="Account disabled"
            >
              <OfflineTokens />
            </ConfirmAction>
          )}
          {may && !may.canReview && (
            <p className="text-muted">Only its sponsor, or someone who manages it, can confirm it.</p>
          )}
        </div>
      </div>
    </Card>
  );
}
