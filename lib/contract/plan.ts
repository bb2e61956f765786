import type { PlannedChange } from './config';
import { changesBetween } from './difference';

/* How a plan reads, on the command line and in the console. */

const HEADINGS: Record<PlannedChange['kind'], string> = {
  policy: 'Policy',
  project: 'Projects',
  role: 'Roles',
  api: 'APIs',
  roleBinding: 'Roles of groups',
  serviceAccount: 'Service accounts',
  projectRoles: 'Roles in projects',
  credential: 'Credentials',
  accessBindings: 'Access bindings',
};

export function groupChanges(changes: PlannedChange[]): { heading: string; changes: PlannedChange[] }[] {
  return Object.entries(HEADINGS)
    .map(([kind, heading]) => ({ heading, changes: changes.filter((change) => change.kind === kind) }))
    .filter((group) => group.changes.length > 0);
}

/** The access that a change newly gives, in words. Empty if it gives none. */
export function grantsOf({ action, kind, before, after }: PlannedChange): string[] {
  if (!after || (action === 'create' && (kind === 'role' || kind === 'api'))) return [];
  const changes = changesBetween(before, after);
  if (kind === 'credential') {
    const isSameKey = before && changes.every(({ field }) => field === 'name' || field === 'managedBy');
    return isSameKey ? [] : [`sign-in with this ${after.type === 'publicKey' ? 'key' : 'federation rule'}`];
  }
  return changes.flatMap(({ field, added, removed, sizes }) => {
    if (field === 'roles' && kind === 'api') return added.map((role) => `access to holders of ${role}`);
    if (['roles', 'permissions', 'accessBindings'].includes(field)) return added;
    if (field === 'sponsor') return added.map((sponsor) => `reading and reviewing to ${sponsor}`);
    if (!before || kind !== 'serviceAccount') return [];
    if (field === 'status') return added.includes('active') ? ['sign-in again'] : [];
    if (field === 'expiresAt')
      return removed[0] && (added[0] ?? 'never') > removed[0] ? ['a longer life'] : [];
    if (field !== 'allowedAddresses' || sizes[0] === 0) return [];
    return (sizes[1] === 0 ? ['any address'] : added).map((address) => `use from ${address}`);
  });
}

export function summaryOf(changes: PlannedChange[]): string {
  const count = (action: PlannedChange['action']): string =>
    `${changes.filter((change) => change.action === action).length.toLocaleString('en')} to ${action}`;
  return `${count('create')}, ${count('update')}, ${count('delete')}`;
}
