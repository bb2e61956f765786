'use client';

import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';

export function UnlinkedOwnerWarning(): ReactNode {
  const { isOwner, needsSsoLink } = useCaller();
  const isThere = usePathname() === '/sso';
  if (!isOwner || !needsSsoLink || isThere) return null;
  return (
    <Alert tone="warning" title="You have not signed in with single sign-on yet" className="mb-6">
      <Link href="/sso" className="link">
        Try it
      </Link>{' '}
      before you sign out, or you may be locked out.
    </Alert>
  );
}
