import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { restrictedPage } from '@/components/shell/restricted-page';
import { listSigningKeys } from '@/lib/tenant/signing-keys/rotate';
import { SigningKeys } from './signing-keys';

export const metadata: Metadata = { title: 'Signing keys' };

export default function SigningKeysPage(): Promise<ReactNode> {
  return restrictedPage('Signing keys', 'readsEverything', async (actor) => (
    <SigningKeys initial={await listSigningKeys(actor)} />
  ));
}
