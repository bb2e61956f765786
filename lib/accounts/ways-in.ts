import { and, eq } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type AccountRow } from '@/db';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { holds } from '@/lib/contract/grants';
import { timestamp } from '@/lib/contract/time';
import { MAX_WAYS_IN, wayInIdsSchema, waysInQuerySchema, type WaysInList } from '@/lib/contract/ways-in';
import { abilitiesOn, findAccount, openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { atomically, type ActorWithin } from '@/lib/core/audit/change';
import { read, type Context } from '@/lib/core/context';
import { accountsLeadingTo, reachOf, shortfallOf, type Reach } from '@/lib/core/reach';
import { rightsOfAbsent } from '@/lib/core/rights';
import { invalid, notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { findRow } from '@/lib/platform/rows';
import { subjectNames } from '@/lib/tenant/roles/subject-names';
import { changeAccessBindings } from './access-bindings/change';
import { bindingsOn } from './access-bindings/read';
import { credentialLabel } from './credentials/present';
import { revokeCredential } from './credentials/revoke';
import { mayHaveLiveTokens } from './credentials/status';

/** As many as one scope can be given at once. */
const MAX_MISSING_ROLES = 100;

/** The account that a planned change gives more to, and the roles that it would gain. */
async function plannedGain(
  context: Context,
  account: AccountRow,
  query: z.input<typeof waysInQuerySchema>,
): Promise<{ gainer: string; scopeId: string; roles: Reach['roles'] }> {
  const { roles, projectId: scopeId = account.scopeId, tokenCreator } = parseInput(waysInQuerySchema, query);
  if (tokenCreator === undefined) {
    if (!roles) throw invalid('roles', 'Is required.');
    return { gainer: account.uid, scopeId, roles: roles.map((role) => ({ role, scopeId, isOwn: true })) };
  }
  if (roles) throw invalid('roles', 'Give it or tokenCreator, not both.');
  const { uid } = await openAccount(context, tokenCreator, 'name');
  return { gainer: uid, scopeId: account.scopeId, roles: (await reachOf(context, account)).roles };
}

async function waysInto(context: Context, account: AccountRow) {
  const credentials = await context.db
    .select()
    .from(t.credentials)
    .where(and(eq(t.credentials.accountUid, account.uid), mayHaveLiveTokens(context.now)))
    .orderBy(t.credentials.createdAt);
  const bindings = (await bindingsOn(context, account)).filter(({ roleId }) => roleId === TOKEN_CREATOR);
  const nameOf = await subjectNames(context, bindings);
  return [
    ...credentials.map((row) => ({ row, kind: 'credential' as const, name: credentialLabel(row) })),
    ...bindings.map((row) => ({ row, kind: 'tokenCreator' as const, name: nameOf(row) })),
  ];
}

/** The credentials and bindings through which a change would hand roles to someone who does not hold them. */
export async function listWaysIn(
  actor: Actor,
  reference: string,
  query: z.input<typeof waysInQuerySchema>,
): Promise<WaysInList> {
  const context = await read(actor);
  const { gainer, scopeId, roles } = await plannedGain(
    context,
    await openAccount(context, reference, 'edit'),
    query,
  );
  // Asked only of roles that the caller could give, so that this is no way to learn what other people hold.
  const gain = { roles: roles.filter((held) => holds(context.grants, held.role, held.scopeId)), access: [] };

  const lacking = new Map<string, string[]>();
  async function lackedBy(made: Parameters<typeof rightsOfAbsent>[1]): Promise<string[]> {
    const nobody = { who: actor, grants: [] };
    const lacks = await shortfallOf(context, (await rightsOfAbsent(context, made)) ?? nobody, gain, scopeId);
    return lacks ? [...lacks.roles, ...lacks.indirectRoles].slice(0, MAX_MISSING_ROLES) : [];
  }

  const list: WaysInList = { waysIn: [], unlistedCount: 0 };
  for (const uid of await accountsLeadingTo(context, [gainer])) {
    const account = await findAccount(context, uid);
    if (!account) continue;
    const abilities = await abilitiesOn(context, account);
    for (const { row, kind, name } of await waysInto(context, account)) {
      const missingRoles = lacking.get(row.createdById) ?? (await lackedBy(row));
      lacking.set(row.createdById, missingRoles);
      if (missingRoles.length === 0) continue;
      if (!abilities.has('read') || list.waysIn.length === MAX_WAYS_IN) {
        list.unlistedCount += 1;
        continue;
      }
      list.waysIn.push({
        kind,
        id: row.id,
        name,
        serviceAccountId: account.id,
        canRevoke: abilities.has(kind === 'credential' ? 'edit' : 'share'),
        createdByName: row.createdByName,
        createdAt: timestamp(row.createdAt),
        missingRoles,
      });
    }
  }
  return list;
}

/** On whichever account it is. The use case that it calls judges the caller's right to that account. */
async function closeWayIn(actor: ActorWithin, id: string): Promise<void> {
  const { db } = actor.within;
  const credential = await findRow(db, 'credentials', { id });
  if (credential) return revokeCredential(actor, credential.accountUid, id);
  const binding = await findRow(db, 'accessBindings', { id });
  if (!binding || binding.roleId === 'sponsor') throw notFound('Service account');
  const { roleId, subjectType: type, subjectId, issuer } = binding;
  const accessBinding = { roleId, subject: { type, id: subjectId, issuer: issuer || undefined } };
  await changeAccessBindings(actor, binding.accountUid, { deltas: [{ action: 'REMOVE', accessBinding }] });
}

/** Makes a change and closes these ways in with it, so that none ever works with the roles that it adds. */
export function closingWaysIn<Result>(
  actor: Actor,
  wayInIds: string[],
  work: (inner: Actor) => Promise<Result>,
): Promise<Result> {
  return atomically(actor, async (inner) => {
    const { revoking } = parseInput(wayInIdsSchema, { revoking: wayInIds });
    const result = await work(inner);
    for (const id of revoking) await closeWayIn(inner, id);
    return result;
  });
}
