'use client';

import type { ReactNode } from 'react';
import { ConfirmAction } from '@/components/data/confirm-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { ReachSection } from '@/components/reach/reach-section';
import { BindingSection } from '@/components/role-bindings/binding-section';
import { OwnersOnly } from '@/components/shell/caller';
import { BadgeList } from '@/components/ui/badge-list';
import { Button, ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Description, DescriptionList, TimeDescription } from '@/components/ui/description-list';
import { PageHeader } from '@/components/ui/page-header';
import type { Member } from '@/lib/contract/members';
import { removeMemberAction, unlinkMemberAction } from '../actions';
import { MemberStatus } from '../member-status';
import { EditMember } from './edit-member';
import { KnownSecretsSection, SecretsLeftBehind } from './known-secrets';
import { SponsoredAccounts, SponsorLeaving } from './sponsored-accounts';

function SignInDetails({ member }: { member: Member }): ReactNode {
  const [editing, setEditing] = useDraft('editing', false);
  const { id, name, email, identity } = member;
  return (
    <Section
      title="Sign-in"
      actions={
        <>
          <OwnersOnly>
            <Button onClick={() => setEditing(true)}>Change email</Button>
            {identity && (
              <ConfirmAction
                button={{ variant: 'secondary', children: 'Link again' }}
                title={`Link ${name} again?`}
                description={`They are signed out. The next person who signs in with the verified email ${email ?? ''} becomes this member, with all their roles.`}
                confirmLabel="Unlink"
                action={() => unlinkMemberAction(id)}
                success="Member unlinked"
              />
            )}
          </OwnersOnly>
        </>
      }
    >
      <DescriptionList>
        <Description term="Email">{email ?? <span className="text-muted">None</span>}</Description>
        <Description term="Identity">
          {identity ? (
            <>
              <code>{identity.subject}</code> <span className="text-muted">at {identity.issuer}</span>
            </>
          ) : (
            <span className="text-muted">Linked at their next single sign-on with this email</span>
          )}
        </Description>
        <TimeDescription term="Last sign-in" value={member.lastSignInAt} />
        <Description term="Groups at that time">
          <BadgeList items={member.groups} max={20} />
        </Description>
      </DescriptionList>
      {editing && <EditMember member={member} onClose={() => setEditing(false)} />}
    </Section>
  );
}

export function MemberView({ initial }: { initial: Member }): ReactNode {
  const { data: member = initial } = useApi('GET /members/{id}', { id: initial.id }, { initial });
  const { id, name } = member;
  return (
    <>
      <PageHeader
        back={{ href: '/members', label: 'Members' }}
        title={name}
        badge={<MemberStatus member={member} />}
        actions={
          <>
            <ButtonLink href={`/audit-log?actorId=${id}`}>View activity</ButtonLink>
            <OwnersOnly>
              <ConfirmAction
                button={{ children: 'Remove' }}
                title={`Remove ${name}?`}
                description="They are signed out at once, and cannot get back in through an SSO group. The accounts that they created keep working."
                confirmLabel="Remove member"
                action={() => removeMemberAction(id)}
                dryRun={() => removeMemberAction(id, true)}
                success="Member removed"
                leaveTo={`/members/${id}/secrets`}
              >
                <SecretsLeftBehind memberId={id} />
                <SponsorLeaving memberId={id} />
              </ConfirmAction>
            </OwnersOnly>
          </>
        }
      />
      <div className="grid grid-cols-1 gap-5">
        <SignInDetails member={member} />
        <BindingSection
          title="Roles"
          description="Their groups may give them more."
          preset={{ subject: { type: 'member', id, name } }}
          empty="No roles of their own."
        />
        <SponsoredAccounts memberId={id} />
        <ReachSection
          route="GET /members/{id}/reach"
          id={id}
          description="The accounts that they can act as, and what those can reach."
        />
        <KnownSecretsSection memberId={id} />
      </div>
    </>
  );
}
