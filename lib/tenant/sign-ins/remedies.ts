import type { ConnectionRow } from '@/db';
import { firstMismatch, type Claims } from '@/lib/contract/claims';
import { SIGN_IN_FAILURES, type SignInFailure } from '@/lib/contract/sign-ins';
import { deniesEmail } from '../sso/identity';

const TRUST = 'If people cannot choose their own address there, turn on “Trust the provider’s emails”.';

/** What an owner can do about a person who was refused. `who` is their email or subject. */
export function remedyFor(
  failure: SignInFailure,
  who: string,
  claims: Claims,
  connection: ConnectionRow,
): string {
  const { emailClaim, subjectClaim, requiredClaims } = connection;
  const sent = `It sent: ${Object.keys(claims)
    .slice(0, 30)
    .map((name) => name.slice(0, 50))
    .join(', ')}.`;
  switch (failure) {
    case 'EMAIL_MISSING':
      return `The provider sent no email address in the claim ${emailClaim} for ${who}. Have it send one, or set the email claim to another, such as upn or preferred_username. ${sent}`;
    case 'EMAIL_UNVERIFIED':
      if (deniesEmail(claims))
        return `The provider says that ${who} is not verified, which trusting its emails does not overrule. Mark the address as verified there. Authentik says so of everyone, until its email scope mapping returns email_verified as true.`;
      return emailClaim === 'email'
        ? `The provider sent no email_verified claim for ${who}. ${TRUST}`
        : `The provider does not vouch for ${who} in the claim ${emailClaim}. ${TRUST}`;
    case 'SUBJECT_MISSING':
      return `The provider sent no usable ${subjectClaim} claim. Have it send one, or change the subject claim. ${sent}`;
    case 'CLAIM_MISMATCH':
      return `The claim ${firstMismatch(claims, requiredClaims) ?? 'iss'} of ${who} is missing or is not as required.`;
    case 'NOT_A_MEMBER':
      return `No open invitation is for ${who}, and none of their groups has access. On the Members page, invite that address or give it to their member. If that member is linked to another identity, choose “Link again”.`;
    case 'ANOTHER_MEMBER':
      return `The provider signed you in as ${who}, who is not the member that you are here. Log out at the provider and try again, or change your email on the Members page.`;
    default:
      return `${who} was told: ${SIGN_IN_FAILURES[failure]}`;
  }
}
