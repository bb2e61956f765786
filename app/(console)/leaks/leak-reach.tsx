'use client';

import type { ReactNode } from 'react';
import { QueryView } from '@/components/data/query-view';
import { useApi } from '@/components/data/use-api';
import { ReachGaps } from '@/components/reach/reach-section';
import { nodesFrom } from '@/components/reach/steps';
import { BadgeList } from '@/components/ui/badge-list';
import { ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Description, DescriptionList } from '@/components/ui/description-list';

const TERMS = { api: 'APIs', role: 'Roles', serviceAccount: 'Other accounts' };

export function LeakReach({ uid, name }: { uid: string; name: string }): ReactNode {
  const query = useApi('GET /service-accounts/{id}/reach', { id: uid });
  return (
    <Section
      title={`What a secret of ${name} can reach`}
      actions={
        <ButtonLink size="sm" prefetch={false} href={`/service-accounts/${uid}?tab=reach`}>
          See the picture
        </ButtonLink>
      }
    >
      <QueryView query={query}>
        {(graph) => (
          <>
            <DescriptionList>
              {Object.entries(TERMS).map(([type, term]) => (
                <Description key={type} term={term}>
                  <BadgeList
                    max={20}
                    items={nodesFrom(graph, 'below').flatMap((node) => (node.type === type ? node.name : []))}
                  />
                </Description>
              ))}
            </DescriptionList>
            <ReachGaps graph={graph} />
          </>
        )}
      </QueryView>
    </Section>
  );
}
