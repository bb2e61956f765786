import { useEffect, useEffectEvent } from 'react';

interface Guard {
  /** Asks in the page's own way. Without it, the browser asks. */
  onBack?: () => void;
  entry: [state: unknown, url: string];
}

/** The last is the topmost. */
const guards: Guard[] = [];

/** Asks, if anything would be lost. */
export function mayLeave(): boolean {
  return guards.length === 0 || confirm('Leave this page? What you have not saved will be lost.');
}

/** For a page load that keeps the drafts. */
export function releaseGuards(): void {
  guards.length = 0;
}

/** Back cannot be cancelled, so it is hidden from the router, and the history entry is put back. */
function onPopState(event: PopStateEvent): void {
  const guard = guards.at(-1);
  if (!guard || (!guard.onBack && mayLeave())) return;
  event.stopImmediatePropagation();
  history.pushState(guard.entry[0], '', guard.entry[1]);
  guard.onBack?.();
}

function onClick(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  const staysHere =
    event.ctrlKey || event.metaKey || event.shiftKey || link?.target || link?.hasAttribute('download');
  if (link?.origin !== location.origin || staysHere || link.pathname === location.pathname || mayLeave())
    return;
  event.preventDefault();
  event.stopPropagation();
}

/** Call it once, before the router starts to listen. */
export function watchLeaving(): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  addEventListener('popstate', onPopState, options);
  addEventListener('click', onClick, options);
  addEventListener('beforeunload', (event) => guards.length > 0 && event.preventDefault(), options);
  return () => listening.abort();
}

/** While `isAtRisk`, a link, Back, a reload and closing the tab all ask first. */
export function useLeaveGuard(isAtRisk: boolean, onBack?: () => void): void {
  const back = useEffectEvent(() => onBack?.());
  const asksItself = onBack !== undefined;
  useEffect(() => {
    if (!isAtRisk) return;
    const guard: Guard = {
      onBack: asksItself ? () => back() : undefined,
      entry: [history.state, location.href],
    };
    guards.push(guard);
    return () => {
      if (guards.includes(guard)) guards.splice(guards.indexOf(guard), 1);
    };
  }, [isAtRisk, asksItself]);
}
