import { and, eq, isNull } from 'drizzle-orm';
import { store, t } from '@/db';
import { logFailure } from '@/lib/platform/log';
import { now, perRuntime } from '@/lib/platform/runtime';

const noted = perRuntime('first-calls', () => new Set<string>());

/** For a new organization's checklist. A process tries once for each organization, and the caller does not wait. */
export function noteCall(orgId: string): void {
  if (noted().has(orgId)) return;
  noted().add(orgId);
  const { id, firstCallAt } = t.organizations;
  const first = { firstCallAt: now() };
  store()
    .transaction(
      async (tx) =>
        tx
          .update(t.organizations)
          .set(first)
          .where(and(eq(id, orgId), isNull(firstCallAt))),
      orgId,
    )
    .catch(logFailure);
}
