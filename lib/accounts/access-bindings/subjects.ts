import type { ShareRow } from '@/db';
import { READING_ROLES, type GivenBinding } from '@/lib/contract/access-bindings';
import { ALL_AUTHENTICATED } from '@/lib/contract/constants';
import { abilitiesOn, findAccount } from '@/lib/core/account-access';
import type { Context } from '@/lib/core/context';
import { invalid } from '@/lib/platform/errors';
import { findMember } from '@/lib/tenant/members/records';
import { requireGroupIssuer } from '@/lib/tenant/sso/connection';

/** All that tells one binding on an account from another. */
export type BindingKey = Pick<ShareRow, 'roleId' | 'subjectType' | 'subjectId' | 'issuer'>;

export const keyOfBinding = ({ roleId, subjectType, subjectId, issuer }: BindingKey): string =>
  JSON.stringify([roleId, subjectType, subjectId, issuer]);

/** Gives the subject its lasting id where it was named another way, and otherwise takes it as it is. */
export async function identify(
  context: Context,
  { roleId, subject: { type, id, issuer } }: GivenBinding,
  provider: string | undefined,
): Promise<BindingKey> {
  const member = type === 'member' && id.includes('@') ? await findMember(context, id) : undefined;
  return {
    roleId,
    subjectType: type,
    subjectId: member?.id ?? (type === 'serviceAccount' ? id.toLowerCase() : id),
    issuer: type === 'group' ? (issuer ?? provider ?? '') : '',
  };
}

function requireSystemSubject({ subjectId, roleId }: BindingKey, field: string): void {
  if (subjectId === 'allUsers') {
    throw invalid(
      `${field}.subject.id`,
      'allUsers is refused: it would show the account to anyone on the internet.',
    );
  }
  if (subjectId !== ALL_AUTHENTICATED) throw invalid(`${field}.subject.id`, `Must be ${ALL_AUTHENTICATED}.`);
  if (!READING_ROLES.some((role) => role === roleId)) {
    throw invalid(
      `${field}.roleId`,
      `${ALL_AUTHENTICATED} may only read: give it ${READING_ROLES.join(' or ')}.`,
    );
  }
}

/** For a binding that is being added. One that is kept or removed may name whatever it names. */
export async function requireSubject(context: Context, binding: BindingKey, field: string): Promise<void> {
  const { subjectType, subjectId, issuer } = binding;
  if (subjectType === 'system') requireSystemSubject(binding, field);
  else if (subjectType === 'group') await requireGroupIssuer(context, issuer, `${field}.subject`);
  else if (subjectType === 'member') {
    if (!(await findMember(context, subjectId))) throw invalid(`${field}.subject.id`, 'No such member.');
  } else {
    // Rule 1: an account that the caller may not see reads as one that is not there.
    const account = await findAccount(context, subjectId);
    if (account?.uid !== subjectId || (await abilitiesOn(context, account)).size === 0) {
      throw invalid(`${field}.subject.id`, 'No such service account.');
    }
  }
}
