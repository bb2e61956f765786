import { usePathname } from 'next/navigation';
import { useEffect, useState, useSyncExternalStore, type Dispatch, type SetStateAction } from 'react';
import { releaseGuards } from '@/components/ui/leave-guard';

const onScreen = new Map<string, unknown>();
const restored = new Map<string, unknown>();

const subscribeToNothing = () => (): void => {};

function restore(key: string): unknown {
  if (restored.has(key)) return restored.get(key);
  try {
    const saved = sessionStorage.getItem(key);
    sessionStorage.removeItem(key);
    restored.set(key, saved === null ? undefined : JSON.parse(saved));
  } catch {
    restored.set(key, undefined);
  }
  return restored.get(key);
}

function saveDrafts(): void {
  releaseGuards();
  try {
    for (const [key, value] of onScreen) {
      if (value !== undefined) sessionStorage.setItem(key, JSON.stringify(value));
    }
  } catch {
    // Storage is full or forbidden. Leaving the page matters more than the draft.
  }
}

export function reloadKeepingDrafts(): void {
  saveDrafts();
  location.reload();
}

export function signInKeepingDrafts(): void {
  saveDrafts();
  // eslint-disable-next-line @next/next/no-location-assign-relative-destination -- A page load drops all that the member had read.
  location.assign(`/sign-in?${new URLSearchParams({ next: location.pathname + location.search })}`);
}

/**
 * `useState` for JSON that outlives a reload or a sign-in that the console asks for. It passes through
 * sessionStorage at that moment only. Never give it a secret.
 */
export function useDraft<T>(name: string, initial: T): [T, Dispatch<SetStateAction<T>>] {
  // Not `location`: during a navigation it still names the page being left.
  const key = `keyward-draft:${usePathname()}:${name}`;
  const saved = useSyncExternalStore(
    subscribeToNothing,
    () => restore(key) as T | undefined,
    () => undefined,
  );
  const [first] = useState(initial);
  const [edited, setEdited] = useState<{ value: T }>();
  const start = saved === undefined ? first : saved;
  const value = edited ? edited.value : start;

  useEffect(() => {
    onScreen.set(key, value);
  }, [key, value]);
  useEffect(
    () => () => {
      onScreen.delete(key);
      restored.delete(key);
    },
    [key],
  );

  const setValue: Dispatch<SetStateAction<T>> = (next) =>
    setEdited((current) => ({
      value: next instanceof Function ? next(current ? current.value : start) : next,
    }));
  return [value, setValue];
}
