export const OWNER_ROLE = 'org.owner';
export const ADMIN_ROLE = 'iam.admin';
export const AUDITOR_ROLE = 'iam.auditor';

export interface Grant {
  role: string;
  /** The project in which it holds, or null for the organization and so for every project. */
  projectId: string | null;
}

/** Someone may have thousands, and be asked about as many. */
const indexes = new WeakMap<readonly Grant[], Set<string>>();

/** `scopeId` is a project's id or the organization's, which no project shares. */
export function holds(grants: readonly Grant[], role: string, scopeId: string): boolean {
  const index =
    indexes.get(grants) ?? new Set(grants.map((grant) => `${grant.role} ${grant.projectId ?? ''}`));
  indexes.set(grants, index);
  return [role, OWNER_ROLE].some((held) => index.has(`${held} `) || index.has(`${held} ${scopeId}`));
}

export function administers(grants: readonly Grant[], scopeId: string): boolean {
  return holds(grants, ADMIN_ROLE, scopeId);
}

export function isOwner(grants: readonly Grant[]): boolean {
  return grants.some((grant) => grant.role === OWNER_ROLE && grant.projectId === null);
}

/** Everywhere, or the listed projects. */
export type Projects = 'all' | string[];

export function projectsWith(grants: readonly Grant[], roles: string[]): Projects {
  const scopes = grants.filter(({ role }) => roles.includes(role)).map(({ projectId }) => projectId);
  return scopes.includes(null) ? 'all' : [...new Set(scopes.filter((id) => id !== null))];
}

export function covers(projects: Projects, scopeId: string): boolean {
  return projects === 'all' || projects.includes(scopeId);
}

/** Where the holder is a tenant administrator. */
export function administeredProjects(grants: readonly Grant[]): Projects {
  return projectsWith(grants, [ADMIN_ROLE, OWNER_ROLE]);
}

export function isAdminSomewhere(grants: readonly Grant[]): boolean {
  return administeredProjects(grants).length > 0;
}
