'use client';

import { useState, type ReactNode } from 'react';
import { useCaller } from '@/components/shell/caller';
import { Button } from '@/components/ui/button';
import { Dialog, DialogFooter } from '@/components/ui/dialog';
import { MAX_ACTIVE_CREDENTIALS } from '@/lib/contract/constants';
import { useAccount, type DialogOwner } from './account-context';
import { DialogButton } from './dialog-button';

const AT_LIMIT = `An account has at most ${MAX_ACTIVE_CREDENTIALS} active credentials. Revoke one to make room; expired and revoked ones do not count.`;
const NO_SECRETS = 'Policy does not allow new client secrets. Add a public key or a federation rule.';

/** Why the server would refuse a new credential of any type, a secret, and a rotation; or null. */
export function useIssueRefusals(): Record<'anyType' | 'secret' | 'rotation', string | null> {
  const { account, takeoverRefusal } = useAccount();
  const { policy } = useCaller();
  const anyType =
    takeoverRefusal ?? (account.activeCredentialCount < MAX_ACTIVE_CREDENTIALS ? null : AT_LIMIT);
  const byPolicy = policy.allowClientSecrets ? null : NO_SECRETS;
  // With no overlap, a rotation needs no room.
  return { anyType, secret: anyType ?? byPolicy, rotation: takeoverRefusal ?? byPolicy };
}

/** For a dialog that a link or a finding opens: gives the reason and the next step, in place of a form that would be refused. */
export function UnlessRefused({
  what,
  onClose,
  children,
}: DialogOwner & { what: 'secret' | 'rotation'; children: ReactNode }): ReactNode {
  const refusals = useIssueRefusals();
  const { takeoverRefusal } = useAccount();
  // As it was on opening. The new secret may itself be the last that fits, and must stay on screen.
  const [refusal] = useState(refusals[what]);
  if (!refusal) return children;
  return (
    <Dialog
      onClose={onClose}
      title={what === 'secret' ? 'You cannot issue a secret' : 'You cannot rotate this secret'}
      description={
        takeoverRefusal ? `${refusal} Ask an owner to do it. You can still revoke a credential.` : refusal
      }
    >
      <DialogFooter>
        <Button onClick={onClose}>See the credentials</Button>
        {!refusals.anyType && (
          <>
            <DialogButton opens="publicKey">Add public key</DialogButton>
            <DialogButton opens="federation">Add federation rule</DialogButton>
          </>
        )}
      </DialogFooter>
    </Dialog>
  );
}
