'use client';

import type { ReactNode } from 'react';
import { useCaller } from '@/components/shell/caller';
import { BadgeList } from '@/components/ui/badge-list';
import { Section } from '@/components/ui/card';
import {
  CopyableDescription,
  Description,
  DescriptionList,
  TimeDescription,
} from '@/components/ui/description-list';
import type { Api } from '@/lib/contract/apis';
import { formatDuration, SECOND } from '@/lib/contract/time';
import { ANY_PROJECT_WARNING } from '../api-fields';

const FROM_POLICY = <span className="text-muted"> (from policy)</span>;

export function ApiFacts({ api }: { api: Api }): ReactNode {
  const { policy, organization } = useCaller();
  const claims = Object.entries(api.claims).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  return (
    <div className="grid grid-cols-1 gap-5 xl:grid-cols-[3fr_2fr]">
      <Section title="Details">
        <DescriptionList>
          <CopyableDescription term="Audience" value={api.audience} label="Copy audience" />
          <Description term="Roles">
            <BadgeList items={api.roles} />
          </Description>
          <Description term="Project">
            {api.projectId ? <code>{api.projectId}</code> : <>Any. {ANY_PROJECT_WARNING}</>}
          </Description>
          <CopyableDescription term="Check URL" value={api.checkUrl} label="Copy check URL" />
          <CopyableDescription term="Issuer" value={organization.issuer} label="Copy issuer" />
          <TimeDescription term="Registered" value={api.createdAt} />
        </DescriptionList>
      </Section>
      <Section title="Its tokens">
        <DescriptionList>
          <Description term="Lifetime">
            {formatDuration((api.tokenSeconds ?? policy.accessTokenSeconds) * SECOND)}
            {api.tokenSeconds === null && FROM_POLICY}
          </Description>
          <Description term="Signature">
            {api.tokenAlgorithm ?? policy.tokenAlgorithm}
            {api.tokenAlgorithm === null && FROM_POLICY}
          </Description>
          <Description term="Token type">
            <code>{api.tokenType}</code>
          </Description>
          <Description term="Scope claim">Lists {api.scopeClaim}</Description>
          <Description term="Permissions claim">
            {api.includePermissions ? 'Included' : 'Left out'}
          </Description>
          <Description term="Fixed claims">
            <BadgeList items={claims} />
          </Description>
        </DescriptionList>
      </Section>
    </div>
  );
}
