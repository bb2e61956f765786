'use client';

import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { ActionResult } from '@/components/data/action-result';
import { DialogForm } from '@/components/data/form-dialog';
import { useAction, type ActionState } from '@/components/data/use-action';
import { Button } from '@/components/ui/button';
import { ConfirmDialog } from '@/components/ui/confirm-dialog';
import { Dialog, DialogFooter, type DialogProps } from '@/components/ui/dialog';
import { useLeaveGuard } from '@/components/ui/leave-guard';

/** Calls `drop` before the browser can keep the page for Back. */
function useDropOnLeaving(drop: () => void): void {
  const leave = useEffectEvent(() => flushSync(drop));
  useEffect(() => {
    const listening = new AbortController();
    addEventListener('pagehide', () => leave(), { signal: listening.signal });
    return () => listening.abort();
  }, []);
}

export interface Outcome {
  title: string;
  content: ReactNode;
  /** What closing would lose, such as "secret". The dialog asks first until it is saved. */
  toSave?: string;
}

interface CredentialDialogProps<Reply, Field extends string> extends Pick<DialogProps, 'size'> {
  title: string;
  description: string;
  submitLabel: string;
  /** Calls the server action that makes the credential. */
  request: () => Promise<ActionResult<Reply>>;
  /** What to show in the form's place. */
  outcome: (reply: Reply, onSaved: () => void) => Outcome;
  /** The fields that show their own errors. */
  fields?: readonly Field[];
  /** Must unmount the dialog, which is what drops the secret. */
  onClose: () => void;
  children: (action: ActionState<NoInfer<Field>>) => ReactNode;
}

/** A form that makes a credential or a token, and then shows it. Rule 5: only this component's state holds the reply. */
export function CredentialDialog<Reply, Field extends string = never>({
  size,
  title,
  description,
  submitLabel,
  request,
  outcome,
  fields,
  onClose,
  children,
}: CredentialDialogProps<Reply, Field>): ReactNode {
  const [reply, setReply] = useState<Reply>();
  const [saved, setSaved] = useState(false);
  const [asking, setAsking] = useState(false);
  const action = useAction<[], Reply, Field>(request, { onSuccess: setReply });
  const shown = reply === undefined ? undefined : outcome(reply, () => setSaved(true));
  const unsaved = shown?.toSave !== undefined && !saved;
  const close = (): void => (unsaved ? setAsking(true) : onClose());
  useLeaveGuard(action.pending || unsaved, () => setAsking(unsaved));
  useDropOnLeaving(onClose);

  return (
    <Dialog
      onClose={close}
      locked={action.pending}
      {...(shown ? { size: 'lg', title: shown.title } : { size, title, description })}
    >
      {shown ? (
        <>
          {shown.content}
          <DialogFooter>
            <Button variant="primary" onClick={close}>
              Done
            </Button>
          </DialogFooter>
          <ConfirmDialog
            danger
            open={asking}
            onClose={() => setAsking(false)}
            title={`Close without saving the ${shown.toSave ?? ''}?`}
            description="You have neither copied nor downloaded it, and it cannot be shown again."
            cancelLabel="Go back"
            confirmLabel="Close anyway"
            onConfirm={onClose}
          />
        </>
      ) : (
        <DialogForm {...{ action, fields, submitLabel }} onSubmit={() => action.run()} onCancel={close}>
          {children(action)}
        </DialogForm>
      )}
    </Dialog>
  );
}
