import { isKeywardError, KeywardError } from '@/lib/platform/errors';
import { didYouMean } from '@/lib/platform/near-miss';
import { BUILT_IN_ROLES } from '@/lib/tenant/roles/roles';
import type { Reference } from './kind';
import type { Run } from './run';
import { TENANT_KINDS } from './tenant-kinds';

const listed = new WeakMap<Run, Map<string, Set<string>>>();

/** Read once, which is after every object of that kind has been made. */
async function knownIds(run: Run, name: Reference[1]): Promise<Set<string>> {
  const byKind = listed.get(run) ?? new Map<string, Set<string>>();
  listed.set(run, byKind);
  const known = byKind.get(name) ?? new Set(name === 'role' ? BUILT_IN_ROLES.map(({ slug }) => slug) : []);
  if (byKind.has(name)) return known;
  for (const kind of TENANT_KINDS.filter((each) => each.name === name))
    for await (const page of kind.list(run.actor)) for (const item of page) known.add(kind.idOf(item));
  byKind.set(name, known);
  return known;
}

/** A use case stops at the first name that it does not know. This names them all, each with what may have been meant. */
async function explain(run: Run, references: Reference[], error: KeywardError): Promise<KeywardError> {
  const details = [...error.details];
  for (const [field, name, ids] of references) {
    const known = await knownIds(run, name);
    const unknown = (ids ?? []).filter(
      (id): id is string => !!id && !known.has(id) && id !== run.actor.orgId,
    );
    if (unknown.length === 0) continue;
    const noun = name === 'api' ? 'API' : name;
    const message = unknown.slice(0, 5).map((id) => `No such ${noun}: ${id}.${didYouMean(id, known)}`);
    const at = details.findIndex((detail) => detail.field === field);
    details.splice(at < 0 ? details.length : at, 1, { field, message: message.join(' ') });
  }
  return new KeywardError(error.code, error.reason, error.message, details);
}

/** Does work that needs these objects, unless one of them has failed already. Tells whether it was done. */
export async function referringTo(
  run: Run,
  references: Reference[],
  work: () => Promise<void>,
): Promise<boolean> {
  if (references.some(([, name, ids]) => ids?.some((id) => run.missing.has(`${name} ${id ?? ''}`))))
    return false;
  try {
    await work();
    return true;
  } catch (error) {
    throw isKeywardError(error) && error.code === 'INVALID' ? await explain(run, references, error) : error;
  }
}
