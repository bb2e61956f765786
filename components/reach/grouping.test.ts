import { expect, test } from 'vitest';
import { grouped } from './grouping';

test('hundreds of nodes become a few boxes, which lose none of them', () => {
  const many = (type: string, count: number) =>
    Array.from({ length: count }, (_, n) => ({ id: `${type}${n}`, type, name: `${n}` }));
  const [members, accounts, roles] = [many('member', 2), many('serviceAccount', 300), many('role', 40)];
  const edges = [
    ...members.map(({ id }) => ({ from: id, to: 'root', kind: 'issue' })),
    ...accounts.flatMap(({ id }, n) => [
      { from: 'root', to: id, kind: 'impersonation' },
      { from: id, to: roles[n % 40].id, kind: 'role' },
    ]),
  ];
  const nodes = [{ id: 'root', type: 'serviceAccount', name: 'Root' }, ...members, ...accounts, ...roles];
  const { boxes, arrows } = grouped({ nodes, edges, hiddenCount: 0, isTruncated: false });
  expect(boxes.map(({ label }) => label)).toEqual(['Root', '0', '1', '300 accounts', '40 roles']);
  expect(boxes.flatMap((box) => box.nodes)).toEqual(nodes);
  expect(arrows).toHaveLength(4);
});
