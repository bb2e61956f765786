import type { ReachGraph } from '@/lib/contract/accountability';

export type ReachNode = ReachGraph['nodes'][number];
type Side = 'above' | 'below';

export const NODE_WORDS: Record<ReachNode['type'], [one: string, many: string]> = {
  serviceAccount: ['Account', 'accounts'],
  member: ['Member', 'members'],
  group: ['Group', 'groups'],
  role: ['Role', 'roles'],
  api: ['API', 'APIs'],
};

export const EDGE_WORDS: Record<ReachGraph['edges'][number]['kind'], string> = {
  credential: 'created a credential for',
  impersonation: 'can impersonate',
  issue: 'can issue a credential for',
  role: 'has the role',
  api: 'gives access to',
};

/** How many steps each node is from the first: against the arrows, or with them. */
export function stepsTo({ nodes, edges }: ReachGraph, side: Side): Map<string, number> {
  const onward = new Map<string, string[]>(nodes.map(({ id }) => [id, []]));
  for (const { from, to } of edges)
    onward.get(side === 'below' ? from : to)?.push(side === 'below' ? to : from);
  const steps = new Map(nodes.slice(0, 1).map(({ id }) => [id, 0]));
  for (const [id, count] of steps)
    for (const next of onward.get(id) ?? []) if (!steps.has(next)) steps.set(next, count + 1);
  return steps;
}

/** Those who can become the first node, or what it leads to. */
export function nodesFrom(graph: ReachGraph, side: Side): ReachNode[] {
  const steps = stepsTo(graph, side);
  return graph.nodes.filter(({ id }) => steps.get(id));
}
