'use client';

import { useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { ConfirmDialog } from '@/components/ui/confirm-dialog';
import { Dialog, DialogFooter, useCloseGuard, type DialogProps } from '@/components/ui/dialog';
import { Form } from '@/components/ui/form';
import { ActionError, type ActionErrorProps } from './action-error';

interface DialogFormProps<Field extends string> extends ActionErrorProps<Field> {
  submitLabel: string;
  /** Holds the submit button back. */
  submit?: { disabled: boolean; pending: boolean };
  onSubmit: () => void;
  onCancel: () => void;
  children?: ReactNode;
}

/** The inside of a dialog that calls one action: its fields, its error and its buttons. Once edited, it asks before it closes. */
export function DialogForm<Field extends string>({
  action,
  fields,
  submitLabel,
  submit,
  onSubmit,
  onCancel,
  children,
}: DialogFormProps<Field>): ReactNode {
  const [isEdited, setEdited] = useState(false);
  const [asking, setAsking] = useState(false);
  useCloseGuard(isEdited && !action.pending, () => setAsking(true));
  return (
    <Form
      onSubmit={onSubmit}
      onChange={() => setEdited(true)}
      onInput={(event) => event.target instanceof HTMLButtonElement && setEdited(true)}
    >
      {children}
      <ActionError action={action} fields={fields} />
      <DialogFooter>
        <Button disabled={action.pending} onClick={onCancel}>
          Cancel
        </Button>
        <Button type="submit" variant="primary" pending={action.pending} {...submit}>
          {submitLabel}
        </Button>
      </DialogFooter>
      <ConfirmDialog
        danger
        open={asking}
        onClose={() => setAsking(false)}
        title="Close without saving?"
        cancelLabel="Keep editing"
        confirmLabel="Close anyway"
        onConfirm={onCancel}
      />
    </Form>
  );
}

type FormDialogProps<Field extends string> = Omit<DialogProps, 'locked' | 'role'> &
  Omit<DialogFormProps<Field>, 'onCancel'>;

/** A dialog whose form calls one action. */
export function FormDialog<Field extends string>(props: FormDialogProps<Field>): ReactNode {
  function close(): void {
    props.action.reset();
    props.onClose();
  }
  return (
    <Dialog {...props} locked={props.action.pending} onClose={close}>
      <DialogForm {...props} onCancel={close} />
    </Dialog>
  );
}
