'use client';

import { KeyRound, Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import { TokenSnippets } from '@/components/credentials/token-snippets';
import { useCallableApis } from '@/components/pickers/api-picker';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { BadgeList } from '@/components/ui/badge-list';
import { ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import {
  CopyableDescription,
  Description,
  DescriptionList,
  TimeDescription,
} from '@/components/ui/description-list';
import { RelativeTime } from '@/components/ui/relative-time';
import { labelTexts } from '@/lib/contract/account-names';
import { useAccount } from './account-context';
import { AccountFindings } from './account-findings';
import { CallableApis } from './callable-apis';
import { DialogButton } from './dialog-button';
import { useIssueRefusals } from './issue-refusals';

function Details(): ReactNode {
  const { account, canReview } = useAccount();
  const defaultApi = useCallableApis(account.uid)?.find(({ id }) => id === account.defaultApi);
  return (
    <Section
      title="Details"
      actions={
        <DialogButton icon={Pencil} opens="details" size="sm">
          Edit details
        </DialogButton>
      }
    >
      <DescriptionList>
        <Description term="Description">
          <span className="whitespace-pre-wrap">
            {account.description || <span className="text-muted">None</span>}
          </span>
        </Description>
        <Description term="Scope">
          {account.scopeName} <span className="text-muted">({account.scope})</span>
        </Description>
        <Description term="Sponsor">
          <span className="flex flex-wrap items-center gap-x-3">
            {account.sponsorName ?? <span className="text-muted">None</span>}
            <DialogButton opens="sponsor" needs="canShare" size="sm">
              Change sponsor
            </DialogButton>
          </span>
        </Description>
        <Description term="Last reviewed">
          <span className="flex flex-wrap items-center gap-x-3">
            <RelativeTime value={account.lastReviewedAt} />
            {canReview && (
              <ButtonLink size="sm" prefetch={false} href={`/reviews?account=${account.uid}`}>
                Review now
              </ButtonLink>
            )}
          </span>
        </Description>
        <Description term="Default API">
          {defaultApi?.displayName ?? account.defaultApi ?? <span className="text-muted">None</span>}
        </Description>
        <Description term="Labels">
          <BadgeList items={labelTexts(account.labels)} />
        </Description>
        <Description term="Allowed addresses">
          <BadgeList items={account.allowedAddresses} empty="Any address" />
        </Description>
        <TimeDescription term="Expires" value={account.expiresAt} />
        <TimeDescription
          term="Last authenticated"
          value={account.lastAuthenticatedAt}
          fallback="Never used"
        />
        <Description term="Created">
          <RelativeTime value={account.createdAt} /> by {account.createdByName}
        </Description>
        <TimeDescription term="Last changed" value={account.updatedAt} />
        <CopyableDescription term="ID" value={account.id} label="Copy ID" />
        <CopyableDescription term="UID" value={account.uid} label="Copy UID" />
      </DescriptionList>
    </Section>
  );
}

function TokenGuide(): ReactNode {
  const { account } = useAccount();
  const { tokenEndpoint, issuer } = useCaller().organization;
  const refusal = useIssueRefusals().secret;
  return (
    <Section
      title="Connect a program"
      description="Trade a secret for a short-lived token. Public keys and federation rules have their own examples, under Credentials."
    >
      <div className="grid grid-cols-1 gap-4">
        {account.activeCredentialCount === 0 && (
          <Alert
            action={
              <DialogButton icon={KeyRound} opens="issue" variant="primary" size="sm" refusal={refusal}>
                Issue secret
              </DialogButton>
            }
          >
            This account has no active credential.
          </Alert>
        )}
        <DescriptionList>
          <CopyableDescription term="Token URL" value={tokenEndpoint} label="Copy token URL" />
          <CopyableDescription term="Issuer" value={issuer} label="Copy issuer" />
        </DescriptionList>
        <TokenSnippets clientId={account.clientId} />
      </div>
    </Section>
  );
}

export function OverviewTab(): ReactNode {
  return (
    <div className="grid grid-cols-1 items-start gap-5 min-[87rem]:grid-cols-2">
      <AccountFindings snoozed={false} />
      <Details />
      <TokenGuide />
      <CallableApis />
      <AccountFindings snoozed />
    </div>
  );
}
