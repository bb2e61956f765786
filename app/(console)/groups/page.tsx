import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { BindingSection } from '@/components/role-bindings/binding-section';
import { restrictedPage } from '@/components/shell/restricted-page';
import { Alert } from '@/components/ui/alert';
import { PageHeader } from '@/components/ui/page-header';
import { getSso } from '@/lib/tenant/sso/settings';

export const metadata: Metadata = { title: 'Groups' };

export default function GroupsPage(): Promise<ReactNode> {
  return restrictedPage('Groups', 'readsEverything', async (actor) => (
    <>
      <PageHeader
        title="Groups"
        description="Your identity provider says who is in a group. Keyward reads that at each sign-in."
      />
      {!(await getSso(actor)).connection && (
        <Alert className="mb-5">
          Groups come from an identity provider.{' '}
          <Link href="/sso" className="link">
            Connect single sign-on
          </Link>{' '}
          first.
        </Alert>
      )}
      <BindingSection
        title="Groups with roles"
        description="Anyone in one of these can sign in, with no invitation."
        preset={{ subjectType: 'group' }}
        empty="No group has a role yet."
      />
    </>
  ));
}
