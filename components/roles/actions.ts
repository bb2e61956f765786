'use server';

import type { ActionReply, ActionResult } from '@/components/data/action-result';
import { runAction } from '@/components/data/run-action';
import { MONGODB_ROLES } from '@/lib/contract/mongodb-roles';
import type { Role } from '@/lib/contract/roles';
import type { Body } from '@/lib/contract/routes';
import { transact } from '@/lib/core/audit/change';
import { createMissingRoles } from '@/lib/tenant/roles/create-missing';
import { createRole, deleteRole, updateRole } from '@/lib/tenant/roles/roles';

export async function createRoleAction(input: Body<'POST /roles'>): ActionReply<'POST /roles'> {
  return runAction((actor) => createRole(actor, input));
}

export async function createMongodbRolesAction(): Promise<ActionResult<Role[]>> {
  return runAction((actor) => createMissingRoles(actor, MONGODB_ROLES));
}

export async function updateRoleAction(
  slug: string,
  input: Body<'PATCH /roles/{slug}'>,
): ActionReply<'PATCH /roles/{slug}'> {
  return runAction((actor) => updateRole(actor, slug, input));
}

export async function deleteRoleAction(slug: string, dryRun = false): Promise<ActionResult<void>> {
  return runAction((actor) => transact(actor, { dryRun }, (inner) => deleteRole(inner, slug)));
}
