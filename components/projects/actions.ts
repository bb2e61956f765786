'use server';

import type { ActionReply, ActionResult } from '@/components/data/action-result';
import { runAction } from '@/components/data/run-action';
import { deleteProject } from '@/lib/accounts/delete-project';
import { removeProjectRoles } from '@/lib/accounts/project-roles';
import type { Body } from '@/lib/contract/routes';
import { transact } from '@/lib/core/audit/change';
import { createProject, updateProject } from '@/lib/tenant/projects';

export async function createProjectAction(input: Body<'POST /projects'>): ActionReply<'POST /projects'> {
  return runAction((actor) => createProject(actor, input));
}

export async function updateProjectAction(
  id: string,
  input: Body<'PATCH /projects/{id}'>,
): ActionReply<'PATCH /projects/{id}'> {
  return runAction((actor) => updateProject(actor, id, input));
}

export async function deleteProjectAction(id: string, dryRun = false): Promise<ActionResult<void>> {
  return runAction((actor) => transact(actor, { dryRun }, (inner) => deleteProject(inner, id)));
}

export async function removeProjectRolesAction(uid: string, projectId: string): Promise<ActionResult<void>> {
  return runAction((actor) => removeProjectRoles(actor, uid, projectId));
}
