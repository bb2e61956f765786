export type Snapshot = Record<string, unknown>;

export interface Change {
  field: string;
  /** The field's name for people. */
  label: string;
  /** Its old value, or the entries that it lost. */
  removed: string[];
  /** Its new value, or the entries that it gained. */
  added: string[];
  /** How many entries it had before and has after. */
  sizes: [number, number];
}

/** Fields that move by themselves, or that repeat who and when. */
const BOOKKEEPING = new Set([
  'uid',
  'etag',
  'selfLink',
  'builtIn',
  'scopeName',
  'createdAt',
  'createdBy',
  'createdByName',
  'updatedAt',
  'lastAuthenticatedAt',
  'lastReviewedAt',
  'activeCredentialCount',
]);

const LABELS = new Map([
  ['displayName', 'Name'],
  ['expiresAt', 'Expiry'],
  ['defaultApi', 'Default API'],
  ['wantsDigest', 'Daily digest'],
  ['managedBy', 'Managed by file'],
  ['requireRegisteredApis', 'Require registered APIs'],
  ['maskedSecretValue', 'Secret'],
]);

function labelOf(field: string): string {
  const words = field.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`).replace(/\bid\b/, 'ID');
  return LABELS.get(field) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

function isAccessBinding(
  value: unknown,
): value is { roleId: string; subject: { id: string; name?: string } } {
  return typeof value === 'object' && value !== null && 'roleId' in value && 'subject' in value;
}

function isSubject(value: object): value is { id: string; name?: string } {
  return 'type' in value && 'id' in value && (value.type === 'member' || value.type === 'group');
}

function textOf(value: unknown): string {
  if (isAccessBinding(value)) return `${value.subject.name ?? value.subject.id} (${value.roleId})`;
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function entriesOf(value: unknown): string[] {
  if (value == null || value === '') return [];
  if (Array.isArray(value)) return value.map(textOf);
  if (typeof value !== 'object') return [textOf(value)];
  if (isSubject(value)) return [value.name ?? value.id];
  return Object.entries(value)
    .filter(([, item]) => item != null)
    .map(([key, item]) => (item === '' ? key : `${key}:${textOf(item)}`));
}

/** Only what differs. A creation has no `before`, and a deletion no `after`. */
export function changesBetween(before: Snapshot | null, after: Snapshot | null): Change[] {
  return Object.keys({ ...before, ...after })
    .filter((field) => !BOOKKEEPING.has(field))
    .map((field): Change => {
      const [was, is] = [entriesOf(before?.[field]), entriesOf(after?.[field])];
      const [had, has] = [new Set(was), new Set(is)];
      return {
        field,
        label: labelOf(field),
        removed: was.filter((entry) => !has.has(entry)),
        added: is.filter((entry) => !had.has(entry)),
        sizes: [was.length, is.length],
      };
    })
    .filter(({ removed, added }) => removed.length + added.length > 0);
}
