import { isObject } from '@/lib/contract/claims';
import { change } from '@/lib/core/audit/change';
import { fieldError, invalid, invalidFields, isKeywardError } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { changedFields, type Kind, type Managed } from './kind';
import { referringTo } from './references';
import { noteChange, afterObject, type Entry, type Run } from './run';

type Reading = Pick<Run, 'problems' | 'missing'> & { orgId: string };

/** The objects of one section that can be read, in the order of their ids: the file's own order must not matter. */
export async function readEntries<Item extends Managed>(
  { problems, missing, orgId }: Reading,
  kind: Kind<Item>,
  section: unknown,
): Promise<Entry<Item>[]> {
  const isList = kind.section !== 'policy' && Array.isArray(section);
  const given: unknown[] = isList ? section : section === undefined ? [] : [section];
  const entries = new Map<string, Entry<Item>>();
  for (const [index, object] of given.entries()) {
    const path = `config.${kind.section}${isList ? `[${index}]` : ''}`;
    const wasRead = await problems.catching(path, () => {
      const parsed = parseInput(kind.schema, object);
      const item = kind.tidy?.(parsed, orgId) ?? parsed;
      const id = kind.idOf(item);
      if (entries.has(id)) throw invalid(kind.key, `Declares ${id} a second time.`);
      return entries.set(id, { path, item });
    });
    const id = isObject(object) && object[kind.key];
    if (!wasRead) missing.add(`${kind.name} ${typeof id === 'string' ? id : '?'}`);
  }
  return [...entries].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, entry]) => entry);
}

function claim(run: Run, kind: Kind, current: Managed, managedBy: string | null): Promise<void> {
  return change(run.actor, async (context) => {
    const attempt = await kind.openClaim(context, current);
    await kind.saveFile(context, current, managedBy);
    const operation = { ...attempt, before: { managedBy: current.managedBy }, after: { managedBy } };
    return { result: undefined, operation };
  });
}

async function remove(run: Run, kind: Kind, current: Managed): Promise<void> {
  await kind.remove?.(run.actor, current);
  noteChange(run, kind.name, kind.idOf(current), current, null);
}

async function bringAbout(run: Run, kind: Kind, item: Managed, current: Managed | undefined): Promise<void> {
  const { managedBy = run.file, ...declared } = item;
  if (current?.managedBy && current.managedBy !== run.file && current.managedBy !== managedBy) {
    const message = `The file ${current.managedBy} manages this. To hand it over, set managedBy: ${run.file} on it there.`;
    throw fieldError('CONFLICT', 'MANAGED_ELSEWHERE', kind.key || 'body', message);
  }
  if (kind.isAbsence?.(item)) return current && remove(run, kind, current);

  const aligned = current && (await kind.align?.(run.actor.within, declared, current));
  const changed = changedFields(current ?? {}, aligned ?? declared);
  const fixed = kind.fixed?.filter((field) => field in changed) ?? [];
  if (fixed.length > 0)
    throw invalidFields(
      fixed.map((field) => ({ field, message: 'Cannot be changed. Declare a new id for it.' })),
    );
  const isEdit = Object.keys(changed).length > 0;
  const isClaim = current !== undefined && current.managedBy !== managedBy;
  if (current && !isEdit && !isClaim) return;

  if (isClaim) await claim(run, kind, current, managedBy);
  let after = current ?? (await kind.create(run.actor, declared, managedBy));
  if (current && isEdit) after = await kind.update(run.actor, current, changed);
  // After an edit too, which may have replaced the rows that carry it.
  if ((!current || isEdit) && after.managedBy !== managedBy)
    await kind.saveFile(run.actor.within, after, managedBy);
  noteChange(run, kind.name, kind.idOf(item), current ?? null, { ...after, managedBy });
}

/** Makes the objects of one kind what the file says. Gives those that the file manages and no longer declares. */
export async function reconcile(run: Run, kind: Kind, entries: Entry<Managed>[]): Promise<Managed[]> {
  if (entries.length === 0 && !run.prune) return [];
  const ids = entries.map(({ item }) => kind.idOf(item));
  const existing = new Map<string, Managed>();
  for await (const page of kind.list(run.actor, { ids, file: run.prune ? run.file : undefined }))
    for (const item of page) existing.set(kind.idOf(item), item);

  for (const { path, item } of entries) {
    const id = kind.idOf(item);
    const current = existing.get(id);
    const isDone = await run.problems.catching(path, () =>
      referringTo(run, kind.references?.(item) ?? [], () => bringAbout(run, kind, item, current)),
    );
    if (!isDone && !current) run.missing.add(`${kind.name} ${id}`);
    existing.delete(id);
    await afterObject(run);
    run.advance();
  }
  return kind.remove ? [...existing.values()].filter(({ managedBy }) => managedBy === run.file) : [];
}

export async function prune(run: Run, kind: Kind, dropped: Managed[]): Promise<void> {
  for (const current of dropped) {
    await run.problems.catching(`config.${kind.section}`, () =>
      remove(run, kind, current).catch((error: unknown) => {
        // The file no longer has a line for it, so the message must name it.
        if (isKeywardError(error)) error.message = `${kind.idOf(current)} cannot be pruned. ${error.message}`;
        throw error;
      }),
    );
    await afterObject(run);
  }
}
