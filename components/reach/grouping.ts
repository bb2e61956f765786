import type { ReachGraph } from '@/lib/contract/accountability';
import { EDGE_WORDS, NODE_WORDS, stepsTo, type ReachNode } from './steps';

/** More of one type in one column become a single box. */
const MAX_APART = 6;
/** Whatever is further away shares the last column of its side. */
const MAX_STEPS = 3;

export interface Box {
  id: string;
  type: ReachNode['type'];
  label: string;
  /** Negative on the side of those who can become the first node, which is at 0. */
  column: number;
  nodes: ReachNode[];
}

export interface Arrow {
  from: string;
  to: string;
  words: string[];
}

/** A picture that stays legible however large the graph is. It keeps only the arrows that run from left to right. */
export function grouped(graph: ReachGraph): { boxes: Box[]; arrows: Arrow[] } {
  const [above, below] = [stepsTo(graph, 'above'), stepsTo(graph, 'below')];
  function columnOf({ id, type }: ReachNode): number {
    if (type === 'role' || type === 'api') return MAX_STEPS + (type === 'role' ? 1 : 2);
    const [up = Infinity, down = Infinity] = [above.get(id), below.get(id)];
    return down <= up ? Math.min(down, MAX_STEPS) : -Math.min(up, MAX_STEPS);
  }
  const alike = new Map<string, ReachNode[]>();
  for (const node of graph.nodes) {
    const key = `${columnOf(node)} ${node.type}`;
    alike.set(key, [...(alike.get(key) ?? []), node]);
  }
  const boxes = [...alike].flatMap(([key, nodes]): Box[] => {
    const [first] = nodes;
    if (first && nodes.length > MAX_APART)
      return [
        {
          id: key,
          type: first.type,
          label: `${nodes.length} ${NODE_WORDS[first.type][1]}`,
          column: columnOf(first),
          nodes,
        },
      ];
    return nodes.map((node) => ({
      id: node.id,
      type: node.type,
      label: node.name,
      column: columnOf(node),
      nodes: [node],
    }));
  });

  const boxOf = new Map(boxes.flatMap((box) => box.nodes.map(({ id }) => [id, box])));
  const arrows = new Map<string, Arrow>();
  for (const edge of graph.edges) {
    const [from, to] = [boxOf.get(edge.from), boxOf.get(edge.to)];
    if (!from || !to || from.column >= to.column) continue;
    // Who can become the account may have ways of their own to what it leads to. Those are not about it.
    if (from.column < 0 && to.column > 0) continue;
    const key = `${from.id} ${to.id}`;
    arrows.set(key, {
      from: from.id,
      to: to.id,
      words: [...new Set([...(arrows.get(key)?.words ?? []), EDGE_WORDS[edge.kind]])],
    });
  }
  return { boxes, arrows: [...arrows.values()] };
}
