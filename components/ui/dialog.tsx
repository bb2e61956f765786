'use client';

import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import {
  createContext,
  use,
  useEffect,
  useRef,
  useState,
  type ComponentProps,
  type ReactNode,
  type RefObject,
} from 'react';
import { Button } from './button';
import { cn } from './cn';
import { useLeaveGuard } from './leave-guard';

const WIDTHS = { sm: 'max-w-md', md: 'max-w-lg', lg: 'max-w-2xl' };

export interface Closable {
  onClose: () => void;
}

export interface DialogState extends Closable {
  /** Leave it out of a dialog that is mounted only while it is open. */
  open?: boolean;
}

export interface DialogProps extends DialogState {
  title: ReactNode;
  description?: ReactNode;
  /** While a request runs: nothing closes the dialog. */
  locked?: boolean;
  size?: keyof typeof WIDTHS;
  role?: 'dialog' | 'alertdialog';
  children?: ReactNode;
}

/** What every dialog below it says first. */
export const DialogNotice = createContext<ReactNode>(null);

const CloseGuard = createContext<RefObject<(() => void) | undefined> | null>(null);

/** While `isAtRisk`, Escape, the close button and Back call `ask` in place of closing the dialog around it. */
export function useCloseGuard(isAtRisk: boolean, ask: () => void): void {
  const guardRef = use(CloseGuard);
  useLeaveGuard(isAtRisk, ask);
  useEffect(() => {
    if (!guardRef || !isAtRisk) return;
    guardRef.current = ask;
    return () => {
      guardRef.current = undefined;
    };
  });
}

function findOpener(): HTMLElement | null {
  const active = document.activeElement;
  // A menu's item is gone by the time the dialog closes; the menu's button is not.
  const menuButton = active?.closest('[role=menu]')?.getAttribute('aria-labelledby');
  if (menuButton) return document.getElementById(menuButton);
  return active instanceof HTMLElement ? active : null;
}

/** A time that got the first focus would open its tooltip over what the dialog says, and take the first Escape. */
function passOverTime(event: Event): void {
  const content = event.target;
  if (!(content instanceof HTMLElement)) return;
  if (content.querySelector('button, input, select, textarea, time')?.localName !== 'time') return;
  event.preventDefault();
  content.focus();
}

/** Hands the focus back on closing, which Radix does only for a dialog that has a Trigger. */
function Content(props: ComponentProps<typeof Primitive.Content>): ReactNode {
  const [opener] = useState(findOpener);
  return (
    <Primitive.Content
      {...props}
      onOpenAutoFocus={passOverTime}
      onCloseAutoFocus={(event) => {
        event.preventDefault();
        opener?.focus();
      }}
    />
  );
}

/** A click beside the dialog does not close it, so that a slip of the hand loses nothing typed. */
export function Dialog({
  open = true,
  onClose,
  title,
  description,
  locked,
  size = 'md',
  role = 'dialog',
  children,
}: DialogProps): ReactNode {
  const notice = use(DialogNotice);
  const guardRef = useRef<() => void>(undefined);
  return (
    <Primitive.Root open={open} onOpenChange={() => locked || (guardRef.current ?? onClose)()}>
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-50 grid grid-cols-1 items-start justify-items-center overflow-y-auto bg-black/45 p-3 sm:px-6 sm:py-[10vh]">
          <Content
            role={role}
            {...(!description && { 'aria-describedby': undefined })}
            onInteractOutside={(event) => event.preventDefault()}
            className={cn(
              'overlay relative grid w-full grid-cols-1 gap-4 rounded-xl p-5 outline-none',
              WIDTHS[size],
            )}
          >
            <div className="grid gap-1 pr-8 wrap-anywhere">
              <Primitive.Title className="text-base font-semibold tracking-tight">{title}</Primitive.Title>
              {description && (
                <Primitive.Description className="text-muted">{description}</Primitive.Description>
              )}
            </div>
            {notice}
            <DialogNotice value={null}>
              <CloseGuard value={guardRef}>{children}</CloseGuard>
            </DialogNotice>
            <Primitive.Close asChild>
              <Button
                variant="ghost"
                size="icon"
                aria-label="Close"
                disabled={locked}
                className="absolute top-4 right-4"
              >
                <X aria-hidden />
              </Button>
            </Primitive.Close>
          </Content>
        </Primitive.Overlay>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** The dialog's buttons, last in its content, with the main one last. */
export function DialogFooter({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="-mx-5 mt-1 -mb-5 flex flex-wrap justify-end gap-2 rounded-b-xl border-t bg-canvas/60 px-5 py-3">
      {children}
    </div>
  );
}
