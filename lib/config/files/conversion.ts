import type { z } from 'zod';
import { suggestAccountId } from '@/lib/contract/account-names';
import type { Config } from '@/lib/contract/config';
import { MAX_ACTIVE_CREDENTIALS } from '@/lib/contract/constants';
import { ADMIN_ROLE, AUDITOR_ROLE, OWNER_ROLE } from '@/lib/contract/grants';
import { looksPrivate } from '@/lib/contract/private-key';
import { FileError } from './text';

type Lists = Required<Pick<Config, 'projects' | 'roles' | 'apis' | 'serviceAccounts'>>;
type Account = Lists['serviceAccounts'][number];

export interface Imported {
  config: Config;
  /** All that was left out or renamed, a sentence each. */
  notes: string[];
}

const MAX_LENGTH = { account: 63, role: 50, API: 50, project: 50 };

function fit(kind: keyof typeof MAX_LENGTH, wish: string): string {
  if (kind !== 'role') return suggestAccountId(wish) || kind.toLowerCase();
  return wish.replace(/[^\w.-]+/g, '.').replace(/^[^a-z]+|\.$/gi, '') || kind;
}

/** A file in the making, from a peer's export. */
export class Conversion {
  readonly lists: Lists = { projects: [], roles: [], apis: [], serviceAccounts: [] };
  private readonly notes = new Set<string>();
  /** A peer's role must never turn into a built-in one. */
  private readonly taken = new Set([OWNER_ROLE, ADMIN_ROLE, AUDITOR_ROLE].map((slug) => `role ${slug}`));

  leaveOut(what: string, why: string): void {
    this.notes.add(`Left out ${what}. ${why}`);
  }

  /** For many things of one kind. */
  leaveOutAll(what: string, names: string[], why: string): void {
    if (names.length > 0) this.leaveOut(`${what}: ${names.join(', ')}`, why);
  }

  note(sentence: string): void {
    this.notes.add(sentence);
  }

  /** A valid id that nothing else has, as near to the peer's name as can be. */
  name(kind: keyof typeof MAX_LENGTH, wish: string): string {
    const stem = fit(kind, wish);
    for (let count = 1; ; count++) {
      const suffix = count > 1 ? `-${count}` : '';
      const id = stem.slice(0, MAX_LENGTH[kind] - suffix.length).replace(/-+$/, '') + suffix;
      if (this.taken.has(`${kind} ${id.toLowerCase()}`)) continue;
      this.taken.add(`${kind} ${id.toLowerCase()}`);
      if (id !== wish) this.note(`Renamed the ${kind} "${wish}" to ${id}.`);
      return id;
    }
  }

  /** Text within one of Keyward's limits. */
  text(given: string | null | undefined, max: number, owner: string): string | undefined {
    const characters = Array.from(given?.replace(/\p{Cc}+/gu, ' ').trim() ?? '');
    if (characters.length > max)
      this.note(`Shortened a name or description of ${owner} to ${max} characters.`);
    return characters.slice(0, max).join('') || undefined;
  }

  addProject(id: string): string {
    if (!this.lists.projects.some((project) => project.id === id)) this.lists.projects.push({ id });
    return id;
  }

  addAccount(account: Omit<Account, 'scope' | 'credentials'>, keys: (string | object)[]): void {
    const usable = keys
      .filter((key) => !looksPrivate(typeof key === 'string' ? key : JSON.stringify(key)))
      .slice(0, MAX_ACTIVE_CREDENTIALS);
    if (usable.length < keys.length)
      this.leaveOut(
        `${keys.length - usable.length} of the keys of ${account.id}`,
        'An account takes five public keys.',
      );
    if (usable.length === 0) this.leaveOut(`the secret of ${account.id}`, 'Issue a new credential for it.');
    else this.note(`The keys of ${account.id} will expire as your policy says.`);
    const credentials = usable.map((publicKey, index) => ({
      name: index > 0 ? `imported-${index + 1}` : 'imported',
      type: 'publicKey' as const,
      publicKey,
    }));
    const { id, displayName, ...fields } = account;
    this.lists.serviceAccounts.push({
      ...{ id, displayName, scope: 'project', ...fields },
      ...(credentials.length > 0 && { credentials }),
    });
  }

  finish(name: string): Imported {
    const { length } = this.lists.serviceAccounts;
    this.note(length > 0 ? 'Client ids are new: each is ID@ORGANIZATION.iam.' : 'Found no machine client.');
    return { config: { name, ...this.lists }, notes: [...this.notes] };
  }
}

/** The names of the fields that hold anything, apart from those that were read. */
export function otherFields(object: object, read: string[]): string[] {
  const isEmpty = (value: unknown): boolean =>
    !value || (typeof value === 'object' && Object.keys(value).length === 0);
  return Object.entries(object).flatMap(([key, value]) => (read.includes(key) || isEmpty(value) ? [] : key));
}

export function parsePeer<Schema extends z.ZodType>(
  name: string,
  schema: Schema,
  json: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const { issues } = parsed.error;
  throw new FileError(
    issues.slice(0, 20).map(({ path, message }) => `${name}: ${path.join('.') || 'top'}: ${message}`),
  );
}
