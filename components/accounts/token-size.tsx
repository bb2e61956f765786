'use client';

import { useQueries } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { apiUrl, fetchApi } from '@/components/data/api';
import { Alert } from '@/components/ui/alert';
import {
  estimateTokenLength,
  lengthInToken,
  MAX_TOKEN_LENGTH,
  PROXY_TOKEN_LENGTH,
} from '@/lib/contract/token-size';

/** Five such roles take a token past what a proxy accepts. */
const LARGE_ROLE = 1400;

const PROXIES = 'Many proxies, nginx among them, refuse a token over 8 KB.';

const kilobytes = (length: number): string => `${Math.round(length / 1000)} KB`;

/** Warns when a service account with these roles would get a token that is too large. */
export function TokenSize({ roles }: { roles: readonly string[] }): ReactNode {
  const definitions = useQueries({
    queries: roles.map((slug) => ({
      queryKey: [apiUrl('GET /roles/{slug}', { slug })],
      queryFn: ({ signal }: { signal: AbortSignal }) => fetchApi('GET /roles/{slug}', { slug }, signal),
      retry: false,
    })),
  });
  const length = estimateTokenLength(definitions.flatMap(({ data }) => data ?? []));
  if (length <= PROXY_TOKEN_LENGTH) return null;
  return (
    <Alert tone="warning" title={`A token with these roles is about ${kilobytes(length)}`}>
      {length > MAX_TOKEN_LENGTH ? 'Keyward does not issue one so large.' : PROXIES} Choose fewer roles, or
      have the client ask for only some with <code>scope</code>.
    </Alert>
  );
}

/** Warns when one role is a large part of each token that carries it. */
export function RoleSize({ permissions }: { permissions: string[] }): ReactNode {
  const length = lengthInToken([...new Set(permissions)]);
  if (length <= LARGE_ROLE) return null;
  return (
    <Alert tone="warning" title={`This role adds about ${kilobytes(length)} to each token that carries it`}>
      {PROXIES} Use fewer or shorter permissions, or give its holders few other roles.
    </Alert>
  );
}
