import { t, type Store, type Transaction } from '@/db';
import { systemActor, type Origin } from '@/lib/core/actor';
import { appendOperation, chainState } from '@/lib/core/audit/chain';
import { lockFor, type ActorWithin } from '@/lib/core/audit/change';
import { aboutOrganization } from '@/lib/core/audit/refusal';
import { fieldError, invalid, type KeywardError } from '@/lib/platform/errors';
import { newId } from '@/lib/platform/identifiers';
import { now } from '@/lib/platform/runtime';
import { BUILT_IN_ROLES, roleRow } from './roles/roles';
import { generateSigningKey } from './signing-keys/generate';

/** Makes an organization with its built-in roles and first key, and returns an actor to go on filling it. */
export async function createOrganization(
  tx: Transaction,
  { id, displayName }: { id: string; displayName: string },
  origin: Origin,
  createdAt = now(),
): Promise<ActorWithin> {
  const row = {
    id,
    displayName,
    policy: {},
    hasAuditorRole: true,
    keysVersion: newId(),
    ...chainState(id, 0, ''),
    createdAt,
  };
  const made = await tx.insert(t.organizations).values(row).onConflictDoNothing().returning();
  if (made.length === 0)
    throw fieldError('CONFLICT', 'ALREADY_EXISTS', 'org', `The organization ${id} already exists.`);
  await tx.insert(t.roles).values(BUILT_IN_ROLES.map((role) => roleRow(id, role, createdAt)));
  await tx.insert(t.signingKeys).values(await generateSigningKey(id, 'ES256', createdAt));
  // A set-up link is for an empty installation, which this no longer is.
  await tx.delete(t.setupLinks);

  const actor = await lockFor(tx, systemActor(id, origin), createdAt);
  const creation = { ...aboutOrganization('organization.create', row), after: { id, displayName } };
  await appendOperation(actor.within, creation, 'done');
  return actor;
}

export async function hasOrganization(
  db: Store['reader'],
  { organizations }: Store['tables'],
): Promise<boolean> {
  return (await db.select({ id: organizations.id }).from(organizations).limit(1)).length > 0;
}

/** For a command that was run without the server's settings, and so found an empty database. */
export function nothingThere(): KeywardError {
  const message = 'The database has no organization. Give the settings of the server.';
  return invalid('KEYWARD_DATA_DIR or DATABASE_URL', message);
}
