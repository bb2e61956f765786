'use client';

import { Graph, layout } from '@dagrejs/dagre';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import type { ReachGraph } from '@/lib/contract/accountability';
import { grouped, type Box } from './grouping';
import { NODE_WORDS } from './steps';

const SIZE = { width: 176, height: 44 };
const MAX_LABEL = 22;

interface Point {
  x: number;
  y: number;
}

function shortened(label: string): string {
  const characters = Array.from(label);
  return characters.length > MAX_LABEL ? `${characters.slice(0, MAX_LABEL - 1).join('')}…` : label;
}

/** From one box's right side to another's left, through the bends that keep it clear of the boxes between. */
function curve(from: Point, bends: Point[], to: Point): string {
  const points = [{ ...from, x: from.x + SIZE.width / 2 }, ...bends, { ...to, x: to.x - SIZE.width / 2 }];
  return points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      return last ? `C${(last.x + x) / 2} ${last.y} ${(last.x + x) / 2} ${y} ${x} ${y}` : `M${x} ${y}`;
    })
    .join('');
}

function BoxShape({ box: { type, label, column, nodes }, at }: { box: Box; at: Point }): ReactNode {
  const isRoot = column === 0;
  return (
    <g transform={`translate(${at.x - SIZE.width / 2} ${at.y - SIZE.height / 2})`}>
      <title>
        {nodes
          .slice(0, 30)
          .map(({ name }) => name)
          .join('\n')}
      </title>
      {nodes.length > 1 && <rect {...SIZE} x={4} y={4} rx={8} className="fill-subtle stroke-line-strong" />}
      <rect
        {...SIZE}
        rx={8}
        className={isRoot ? 'fill-accent-soft stroke-accent-text' : 'fill-surface stroke-line-strong'}
      />
      <text x={10} y={17} className="fill-muted text-[11px]">
        {nodes.length > 1 ? 'Listed in the table' : NODE_WORDS[type][0]}
      </text>
      <text x={10} y={34} className={cn('fill-fg text-[13px]', isRoot && 'font-semibold')}>
        {shortened(label)}
      </text>
    </g>
  );
}

export default function Picture({ graph }: { graph: ReachGraph }): ReactNode {
  const { boxes, arrows } = grouped(graph);
  const laid = new Graph().setGraph({
    rankdir: 'LR',
    nodesep: 14,
    ranksep: 40,
    edgesep: 6,
    marginx: 16,
    marginy: 16,
  });
  for (const { id } of boxes) laid.setNode(id, { ...SIZE });
  for (const { from, to } of arrows) laid.setEdge(from, to, {});
  layout(laid);
  const { width, height } = laid.graph() as typeof SIZE;
  const placeOf = (id: string): Point => laid.node(id) as Point;
  return (
    <div
      role="group"
      aria-label="Picture of the reach"
      tabIndex={0}
      className="overflow-x-auto bg-canvas -outline-offset-2"
    >
      <svg
        role="img"
        aria-label="The table below says the same."
        width={width}
        height={height}
        className="mx-auto"
      >
        <marker
          id="reach-arrow"
          viewBox="0 0 8 8"
          refX={8}
          refY={4}
          markerWidth={6}
          markerHeight={6}
          orient="auto"
        >
          <path d="M0 0L8 4L0 8z" className="fill-muted" />
        </marker>
        {arrows.map(({ from, to, words }) => (
          <path
            key={`${from} ${to}`}
            d={curve(
              placeOf(from),
              (laid.edge(from, to) as { points: Point[] }).points.slice(2, -2),
              placeOf(to),
            )}
            markerEnd="url(#reach-arrow)"
            className="fill-none stroke-muted/60 hover:stroke-accent-text"
            strokeWidth={1.25}
          >
            <title>{words.join(', ')}</title>
          </path>
        ))}
        {boxes.map((box) => (
          <BoxShape key={box.id} box={box} at={placeOf(box.id)} />
        ))}
      </svg>
    </div>
  );
}
