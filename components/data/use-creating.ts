import { parseAsBoolean, useQueryState } from 'nuqs';
import { useEffect, useEffectEvent } from 'react';
import { useDraft } from './use-draft';

/** Whether a list's form for a new row is open. A link with `?new=true` opens it too, for a caller who `mayCreate`. */
export function useCreating(name: string, mayCreate: boolean): [boolean, (isOpen: boolean) => void] {
  const [isAsked, setAsked] = useQueryState('new', parseAsBoolean);
  const [isOpen, setOpen] = useDraft(name, false);
  const open = useEffectEvent(() => {
    setOpen(mayCreate);
    // Or Back would ask again for what was just made.
    void setAsked(null);
  });
  useEffect(() => {
    if (isAsked) open();
  }, [isAsked]);
  return [isOpen, setOpen];
}
