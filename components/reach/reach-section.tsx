'use client';

import dynamic from 'next/dynamic';
import { useState, type ReactNode } from 'react';
import { QueryView } from '@/components/data/query-view';
import { useApi } from '@/components/data/use-api';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { EmptyLine } from '@/components/ui/empty-state';
import { NameLink } from '@/components/ui/row-link';
import { Skeleton } from '@/components/ui/skeleton';
import { Table, Td, Tr } from '@/components/ui/table';
import type { ReachGraph } from '@/lib/contract/accountability';
import { EDGE_WORDS, NODE_WORDS, type ReachNode } from './steps';

const Picture = dynamic(() => import('./picture'), { ssr: false, loading: () => <Skeleton /> });

const FIRST_ROWS = 25;

/** What the graph leaves out. */
export function ReachGaps({ graph: { hiddenCount, isTruncated } }: { graph: ReachGraph }): ReactNode {
  return (
    <p className="py-2 text-xs text-muted empty:hidden">
      {hiddenCount > 0 && `Not shown: ${hiddenCount} more that you may not see. `}
      {isTruncated && 'It reaches further than can be listed here.'}
    </p>
  );
}

function NodeCell({ node }: { node: ReachNode | undefined }): ReactNode {
  return (
    <Td className="wrap-anywhere">
      {node?.type === 'serviceAccount' ? (
        <NameLink href={`/service-accounts/${node.id}?tab=reach`}>{node.name}</NameLink>
      ) : (
        node?.name
      )}
      <span className="block text-xs text-muted">{node && NODE_WORDS[node.type][0]}</span>
    </Td>
  );
}

function Edges({ graph }: { graph: ReachGraph }): ReactNode {
  const [shown, setShown] = useState(FIRST_ROWS);
  const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
  return (
    <>
      <Table label="Reach" columns={['From', 'How', 'To']}>
        {graph.edges.slice(0, shown).map(({ from, to, kind }) => (
          <Tr key={`${from} ${to} ${kind}`}>
            <NodeCell node={nodes.get(from)} />
            <Td className="text-muted">{EDGE_WORDS[kind]}</Td>
            <NodeCell node={nodes.get(to)} />
          </Tr>
        ))}
      </Table>
      {graph.edges.length > shown && (
        <Button size="sm" className="mx-4 mb-3" onClick={() => setShown(shown * 4)}>
          Show more of {graph.edges.length.toLocaleString()}
        </Button>
      )}
    </>
  );
}

interface ReachSectionProps {
  route: 'GET /service-accounts/{id}/reach' | 'GET /members/{id}/reach';
  id: string;
  description: string;
}

export function ReachSection({ route, id, description }: ReachSectionProps): ReactNode {
  const query = useApi(route, { id });
  return (
    <Section flush title="Reach" description={description}>
      <QueryView query={query}>
        {(graph) => (
          <>
            {graph.edges.length === 0 ? (
              <EmptyLine>Nothing to show.</EmptyLine>
            ) : (
              <>
                <Picture graph={graph} />
                <Edges graph={graph} />
              </>
            )}
            <div className="px-4">
              <ReachGaps graph={graph} />
            </div>
          </>
        )}
      </QueryView>
    </Section>
  );
}
