'use client';

import { useRouter } from 'next/navigation';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { ConfirmDialog } from '@/components/ui/confirm-dialog';
import { ActionError } from './action-error';
import type { ActionResult } from './action-result';
import { useAction } from './use-action';

/** Refusals that asking again cannot get past. */
const OBSTACLES = ['IN_USE', 'LAST_OWNER'];

interface ConfirmActionProps {
  /** The button that asks. */
  button: ComponentProps<typeof Button>;
  title: string;
  description: ReactNode;
  confirmLabel: string;
  action: () => Promise<ActionResult<unknown>>;
  /** The same, changing nothing. It runs as the dialog opens, so that a refusal comes before the question. */
  dryRun?: () => Promise<ActionResult<unknown>>;
  success: string;
  onSuccess?: () => void;
  /** Where to go afterwards, when the action removes what the page is about. */
  leaveTo?: string;
  children?: ReactNode;
}

/** A button that asks before it takes something away, and shows a refusal in the same dialog. */
export function ConfirmAction({
  button,
  action,
  dryRun,
  success,
  onSuccess,
  leaveTo,
  children,
  ...dialog
}: ConfirmActionProps): ReactNode {
  const router = useRouter();
  const [open, setOpen] = useState(false);
  const { run, ...state } = useAction(action, {
    success,
    refetch: !leaveTo,
    navigates: Boolean(leaveTo),
    onSuccess: () => {
      onSuccess?.();
      if (leaveTo) router.replace(leaveTo);
      else setOpen(false);
    },
  });
  const trial = useAction(dryRun ?? action, { refetch: false });
  const refusal = trial.error && OBSTACLES.includes(trial.error.reason) ? trial.error.message : undefined;
  return (
    <>
      <Button
        variant="danger-outline"
        {...button}
        onClick={() => {
          state.reset();
          if (dryRun) trial.run();
          setOpen(true);
        }}
      />
      <ConfirmDialog
        danger
        {...dialog}
        open={open}
        onClose={() => setOpen(false)}
        pending={state.pending}
        refusal={refusal}
        onConfirm={() => run()}
      >
        {children}
        <ActionError action={state} />
      </ConfirmDialog>
    </>
  );
}
