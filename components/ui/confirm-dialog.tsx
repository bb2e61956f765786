'use client';

import { useState, type ReactNode } from 'react';
import { Alert } from './alert';
import { Button } from './button';
import { Dialog, DialogFooter, type DialogProps } from './dialog';
import { Field } from './field';
import { Form } from './form';
import { Input } from './input';

interface ConfirmDialogProps extends Omit<DialogProps, 'locked' | 'role'> {
  confirmLabel: string;
  cancelLabel?: string;
  onConfirm: () => void;
  danger?: boolean;
  pending?: boolean;
  /** For what cannot be undone: asks that the first be typed, and takes any of them. */
  names?: string[];
  /** Goes above the field that asks for a name. */
  warning?: ReactNode;
  /** Why it cannot be done. It takes the place of the question. */
  refusal?: string;
}

/** Stays open after `onConfirm`, so that a failure can be shown among its children. */
export function ConfirmDialog({
  confirmLabel,
  cancelLabel = 'Cancel',
  onConfirm,
  danger,
  pending,
  names,
  warning,
  refusal,
  children,
  ...dialog
}: ConfirmDialogProps): ReactNode {
  const [typed, setTyped] = useState('');
  if (refusal) {
    return (
      <Dialog size="sm" role="alertdialog" {...dialog} description={undefined}>
        <Alert tone="warning" title="You cannot do this yet">
          {refusal}
        </Alert>
        <DialogFooter>
          <Button onClick={dialog.onClose}>{cancelLabel}</Button>
        </DialogFooter>
      </Dialog>
    );
  }
  return (
    <Dialog size="sm" role="alertdialog" locked={pending} {...dialog}>
      <Form onSubmit={onConfirm}>
        {warning}
        {names && (
          <Field
            label={
              <>
                Type <code className="wrap-anywhere">{names[0]}</code> to confirm
              </>
            }
          >
            <Input mono value={typed} onChange={setTyped} />
          </Field>
        )}
        {children}
        <DialogFooter>
          <Button disabled={pending} onClick={dialog.onClose}>
            {cancelLabel}
          </Button>
          <Button
            type="submit"
            variant={danger ? 'danger' : 'primary'}
            pending={pending}
            disabled={names && !names.includes(typed.trim())}
          >
            {confirmLabel}
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}
