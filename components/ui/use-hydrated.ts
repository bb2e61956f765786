import { useSyncExternalStore } from 'react';

const subscribeToNothing = () => (): void => {};

/** False in the server's render, which knows neither the reader's locale nor their time zone. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    subscribeToNothing,
    () => true,
    () => false,
  );
}
