import { and, eq, ne } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type MemberRow } from '@/db';
import type { Action } from '@/lib/contract/actions';
import { inviteMemberSchema, updateMemberSchema, type Member } from '@/lib/contract/members';
import type { Actor } from '@/lib/core/actor';
import { change, type ChangeContext } from '@/lib/core/audit/change';
import { requireOwnerInPerson } from '@/lib/core/escalation';
import { namesSubject } from '@/lib/core/subjects';
import { fieldError, notFound, type KeywardError } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { setRolesAt } from '../roles/bindings';
import { requireScope } from '../roles/holders';
import { presentMember } from './list';
import { aboutMember, enrolMember, findMember, foldEmail, freeEmail, saveMember, UNLINKED } from './records';

/** Rights first, so that the answer does not tell anyone else who is a member. */
async function openMember(context: ChangeContext, reference: string, action: Action): Promise<MemberRow> {
  const member = await findMember(context, reference);
  requireOwnerInPerson(context, aboutMember(action, member ?? { id: '', name: 'an unknown member' }));
  if (!member) throw notFound('Member');
  return member;
}

const emailTaken = (email: string): KeywardError =>
  fieldError('CONFLICT', 'ALREADY_EXISTS', 'email', `${email} is already a member.`);

/** The person signs in by SSO, and their verified email finds the invitation. */
export async function inviteMember(actor: Actor, input: z.input<typeof inviteMemberSchema>): Promise<Member> {
  const { email, name = email, roles, scopeId = actor.orgId } = parseInput(inviteMemberSchema, input);
  const after = { email, scopeId, roles };
  return change(actor, async (context) => {
    requireOwnerInPerson(context, { ...aboutMember('member.invite', { id: '', name: email }), after });
    if (await findMember(context, email)) throw emailTaken(email);
    await requireScope(context, scopeId);
    const member = await enrolMember(context, email, name);
    const attempt = { ...aboutMember('member.invite', member), after };
    await setRolesAt(context, { subjectType: 'member', subjectId: member.id, scopeId }, roles, attempt);
    return { result: await presentMember(context, member), operation: attempt };
  });
}

export function updateMember(
  actor: Actor,
  reference: string,
  input: z.input<typeof updateMemberSchema>,
): Promise<Member> {
  return change(actor, async (context) => {
    const member = await openMember(context, reference, 'member.update');
    const { email, name = member.name === member.email && email ? email : member.name } = parseInput(
      updateMemberSchema,
      input,
    );
    const holder = email && (await freeEmail(context, email));
    if (holder && holder.id !== member.id) throw emailTaken(email);
    const saved = await saveMember(context, member, {
      name,
      ...(email && { email, trustedEmail: foldEmail(email) }),
    });
    const [before, after] = [member, saved].map((row) => ({ name: row.name, email: row.email }));
    return {
      result: await presentMember(context, saved),
      operation: { ...aboutMember('member.update', saved), before, after },
    };
  });
}

/** Lets the next sign-in with the member's verified email become them, with all their roles. */
export function unlinkMember(actor: Actor, reference: string): Promise<Member> {
  return change(actor, async (context) => {
    const member = await openMember(context, reference, 'member.unlink');
    if (member.trustedEmail === null) {
      const message =
        'The provider never verified their email, so nothing could link them again. Set it first.';
      throw fieldError('CONFLICT', 'EMAIL_UNVERIFIED', 'email', message);
    }
    const saved = await saveMember(context, member, { ...UNLINKED, linkEpoch: member.linkEpoch + 1 });
    await context.db
      .delete(t.signIns)
      .where(and(eq(t.signIns.memberId, member.id), eq(t.signIns.method, 'sso')));
    const before = { issuer: member.issuer, subject: member.subject };
    return {
      result: await presentMember(context, saved),
      operation: { ...aboutMember('member.unlink', member), before },
    };
  });
}

/** Ends their sign-ins and every right. The accounts and credentials that they made go on working. */
export function removeMember(actor: Actor, reference: string): Promise<void> {
  return change(actor, async (context) => {
    const { db, org, now } = context;
    const member = await openMember(context, reference, 'member.remove');
    const { email, grants } = await presentMember(context, member);
    const roles = grants.map(({ role, projectId }) => (projectId ? `${role} in ${projectId}` : role));
    const attempt = { ...aboutMember('member.remove', member), before: { email, roles } };
    await setRolesAt(context, { subjectType: 'member', subjectId: member.id, scopeId: org.id }, [], attempt);
    await db.delete(t.roleBindings).where(namesSubject(t.roleBindings, org.id, 'member', member.id));
    // What they sponsored stays marked, so that it can be handed over.
    await db
      .delete(t.accessBindings)
      .where(
        and(
          namesSubject(t.accessBindings, org.id, 'member', member.id),
          ne(t.accessBindings.roleId, 'sponsor'),
        ),
      );
    for (const table of [t.signIns, t.loginLinks])
      await db.delete(table).where(eq(table.memberId, member.id));
    await saveMember(context, member, { removedAt: now });
    return { result: undefined, operation: attempt };
  });
}
