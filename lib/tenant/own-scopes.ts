import { and, eq, type SQL } from 'drizzle-orm';
import { isAmong, t } from '@/db';
import type { Actor } from '@/lib/core/actor';
import { read, type Context } from '@/lib/core/context';
import { notFound } from '@/lib/platform/errors';
import { findRow } from '@/lib/platform/rows';
import { scanNumberedPage, type NumberedPage, type PageNumber } from '@/lib/platform/scan';

/** A project or an organization. */
export interface NamedScope {
  id: string;
  displayName: string;
}

/** A role at the organization holds in every project. */
function holdsAnyRole({ grants }: Context): SQL | undefined {
  const ids = grants.map(({ projectId }) => projectId);
  return ids.every((id) => id !== null) ? isAmong(t.projects.id, ids) : undefined;
}

/** The projects in which the caller holds any role. */
export async function listOwnProjects(actor: Actor, page: PageNumber): Promise<NumberedPage<NamedScope>> {
  const context = await read(actor);
  const { orgId, id, displayName } = t.projects;
  return scanNumberedPage(page, {
    db: context.db,
    ranges: [{ where: and(eq(orgId, actor.orgId), holdsAnyRole(context)), columns: [id] }],
    select: () => context.db.select({ id, displayName }).from(t.projects),
  });
}

export async function getOwnProject(actor: Actor, id: string): Promise<NamedScope> {
  const context = await read(actor);
  const project = await findRow(context.db, 'projects', { orgId: actor.orgId, id }, holdsAnyRole(context));
  if (!project) throw notFound('Project');
  return { id, displayName: project.displayName };
}

export async function getOwnOrganization(actor: Actor, id: string): Promise<NamedScope> {
  if (id !== actor.orgId) throw notFound('Organization');
  return { id, displayName: (await read(actor)).org.displayName };
}
