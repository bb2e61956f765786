import { store, type Reader, type Row } from '@/db';
import {
  ADMIN_ROLE,
  AUDITOR_ROLE,
  covers,
  OWNER_ROLE,
  projectsWith,
  type Grant,
  type Projects,
} from '@/lib/contract/grants';
import { policyOf, type Policy } from '@/lib/contract/policy';
import { forbidden, notFound } from '@/lib/platform/errors';
import { findRow } from '@/lib/platform/rows';
import { now } from '@/lib/platform/runtime';
import type { Actor } from './actor';
import { actorGrants } from './rights';

/** One caller's view of one organization at one moment. */
export interface Context {
  db: Reader;
  actor: Actor;
  org: Row<'organizations'>;
  policy: Policy;
  grants: Grant[];
  now: number;
}

export function findOrganization(db: Reader, id: string): Promise<Row<'organizations'> | undefined> {
  return findRow(db, 'organizations', { id });
}

export async function contextFor(
  db: Reader,
  actor: Actor,
  org: Row<'organizations'> | undefined,
): Promise<Context> {
  if (!org) throw notFound('Organization');
  return { db, actor, org, policy: policyOf(org), grants: await actorGrants(db, actor), now: now() };
}

/** Starts a read. Its counterpart for a write is `change`. */
export async function read(actor: Actor): Promise<Context> {
  if (actor.within) return actor.within;
  const db = store().reader;
  return contextFor(db, actor, await findOrganization(db, actor.orgId));
}

const withAuditor = ({ org }: Context, roles: string[]): string[] =>
  org.hasAuditorRole ? [...roles, AUDITOR_ROLE] : roles;

/** Where the caller reads all that an administrator can: as one, or as an auditor. */
export function overseenProjects(context: Context): Projects {
  return projectsWith(context.grants, withAuditor(context, [OWNER_ROLE, ADMIN_ROLE]));
}

export const oversees = (context: Context, scopeId: string): boolean =>
  covers(overseenProjects(context), scopeId);

export const overseesAny = (context: Context): boolean => overseenProjects(context).length > 0;

/** Whether the caller reads the members, the settings and the whole audit log. */
export function readsEverything(context: Context): boolean {
  return projectsWith(context.grants, withAuditor(context, [OWNER_ROLE])) === 'all';
}

/** Starts a read that is for an owner, or an auditor of the organization. */
export async function readEverything(actor: Actor): Promise<Context> {
  const context = await read(actor);
  if (!readsEverything(context))
    throw forbidden('Only an owner or an auditor of the organization may see this.');
  return context;
}
