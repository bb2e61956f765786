import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { BindingSection } from '@/components/role-bindings/binding-section';
import { NoGroups } from '@/components/role-bindings/group-field';
import { restrictedPage } from '@/components/shell/restricted-page';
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
      {!(await getSso(actor)).connection && <NoGroups className="mb-5" />}
      <BindingSection
        title="Groups with roles"
        description="Anyone in one of these can sign in, with no invitation."
        preset={{ subjectType: 'group' }}
        empty="No group has a role yet."
      />
    </>
  ));
}
