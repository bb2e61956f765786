'use client';

import { Plus, User } from 'lucide-react';
import type { ReactNode } from 'react';
import { SearchableList, useSearch } from '@/components/data/searchable-list';
import { useCreating } from '@/components/data/use-creating';
import { usePagedList } from '@/components/data/use-paged-list';
import { OwnersOnly, useCaller } from '@/components/shell/caller';
import { BadgeList } from '@/components/ui/badge-list';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { RowLink } from '@/components/ui/row-link';
import { Table, Td, TimeTd, Tr } from '@/components/ui/table';
import type { Member } from '@/lib/contract/members';
import type { Reply } from '@/lib/contract/routes';
import { InviteMember } from './invite-member';
import { MemberStatus } from './member-status';
import { Removals } from './removals';

function MemberRow({ member }: { member: Member }): ReactNode {
  return (
    <Tr className="relative">
      <Td className="wrap-anywhere">
        <RowLink href={`/members/${member.id}`}>{member.name}</RowLink>
        {member.email !== member.name && <span className="block text-xs text-muted">{member.email}</span>}
      </Td>
      <Td>
        <MemberStatus member={member} />
      </Td>
      <Td className="max-md:hidden">
        <BadgeList items={[...new Set(member.grants.map(({ role }) => role))]} max={3} />
      </Td>
      <TimeTd className="max-sm:hidden" value={member.lastSignInAt} />
    </Tr>
  );
}

export function MemberList({ initial }: { initial?: Reply<'GET /members'> }): ReactNode {
  const list = usePagedList('GET /members', { q: useSearch() }, { initial });
  const [inviting, setInviting] = useCreating('inviting', useCaller().isOwner);
  return (
    <>
      <PageHeader
        title="Members"
        description="The people who can sign in: those you invite, and those who signed in through an SSO group."
        actions={
          <OwnersOnly>
            <Button icon={Plus} variant="primary" onClick={() => setInviting(true)}>
              Invite member
            </Button>
          </OwnersOnly>
        }
      />
      <SearchableList noun="members" list={list} empty={<EmptyState icon={User} title="No members yet" />}>
        {({ members }) => (
          <Table
            label="Members"
            columns={['Name', 'Status', ['Own roles', 'max-md:hidden'], ['Last sign-in', 'max-sm:hidden']]}
          >
            {members.map((member) => (
              <MemberRow key={member.id} member={member} />
            ))}
          </Table>
        )}
      </SearchableList>
      <Removals />
      {inviting && <InviteMember onClose={() => setInviting(false)} />}
    </>
  );
}
