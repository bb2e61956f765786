import type { Actor } from '@/lib/core/actor';
import type { NumberedPage, PageNumber } from '@/lib/platform/scan';
import { getOwnOrganization, getOwnProject, listOwnProjects, type NamedScope } from '@/lib/tenant/own-scopes';
import type { Call } from './route';

const present = ({ orgId }: Actor, { id, displayName }: NamedScope): object => ({
  id,
  name: displayName,
  orgId,
});

export async function listGroups({ actor }: Call, page: PageNumber): Promise<NumberedPage<object>> {
  const { results, totalCount } = await listOwnProjects(actor, page);
  return { results: results.map((project) => present(actor, project)), totalCount };
}

export async function getGroup({ actor, place }: Call): Promise<object> {
  return present(actor, await getOwnProject(actor, place.scopeId));
}

export async function listOrgs({ actor }: Call, { pageNum }: PageNumber): Promise<NumberedPage<object>> {
  const own = present(actor, await getOwnOrganization(actor, actor.orgId));
  return { results: pageNum === 1 ? [own] : [], totalCount: 1 };
}

export async function getOrg({ actor, place }: Call): Promise<object> {
  return present(actor, await getOwnOrganization(actor, place.scopeId));
}
