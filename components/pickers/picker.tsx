'use client';

import { ChevronDown, Plus } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useRef, useState, type ReactNode } from 'react';
import type { RouteTaking } from '@/components/data/api';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { useFieldControl } from '@/components/ui/field';
import { CONTROL_CLASSES } from '@/components/ui/input';
import { OptionList, type OptionSource } from './option-list';

export interface PickerControl {
  /** The accessible name, where no Field gives one. */
  label?: string;
  disabled?: boolean;
  className?: string;
}

interface PickerProps<Name extends RouteTaking<'q'>> extends OptionSource<Name>, PickerControl {
  /** Stays open after a choice. */
  multiple?: boolean;
  /** A button below the list, for making what is not in it. */
  create?: { label: string; onClick: () => void } | false;
  /** What the closed control shows. */
  children: ReactNode;
}

export function Picker<Name extends RouteTaking<'q'>>({
  label,
  disabled,
  className,
  multiple,
  create,
  children,
  ...source
}: PickerProps<Name>): ReactNode {
  const [open, setOpen] = useState(false);
  const triggerRef = useRef<HTMLButtonElement>(null);
  return (
    <Popover.Root
      open={open}
      onOpenChange={(next) => {
        setOpen(next);
        if (next) source.onSearch?.('');
      }}
    >
      <Popover.Trigger
        {...useFieldControl()}
        ref={triggerRef}
        role="combobox"
        aria-label={label}
        disabled={disabled}
        className={cn(
          CONTROL_CLASSES,
          'flex h-8 items-center justify-between gap-2 pr-2 text-left',
          className,
        )}
      >
        <span className="truncate">{children}</span>
        <ChevronDown aria-hidden className="size-4 shrink-0 text-muted" />
      </Popover.Trigger>
      {/* Not in a portal: a dialog lets only its own descendants scroll. */}
      <Popover.Content
        aria-label={`Choose from ${source.plural}`}
        align="start"
        sideOffset={4}
        // Typing a search is no edit of the form around it.
        onChange={(event) => event.stopPropagation()}
        collisionPadding={8}
        className="overlay flex max-h-(--radix-popover-content-available-height) w-(--radix-popover-trigger-width) min-w-72 flex-col overflow-hidden outline-none"
      >
        <OptionList
          {...source}
          onSelect={(option) => {
            source.onSelect(option);
            // As a native control would, so that its form knows of the edit.
            triggerRef.current?.dispatchEvent(new Event('input', { bubbles: true }));
            if (!multiple) setOpen(false);
          }}
        />
        <div className="flex border-t p-1.5 empty:hidden">
          {create && (
            <Popover.Close asChild>
              <Button size="sm" variant="ghost" icon={Plus} onClick={create.onClick}>
                {create.label}
              </Button>
            </Popover.Close>
          )}
          {multiple && (
            <Popover.Close asChild>
              <Button size="sm" className="ml-auto">
                Done
              </Button>
            </Popover.Close>
          )}
        </div>
      </Popover.Content>
    </Popover.Root>
  );
}
