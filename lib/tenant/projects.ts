import { and, eq, inArray, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type Row } from '@/db';
import type { Action } from '@/lib/contract/actions';
import {
  createProjectSchema,
  listProjectsSchema,
  updateProjectSchema,
  type Project,
} from '@/lib/contract/projects';
import type { Page } from '@/lib/contract/routes/route';
import { timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import { overseenProjects, read, type Context } from '@/lib/core/context';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import type { Tenant } from '@/lib/core/rights';
import { fieldError, invalid, notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { fetchPage } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import { matchesSearch, searchTextOf } from '@/lib/platform/search';

export function presentProject({ id, displayName, managedBy, createdAt }: Row<'projects'>): Project {
  return { id, displayName, managedBy, createdAt: timestamp(createdAt), selfLink: `/v1/iam/projects/${id}` };
}

export function aboutProject(
  action: Action,
  { id, displayName }: Pick<Project, 'id' | 'displayName'>,
): Attempt {
  return { action, target: { type: 'project', id, name: displayName }, scopeId: id };
}

export const isProject = (orgId: string, id: string): SQL | undefined =>
  and(eq(t.projects.orgId, orgId), eq(t.projects.id, id));

/** The organization's administrators see every project, and anyone else those where they are given a role. */
function visible(context: Context): SQL | undefined {
  if (overseenProjects(context) === 'all') return undefined;
  return inArray(t.projects.id, [...new Set(context.grants.flatMap(({ projectId }) => projectId ?? []))]);
}

/** With no regard to the caller's rights. */
export function findProject({ db, org }: Tenant, id: string): Promise<Row<'projects'> | undefined> {
  return findRow(db, 'projects', { orgId: org.id, id });
}

export async function openProject(context: Context, id: string): Promise<Row<'projects'>> {
  const project = await findRow(context.db, 'projects', { orgId: context.org.id, id }, visible(context));
  if (!project) throw notFound('Project');
  return project;
}

/** Gives the display name of the organization, or of any of these projects. */
export async function scopeNames(
  { db, org }: Context,
  scopeIds: string[],
): Promise<(scopeId: string) => string> {
  const projects = await db
    .select()
    .from(t.projects)
    .where(and(eq(t.projects.orgId, org.id), inArray(t.projects.id, [...new Set(scopeIds)])));
  const names = new Map([org, ...projects].map(({ id, displayName }) => [id, displayName]));
  return (scopeId) => names.get(scopeId) ?? scopeId;
}

export async function listProjects(
  actor: Actor,
  query: z.input<typeof listProjectsSchema> = {},
): Promise<Page<'projects', Project>> {
  const { q, ...page } = parseInput(listProjectsSchema, query);
  const context = await read(actor);
  const matching = and(
    eq(t.projects.orgId, actor.orgId),
    visible(context),
    matchesSearch(t.projects.searchText, q),
  );
  const { rows, ...next } = await fetchPage(page, {
    identity: ['projects', actor.orgId, q],
    columns: [t.projects.id],
    query: context.db.select().from(t.projects),
    where: matching,
  });
  return { projects: rows.map(presentProject), ...next };
}

export async function getProject(actor: Actor, id: string): Promise<Project> {
  return presentProject(await openProject(await read(actor), id));
}

export async function createProject(
  actor: Actor,
  input: z.input<typeof createProjectSchema>,
): Promise<Project> {
  const { id, displayName = id } = parseInput(createProjectSchema, input);
  const attempt = { ...aboutProject('project.create', { id, displayName }), after: { id, displayName } };
  return change(actor, async (context) => {
    requireOwnerInPerson(context, attempt);
    if (id === actor.orgId) throw invalid('id', "Must not be the organization's id.");
    if (await findProject(context, id)) {
      throw fieldError('CONFLICT', 'ALREADY_EXISTS', 'id', `The project ${id} already exists.`);
    }
    const row = {
      orgId: actor.orgId,
      id,
      displayName,
      searchText: searchTextOf(id, displayName),
      managedBy: null,
      createdAt: context.now,
    };
    await context.db.insert(t.projects).values(row);
    return { result: presentProject(row), operation: attempt };
  });
}

export function updateProject(
  actor: Actor,
  id: string,
  input: z.input<typeof updateProjectSchema>,
): Promise<Project> {
  return change(actor, async (context) => {
    const before = await openProject(context, id);
    requireOwnerInPerson(context, aboutProject('project.update', before));
    const { displayName = before.displayName } = parseInput(updateProjectSchema, input);
    const changes = { displayName, searchText: searchTextOf(id, displayName) };
    await context.db.update(t.projects).set(changes).where(isProject(actor.orgId, id));
    const result = presentProject({ ...before, ...changes });
    return {
      result,
      operation: { ...aboutProject('project.update', result), before: presentProject(before), after: result },
    };
  });
}
