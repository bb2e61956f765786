'use client';

import type { ReactNode } from 'react';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { formatDuration, SECOND } from '@/lib/contract/time';

/** The limit of rule 6, for every dialog that ends tokens. */
export function OfflineTokens(): ReactNode {
  const lifetime = formatDuration(useCaller().policy.accessTokenSeconds * SECOND);
  return (
    <Alert>
      A service that verifies tokens offline accepts them until they expire. A token lasts {lifetime}, unless
      its API sets another lifetime.
    </Alert>
  );
}
