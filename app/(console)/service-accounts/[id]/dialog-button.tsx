'use client';

import type { ComponentProps, ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Tooltip } from '@/components/ui/tooltip';
import { useAccount, type DialogName } from './account-context';

interface DialogButtonProps extends ComponentProps<typeof Button> {
  opens: DialogName;
  about?: string;
  needs?: 'canEdit' | 'canShare' | 'canImpersonate';
  /** Why the caller may not. The button stays focusable, so that the keyboard reaches the reason too. */
  refusal?: string | null;
}

/** Absent for a caller who lacks what it needs. */
export function DialogButton({
  opens,
  about,
  needs = 'canEdit',
  refusal,
  ...props
}: DialogButtonProps): ReactNode {
  const { openDialog, [needs]: allowed } = useAccount();
  if (!allowed) return null;
  return (
    <Tooltip content={refusal}>
      <Button
        {...props}
        aria-disabled={Boolean(refusal)}
        onClick={refusal ? undefined : () => openDialog(opens, about)}
      />
    </Tooltip>
  );
}
