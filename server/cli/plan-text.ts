import colors from 'picocolors';
import type { PlannedChange } from '@/lib/contract/config';
import { changesBetween } from '@/lib/contract/difference';
import { grantsOf, groupChanges, summaryOf } from '@/lib/contract/plan';
import { printable } from './output';

const MAX_LISTED = 20;

export function planText(changes: PlannedChange[], hasColor: boolean): string {
  if (changes.length === 0) return 'No changes. The organization matches the file.';
  const { bold, green, yellow, red, magenta } = colors.createColors(hasColor);
  const signs = { create: green('+'), update: yellow('~'), delete: red('-') };

  function linesOf(change: PlannedChange): string[] {
    const { action, id, before, after } = change;
    const grants = grantsOf(change);
    const fields = changesBetween(before, after).map(({ field, removed, added, sizes }) => {
      const [was, is] = [printable(removed.join(', ')), printable(added.join(', '))];
      if (action !== 'update') return `${field}: ${was || is}`;
      if (Math.max(...sizes) <= 1) return `${field}: ${red(was || '(none)')} -> ${green(is || '(none)')}`;
      return `${field}: ${[was && red(`- ${was}`), is && green(`+ ${is}`)].filter(Boolean).join('  ')}`;
    });
    return [
      `  ${signs[action]} ${bold(printable(id))}${action === 'delete' ? red(bold('  WILL BE DELETED')) : ''}`,
      ...fields.map((line) => `      ${line}`),
      ...(grants.length > 0 ? [magenta(bold(`      ! grants ${printable(grants.join(', '))}`))] : []),
    ];
  }

  function recap(what: string, some: PlannedChange[]): string[] {
    const names = some.slice(0, MAX_LISTED).map(({ kind, id }) => `${kind} ${printable(id)}`);
    const more = some.length > MAX_LISTED ? ` and ${some.length - MAX_LISTED} more` : '';
    return some.length > 0 ? [`${what}: ${names.join(', ')}${more}`] : [];
  }

  return [
    ...groupChanges(changes).flatMap((group) => [bold(group.heading), ...group.changes.flatMap(linesOf), '']),
    bold(`Plan: ${summaryOf(changes)}.`),
    ...recap(
      magenta('Grants new access'),
      changes.filter((change) => grantsOf(change).length > 0),
    ),
    ...recap(
      red('Deletes'),
      changes.filter(({ action }) => action === 'delete'),
    ),
  ].join('\n');
}
