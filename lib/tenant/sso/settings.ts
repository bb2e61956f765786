import { and, eq, inArray, isNotNull, isNull, ne, sql, type SQL } from 'drizzle-orm';
import type { z } from 'zod';
import { t } from '@/db';
import { saveSsoSchema, type Sso, type SsoCheck, type SsoInput } from '@/lib/contract/sso';
import { timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { atomically, change, type ChangeContext } from '@/lib/core/audit/change';
import { aboutOrganization } from '@/lib/core/audit/refusal';
import { readEverything } from '@/lib/core/context';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { ssoRedirectUrl } from '@/lib/core/urls';
import { invalid, notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { seal, unseal } from '@/lib/platform/keyring/keyring';
import { UNLINKED } from '../members/records';
import { checkProvider, requireWorkingProvider, type CheckedSettings } from './check';
import { findConnection, secretContext, settingsOf, ssoClient } from './connection';

export async function getSso(actor: Actor): Promise<Sso> {
  const { db, org } = await readEverything(actor);
  const connection = await findConnection(db, org.id);
  const failure = connection?.lastFailure;
  return {
    redirectUrl: ssoRedirectUrl(org.id),
    connection: connection ? settingsOf(connection) : null,
    ...(failure && { lastFailure: { ...failure, at: timestamp(failure.at) } }),
  };
}

/** Settles the caller's right before anything is fetched: only an owner may make the server call out. */
async function askedSettings(
  actor: Actor,
  input: z.input<typeof saveSsoSchema>,
): Promise<{ settings: SsoInput; relinkMembers: boolean }> {
  const stored = await atomically(actor, ({ within }) => {
    requireOwnerInPerson(within, aboutOrganization('sso.update', within.org));
    return findConnection(within.db, actor.orgId);
  });
  const { clientSecret, relinkMembers, ...rest } = parseInput(saveSsoSchema, input);
  // Otherwise an owner could have the stored secret sent to a server of their own.
  const isSameClient = stored?.issuer === rest.issuer && stored.clientId === rest.clientId;
  if (!clientSecret && !isSameClient)
    throw invalid('clientSecret', 'Is required for a new issuer or client ID.');
  const emailClaim = rest.emailClaim ?? (stored?.issuer === rest.issuer ? stored.emailClaim : 'email');
  return {
    settings: {
      ...rest,
      emailClaim,
      clientSecret: clientSecret ?? (await ssoClient(actor.orgId)).clientSecret,
    },
    relinkMembers,
  };
}

export async function checkSso(
  actor: Actor,
  input: z.input<typeof saveSsoSchema>,
): Promise<{ checks: SsoCheck[] }> {
  const { checks } = await checkProvider(actor.orgId, (await askedSettings(actor, input)).settings);
  return { checks };
}

/** Removed members stay linked, which is what keeps them out. */
function isLinkedIn(orgId: string): SQL | undefined {
  return and(eq(t.members.orgId, orgId), isNotNull(t.members.subject), isNull(t.members.removedAt));
}

/**
 * Ends every sign-in but the caller's own, which is their way back if the new settings let nobody in, and every token
 * that a linked member got by impersonation.
 */
async function endSsoSignIns({ db, org, actor }: ChangeContext): Promise<void> {
  const others = db
    .select({ id: t.members.id })
    .from(t.members)
    .where(and(eq(t.members.orgId, org.id), ne(t.members.id, actor.principal.id)));
  await db.delete(t.signIns).where(and(eq(t.signIns.method, 'sso'), inArray(t.signIns.memberId, others)));
  await db
    .update(t.members)
    .set({ linkEpoch: sql`${t.members.linkEpoch} + 1` })
    .where(isLinkedIn(org.id));
}

async function unlinkMembers({ db, org }: ChangeContext): Promise<number> {
  return (await db.update(t.members).set(UNLINKED).where(isLinkedIn(org.id)).returning({ id: t.members.id }))
    .length;
}

/** Stores settings that the caller has checked against the provider. */
export function storeConnection(
  actor: Actor,
  { clientSecret, clientAuthMethod = null, ...settings }: CheckedSettings,
  relinkMembers = false,
): Promise<void> {
  return change(actor, async (context) => {
    const { db, org, now } = context;
    const stored = await findConnection(db, org.id);
    const attempt = { ...aboutOrganization('sso.update', org), before: stored && settingsOf(stored) };
    requireOwnerInPerson(context, attempt);
    const isNewSecret = !stored || unseal(secretContext(org.id), stored.sealedClientSecret) !== clientSecret;
    const row = {
      ...settings,
      orgId: org.id,
      sealedClientSecret: seal(secretContext(org.id), clientSecret),
      clientAuthMethod,
      lastFailure: null,
      updatedAt: now,
    };
    await db
      .insert(t.ssoConnections)
      .values(row)
      .onConflictDoUpdate({ target: t.ssoConnections.orgId, set: row });

    // Values of one claim must never be compared with those of another.
    const relinks = relinkMembers || (stored !== undefined && stored.subjectClaim !== settings.subjectClaim);
    if (relinks || stored?.issuer !== settings.issuer) await endSsoSignIns(context);
    const after = {
      ...settings,
      ...(isNewSecret && { clientSecret: 'new' }),
      ...(relinks && { unlinkedMembers: await unlinkMembers(context) }),
    };
    return { result: undefined, operation: { ...attempt, after } };
  });
}

export async function saveSso(actor: Actor, input: z.input<typeof saveSsoSchema>): Promise<Sso> {
  const { settings, relinkMembers } = await askedSettings(actor, input);
  await storeConnection(actor, await requireWorkingProvider(actor.orgId, settings), relinkMembers);
  const { clientSecret, ...connection } = settings;
  return { redirectUrl: ssoRedirectUrl(actor.orgId), connection };
}

/** Unlinks everyone too: the next connection may read their subjects from another claim. */
export function deleteSso(actor: Actor): Promise<void> {
  return change(actor, async (context) => {
    const { db, org } = context;
    const attempt = aboutOrganization('sso.delete', org);
    requireOwnerInPerson(context, attempt);
    const [stored] = await db.delete(t.ssoConnections).where(eq(t.ssoConnections.orgId, org.id)).returning();
    if (!stored) throw notFound('SSO connection');
    await endSsoSignIns(context);
    await unlinkMembers(context);
    return { result: undefined, operation: { ...attempt, before: settingsOf(stored) } };
  });
}
