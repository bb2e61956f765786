'use client';

import type { ReactNode } from 'react';
import { useApi } from '@/components/data/use-api';
import { Alert } from '@/components/ui/alert';
import type { IssuedCredential } from '@/lib/contract/credentials';

/** Watches a new credential until it is used. */
export function FirstToken({ credential: { clientId, id } }: { credential: IssuedCredential }): ReactNode {
  const { data } = useApi(
    'GET /service-accounts/{id}/credentials/{credentialId}',
    { id: clientId, credentialId: id },
    { live: ({ lastUsedAt }) => !lastUsedAt },
  );
  return (
    <div aria-live="polite">
      {data?.lastUsedAt ? (
        <Alert tone="success">
          It works: the first token was issued{data.lastUsedIp && ` to ${data.lastUsedIp}`}.
        </Alert>
      ) : (
        <p className="text-muted">
          Waiting for the first token. It shows here within ten seconds of the request.
        </p>
      )}
    </div>
  );
}
