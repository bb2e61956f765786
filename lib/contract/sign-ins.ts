/** Why a sign-in can fail, by the `reason` of the error. A page shows these and never text from a URL. */
export const SIGN_IN_FAILURES = {
  SSO_NOT_CONNECTED: 'There is no organization with that id and single sign-on.',
  SUBJECT_MISSING: 'The identity provider did not send the claim that identifies you. Tell an owner.',
  CLAIM_MISMATCH: 'That account is not from the directory that this organization accepts.',
  NOT_A_MEMBER: 'You are not a member of this organization. Ask an owner for an invitation.',
  EMAIL_MISSING:
    'The identity provider sent no email for you, so no invitation can be linked to you. An owner can have it send one, or choose another claim as the email.',
  EMAIL_UNVERIFIED:
    'The identity provider did not say that your email is verified, so no invitation can be linked to you. Verify it there if you can. Otherwise an owner must have the provider send email_verified as true or, if it sends no such claim, trust its emails.',
  USERINFO_FAILED:
    'The identity provider did not give the details of your account. Try again. If it keeps failing, tell an owner.',
  ANOTHER_MEMBER: 'You are logged in at the identity provider as someone else.',
  ATTEMPT_EXPIRED: 'That sign-in took too long, or began in another browser. Try again.',
  TOO_MANY_ATTEMPTS: 'Too many sign-ins from your address have failed. Try again in a minute.',
  GROUPS_OVERAGE:
    'You are in more groups than the identity provider will list, so you cannot sign in through a group. Ask an owner for an invitation, or to have the provider send only the groups assigned to Keyward.',
  MEMBER_REMOVED: 'You were removed from this organization. An owner can invite you again.',
  LINK_INVALID: 'This link has expired or was already used.',
} as const;

export type SignInFailure = keyof typeof SIGN_IN_FAILURES;
