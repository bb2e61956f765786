'use client';

import { useState, type ReactNode } from 'react';
import { SponsorField, sponsorDraft, sponsorOf } from '@/components/accounts/sponsor-field';
import { ActionError } from '@/components/data/action-error';
import type { ActionResult } from '@/components/data/action-result';
import { useAction } from '@/components/data/use-action';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Dialog, DialogFooter } from '@/components/ui/dialog';
import { Field } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Input } from '@/components/ui/input';
import { RelativeTime } from '@/components/ui/relative-time';
import type { Account, BulkAction, BulkResult } from '@/lib/contract/accounts';
import { RESTORABLE_DAYS } from '@/lib/contract/constants';
import { changeAccountsAction } from './actions';

/** Accounts in one request: few, so that the progress moves. */
const STEP = 10;

const WORDS = {
  disable: {
    verb: 'Disable',
    done: 'Disabled',
    effect:
      'They get no new token, and the tokens that they have become inactive. To enable one again, you need all of its roles.',
  },
  enable: {
    verb: 'Enable',
    done: 'Enabled',
    effect: 'Their active credentials work again. You need all of each account’s roles.',
  },
  sponsor: { verb: 'Set the sponsor of', done: 'Changed', effect: 'It replaces any sponsor that they have.' },
  delete: {
    verb: 'Delete',
    done: 'Deleted',
    effect: `Their credentials are destroyed, and their tokens become inactive. They can be restored for ${RESTORABLE_DAYS} days, without credentials.`,
  },
};

interface BulkDialogProps {
  action: BulkAction;
  accounts: Account[];
  /** Is given the accounts to which it was not done. */
  onClose: (remaining: Account[]) => void;
}

export function BulkDialog({ action, accounts, onClose }: BulkDialogProps): ReactNode {
  const { verb, done, effect } = WORDS[action];
  const [results, setResults] = useState<BulkResult[]>([]);
  const [typed, setTyped] = useState('');
  const [draft, setDraft] = useState(sponsorDraft());
  const sponsor = action === 'sponsor' ? sponsorOf(draft) : undefined;
  const resultOf = ({ uid }: Account): BulkResult | undefined => results.find(({ id }) => id === uid);

  // After a failed request, it goes on from where it stopped.
  const work = useAction(async (): Promise<ActionResult<null>> => {
    const ids = accounts.filter((account) => !resultOf(account)).map(({ uid }) => uid);
    for (let from = 0; from < ids.length; from += STEP) {
      const reply = await changeAccountsAction({ action, sponsor, ids: ids.slice(from, from + STEP) });
      if (!reply.ok) return reply;
      setResults((earlier) => [...earlier, ...reply.data.results]);
    }
    return { ok: true, data: null };
  });
  const finished = results.length === accounts.length;
  const failed = results.filter(({ error }) => error).length;
  const close = (): void => onClose(accounts.filter((account) => resultOf(account)?.error !== null));
  const these = `${accounts.length} ${accounts.length === 1 ? 'account' : 'accounts'}`;
  const mustType = action === 'delete' && !finished;

  return (
    <Dialog onClose={close} locked={work.pending} title={`${verb} ${these}`} description={effect}>
      <Form onSubmit={() => (finished ? close() : work.run())}>
        {action === 'sponsor' && !finished && (
          <SponsorField
            value={draft}
            onChange={setDraft}
            accountUid={accounts[0]?.uid}
            error={work.error?.details[0]?.message}
          />
        )}
        {mustType && (
          <Field label={`Type “delete ${accounts.length}” to confirm`}>
            <Input mono value={typed} onChange={setTyped} />
          </Field>
        )}
        <ul
          aria-label="Accounts"
          tabIndex={0}
          className="max-h-72 divide-y overflow-y-auto rounded-lg border"
        >
          {accounts.map((account) => {
            const result = resultOf(account);
            return (
              <li key={account.uid} className="flex items-start justify-between gap-3 px-3 py-2">
                <span className="min-w-0 wrap-anywhere">
                  <span className="block font-medium">{account.displayName}</span>
                  <span className="block text-xs text-muted">
                    {result?.error?.message ?? (
                      <>
                        Last used: <RelativeTime value={account.lastAuthenticatedAt} fallback="never" />
                      </>
                    )}
                  </span>
                </span>
                {result && (
                  <Badge tone={result.error ? 'danger' : 'success'}>{result.error ? 'Not done' : done}</Badge>
                )}
              </li>
            );
          })}
        </ul>
        {(work.pending || results.length > 0) && (
          <div role="status" className="grid gap-1">
            <progress
              aria-label="Progress"
              className="w-full accent-accent"
              max={accounts.length}
              value={results.length}
            />
            {results.length - failed} of {these} {done.toLowerCase()}
            {failed > 0 && `, ${failed} not`}.
          </div>
        )}
        {!work.error?.details[0]?.field.startsWith('sponsor') && <ActionError action={work} />}
        <DialogFooter>
          {!finished && (
            <Button disabled={work.pending} onClick={close}>
              Cancel
            </Button>
          )}
          <Button
            type="submit"
            variant={finished || action === 'enable' || action === 'sponsor' ? 'primary' : 'danger'}
            pending={work.pending}
            disabled={mustType && typed.trim().toLowerCase() !== `delete ${accounts.length}`}
          >
            {finished ? 'Done' : `${verb} ${these}`}
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}
