import type { z } from 'zod';
import type { Row } from '@/db';
import { isAdminSomewhere, isOwner } from '@/lib/contract/grants';
import { updateCallerSchema, type Caller } from '@/lib/contract/members';
import { timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { overseenProjects, read, readsEverything, type Context } from '@/lib/core/context';
import { change } from '@/lib/core/audit/change';
import { issuerOf, tokenEndpoint } from '@/lib/core/urls';
import { forbidden } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { findRow } from '@/lib/platform/rows';
import { runtime } from '@/lib/platform/runtime';
import { currentIssuer } from '../sso/connection';
import { aboutMember, directOwners, findMember, hasVerifiedEmail, saveMember } from './records';

export async function describeCaller(actor: Actor): Promise<Caller> {
  const context = await read(actor);
  const { db, org, grants, policy } = context;
  const member = await findRow(db, 'members', { id: actor.principal.id });
  const sandbox = await sandboxOf(context);
  const provider = await currentIssuer(context);
  return {
    principal: actor.principal,
    email: member?.email ?? null,
    organization: {
      id: org.id,
      displayName: org.displayName,
      issuer: issuerOf(org.id),
      tokenEndpoint: tokenEndpoint(),
    },
    grants,
    isOwner: isOwner(grants),
    isAdmin: isAdminSomewhere(grants),
    overseenProjects: overseenProjects(context),
    readsEverything: readsEverything(context),
    wantsDigest: member?.wantsDigest ?? false,
    sendsMail: sendsMail(context),
    groups: actor.groups?.names ?? [],
    groupsOverage: actor.groups?.overage ?? false,
    hasSso: provider !== undefined,
    needsSsoLink: member !== undefined && provider !== undefined && provider !== member.issuer,
    owners: (member ? await directOwners(context, 5) : []).map((owner) => ({
      name: owner.name,
      email: owner.email,
      emailVerified: hasVerifiedEmail(owner),
    })),
    policy,
    policyManagedBy: org.policyManagedBy,
    demo: runtime().demo,
    sandbox: sandbox && {
      expiresAt: timestamp(sandbox.expiresAt),
      changesLeft: Math.max(0, sandbox.maxChainLength - org.chainLength),
    },
  };
}

/** Whether the operator has set mail up, and the organization has not turned it off. */
export function sendsMail({ policy }: Pick<Context, 'policy'>): boolean {
  return runtime().settings.mail !== undefined && !runtime().isPublicDemo && policy.sendMail;
}

export async function updateCaller(actor: Actor, input: z.input<typeof updateCallerSchema>): Promise<Caller> {
  const { wantsDigest } = parseInput(updateCallerSchema, input);
  await change(actor, async (context) => {
    const member = await findMember(context, actor.principal.id);
    if (!member) throw forbidden('Only a member gets mail.');
    await saveMember(context, member, { wantsDigest });
    const sides = { before: { wantsDigest: member.wantsDigest }, after: { wantsDigest } };
    return { result: undefined, operation: { ...aboutMember('member.update', member), ...sides } };
  });
  return describeCaller(actor);
}

export async function sandboxOf({ db, org }: Context): Promise<Row<'sandboxes'> | undefined> {
  return runtime().isPublicDemo ? findRow(db, 'sandboxes', { orgId: org.id }) : undefined;
}
