import type { Row } from '@/db';
import { isAdminSomewhere, isOwner } from '@/lib/contract/grants';
import type { Caller } from '@/lib/contract/members';
import { timestamp } from '@/lib/contract/time';
import type { Actor } from '@/lib/core/actor';
import { read, type Context } from '@/lib/core/context';
import { issuerOf, tokenEndpoint } from '@/lib/core/urls';
import { findRow } from '@/lib/platform/rows';
import { runtime } from '@/lib/platform/runtime';
import { currentIssuer } from '../sso/connection';
import { directOwners, hasVerifiedEmail } from './records';

export async function describeCaller(actor: Actor): Promise<Caller> {
  const context = await read(actor);
  const { db, org, grants, policy } = context;
  const member = await findRow(db, 'members', { id: actor.principal.id });
  const sandbox = await sandboxOf(context);
  const provider = member && (await currentIssuer(context));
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
    groups: actor.groups?.names ?? [],
    groupsOverage: actor.groups?.overage ?? false,
    needsSsoLink: provider !== undefined && provider !== member?.issuer,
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

export async function sandboxOf({ db, org }: Context): Promise<Row<'sandboxes'> | undefined> {
  return runtime().isPublicDemo ? findRow(db, 'sandboxes', { orgId: org.id }) : undefined;
}
