import { and, eq, inArray, isNull } from 'drizzle-orm';
import { t } from '@/db';
import { pageQuerySchema, type PageQuery } from '@/lib/contract/fields';
import type { ProjectGuest } from '@/lib/contract/projects';
import type { Page } from '@/lib/contract/routes/route';
import type { Actor } from '@/lib/core/actor';
import { oversees, read } from '@/lib/core/context';
import { roleBindingsOf } from '@/lib/core/rights';
import { forbidden } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { fetchPage } from '@/lib/platform/paging';
import { openProject } from '@/lib/tenant/projects';

/** The organization accounts that have been given roles in one project. */
export async function listProjectGuests(
  actor: Actor,
  projectId: string,
  query: PageQuery = {},
): Promise<Page<'serviceAccounts', ProjectGuest>> {
  const context = await read(actor);
  const { db, org } = context;
  await openProject(context, projectId);
  if (!oversees(context, projectId)) throw forbidden("Only the project's administrators may see this.");

  const bound = t.roleBindings;
  const inProject = and(
    eq(bound.orgId, org.id),
    eq(bound.scopeId, projectId),
    eq(bound.subjectType, 'serviceAccount'),
  );
  const { uid, id, displayName, clientId } = t.accounts;
  const isGuest = and(
    inArray(uid, db.select({ uid: bound.subjectId }).from(bound).where(inProject)),
    eq(t.accounts.scopeId, org.id),
    isNull(t.accounts.deletedAt),
  );
  const { rows, ...next } = await fetchPage(parseInput(pageQuerySchema, query), {
    identity: ['guests', org.id, projectId],
    columns: [id],
    query: db.select({ uid, id, displayName, clientId }).from(t.accounts),
    where: isGuest,
  });
  const uids = rows.map((guest) => guest.uid);
  const rolesOf = await roleBindingsOf(context, 'serviceAccount', uids, [projectId]);
  return {
    serviceAccounts: rows.map((guest) => ({ ...guest, roles: rolesOf(guest.uid).map(({ role }) => role) })),
    ...next,
  };
}
