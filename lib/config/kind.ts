import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import type { PlannedChange, Section } from '@/lib/contract/config';
import type { Actor } from '@/lib/core/actor';
import type { ChangeContext } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import type { Context } from '@/lib/core/context';

// An alias and not an interface, so that it counts as a record of fields.
export type Managed = { managedBy?: string | null };

/** A field that names other objects. */
export type Reference = [
  field: string,
  kind: PlannedChange['kind'],
  ids: (string | null | undefined)[] | undefined,
];

/** What a file can declare, in the file's own form, and the use cases that change it. It adds no rule to theirs. */
export interface Kind<Item extends Managed = Managed> {
  name: PlannedChange['kind'];
  section: Section;
  schema: z.ZodType<Item>;
  /** The field that names it. */
  key: string;
  /** Fields that no use case can change. */
  fixed?: string[];
  idOf(item: Item): string;
  /** Gives one spelling to what has several. */
  tidy?(item: Item, orgId: string): Item;
  /** Spells as `current` does what means the same, where only the database can tell. */
  align?(context: Context, declared: Partial<Item>, current: Item): Promise<Partial<Item>>;
  references?(item: Item): Reference[];
  /** Whether this declares that there is no such object. */
  isAbsence?(item: Item): boolean;
  /** Those that the caller may read. With `only`, it may leave out those that are neither named nor the file's. */
  list(actor: Actor, only?: { ids: string[]; file: string | undefined }): AsyncIterable<Item[]>;
  /** It may mark the object as the file's at once, to save a write. */
  create(actor: Actor, item: Item, file: string | null): Promise<Item>;
  update(actor: Actor, current: Item, changed: Partial<Item>): Promise<Item>;
  remove?(actor: Actor, current: Item): Promise<unknown>;
  /** Refuses unless the caller may change it, and describes it for the audit log. */
  openClaim(context: Context, current: Item): Attempt | Promise<Attempt>;
  saveFile(context: ChangeContext, current: Item, file: string | null): PromiseLike<unknown>;
}

/** The lists whose order means nothing. */
const SETS = ['roles', 'permissions', 'allowedAddresses'];

function isSame(field: string, one: unknown, other: unknown): boolean {
  const tidy = (value: unknown): unknown =>
    SETS.includes(field) && Array.isArray(value) ? value.toSorted() : value;
  return isDeepStrictEqual(tidy(one), tidy(other));
}

/** The declared fields whose values differ from the current ones. */
export function changedFields<Item extends object>(current: Item, declared: Partial<Item>): Partial<Item> {
  const values = new Map<string, unknown>(Object.entries(current));
  const changed = Object.entries(declared).filter(
    ([field, value]) => value !== undefined && values.has(field) && !isSame(field, value, values.get(field)),
  );
  return Object.fromEntries(changed) as Partial<Item>;
}
