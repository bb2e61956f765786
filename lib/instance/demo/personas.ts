import { systemActor, type Origin } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import { notFound } from '@/lib/platform/errors';
import { runtime } from '@/lib/platform/runtime';
import { findMemberByEmail } from '@/lib/tenant/members/records';
import { signInFailure } from '@/lib/tenant/sign-ins/failure';
import { openSignIn, type SignIn } from '@/lib/tenant/sign-ins/sign-ins';

export const DEMO_ORGANIZATION = { id: 'sample', displayName: 'Sample Company' };

export const PERSONAS = [
  {
    key: 'owner',
    name: 'Sample Owner',
    email: 'owner@example.com',
    title: 'Owner',
    description: 'Has every role, and runs the organization.',
  },
  {
    key: 'admin',
    name: 'Sample Project Admin',
    email: 'project-admin@example.com',
    title: 'Project admin',
    description: 'Manages Payments and Storefront, but has only some of their roles.',
  },
  {
    key: 'member',
    name: 'Sample Developer',
    email: 'developer@example.com',
    title: 'Non-admin',
    description: 'Administers nothing, and sees only what is shared with them.',
  },
  {
    key: 'auditor',
    name: 'Sample Auditor',
    email: 'auditor@example.com',
    title: 'Auditor',
    description: 'Reads everything in the organization, and changes nothing.',
  },
] as const;

export function personaOf(key: string): (typeof PERSONAS)[number] {
  const persona = PERSONAS.find((candidate) => candidate.key === key);
  if (!persona || !runtime().demo) throw notFound('Persona');
  return persona;
}

export async function signInAsPersona(
  key: string,
  origin: Origin,
  orgId = DEMO_ORGANIZATION.id,
): Promise<SignIn> {
  const persona = personaOf(key);
  return change(systemActor(orgId, origin), async (context) => {
    const member = await findMemberByEmail(context, persona.email);
    if (member?.removedAt !== null) throw signInFailure('MEMBER_REMOVED');
    return openSignIn(context, member, 'persona');
  });
}
