/** The verb when it was done, and when it was only tried; then the rest of the sentence. */
export type Phrase = [done: string, tried: string, rest: string];

/** Whose findings must be worked out again. */
export type Invalidation =
  /** The target's own. */
  | 'account'
  /** The target's roles changed: those of what it made, and of the accounts that lead to it. */
  | 'rights'
  /** Access bindings came or went. */
  | 'bindings'
  /** The target's own, at once: its row may be gone before the queue gets to it. */
  | 'deletion'
  /** Those of the accounts that the target sponsors. */
  | 'sponsored'
  | 'everything';

interface ActionKind {
  /** A phrase with `{target}`, `{credential}` and `{emergency}` to fill in, or how to word its before and after. */
  words: Phrase | 'edit' | 'editInScope' | 'sharing';
  invalidates: Invalidation[];
  /** Of its webhook event: `changes` when left out. Null for none. */
  topic?: 'sign-ins' | null;
  /** Whoever made it can read it back, even if it ended their access to its target. */
  mayEndAccess?: true;
}

const CREATED: Phrase = ['created', 'create', '{target}'];
const DELETED: Phrase = ['deleted', 'delete', '{target}'];

/** Every kind of operation, and all that follows from its kind. */
const KINDS = {
  'organization.create': { words: CREATED, invalidates: [] },
  'account.create': { words: CREATED, invalidates: ['account'] },
  'account.update': { words: 'edit', invalidates: ['account', 'rights'] },
  'account.disable': { words: ['disabled', 'disable', '{target}'], invalidates: ['account', 'rights'] },
  'account.enable': { words: ['enabled', 'enable', '{target}'], invalidates: ['account', 'rights'] },
  'account.delete': { words: DELETED, invalidates: ['deletion', 'rights', 'bindings'], mayEndAccess: true },
  'account.restore': { words: ['restored', 'restore', '{target}'], invalidates: ['account', 'rights'] },
  'account.purge': { words: ['purged', 'purge', '{target}'], invalidates: [] },
  'account.project-roles.set': { words: 'editInScope', invalidates: ['account', 'rights'] },
  'account.access-bindings.set': {
    words: 'sharing',
    invalidates: ['account', 'bindings'],
    mayEndAccess: true,
  },
  'account.access-bindings.update': {
    words: 'sharing',
    invalidates: ['account', 'bindings'],
    mayEndAccess: true,
  },
  'account.review': { words: ['reviewed', 'review', '{target}'], invalidates: ['account'] },
  'account.impersonate': { words: ['got', 'get', 'a token as {target}'], invalidates: [] },
  'credential.issue': { words: ['issued', 'issue', '{credential} for {target}'], invalidates: ['account'] },
  'credential.rotate': { words: ['rotated', 'rotate', '{credential} of {target}'], invalidates: ['account'] },
  'credential.rename': { words: ['renamed', 'rename', '{credential} of {target}'], invalidates: ['account'] },
  'credential.revoke': { words: ['revoked', 'revoke', '{credential} of {target}'], invalidates: ['account'] },
  'token.revoke': { words: ['revoked', 'revoke', 'a token of {target}'], invalidates: [] },
  'project.create': { words: CREATED, invalidates: [] },
  'project.update': { words: 'edit', invalidates: [] },
  'project.delete': { words: DELETED, invalidates: [] },
  'role.create': { words: CREATED, invalidates: [] },
  'role.update': { words: 'edit', invalidates: [] },
  'role.delete': { words: DELETED, invalidates: [] },
  'member.invite': { words: ['invited', 'invite', '{target}'], invalidates: [] },
  'member.update': { words: 'edit', invalidates: [] },
  'member.roles.set': { words: 'editInScope', invalidates: ['rights'] },
  'member.unlink': { words: ['unlinked', 'unlink', '{target}'], invalidates: ['rights'] },
  'member.remove': {
    words: ['removed', 'remove', '{target}'],
    invalidates: ['rights', 'bindings', 'sponsored'],
  },
  'member.sign-in': { words: ['signed in', 'sign in', ''], invalidates: [], topic: 'sign-ins' },
  'member.sign-out': { words: ['signed out', 'sign out', ''], invalidates: [], topic: 'sign-ins' },
  'member.login-link': { words: ['made', 'make', 'a sign-in link for {target}'], invalidates: ['rights'] },
  'group.roles.set': { words: 'editInScope', invalidates: ['everything'] },
  'sso.update': { words: ['changed', 'change', 'the SSO connection'], invalidates: ['everything'] },
  'sso.delete': { words: ['removed', 'remove', 'the SSO connection'], invalidates: ['everything'] },
  'policy.update': { words: ['changed', 'change', 'the policy'], invalidates: ['everything'] },
  'signing-key.rotate': { words: ['rotated', 'rotate', 'the signing key{emergency}'], invalidates: [] },
  'master-secret.rotate': {
    words: ['rotated', 'rotate', "the installation's master secret"],
    invalidates: [],
  },
  'finding.snooze': { words: ['snoozed', 'snooze', 'a finding on {target}'], invalidates: ['account'] },
  'finding.unsnooze': {
    words: ['ended', 'end', 'the snooze of a finding on {target}'],
    invalidates: ['account'],
  },
  'webhook.create': { words: CREATED, invalidates: [] },
  'webhook.update': { words: 'edit', invalidates: [] },
  'webhook.secret.rotate': { words: ['rotated', 'rotate', 'the secret of {target}'], invalidates: [] },
  // It changes nothing, and sends an event of its own.
  'webhook.test': { words: ['tested', 'test', '{target}'], invalidates: [], topic: null },
  'webhook.delete': { words: DELETED, invalidates: [] },
  'api.create': { words: ['registered', 'register', '{target}'], invalidates: ['everything'] },
  'api.update': { words: 'edit', invalidates: ['everything'] },
  'api.delete': { words: DELETED, invalidates: ['everything'] },
  'mail.test': { words: ['sent', 'send', 'a test mail to {target}'], invalidates: [], topic: null },
  'config.claim': { words: ['changed', 'change', 'which file manages {target}'], invalidates: [] },
} satisfies Record<string, ActionKind>;

export type Action = keyof typeof KINDS;

export const ACTIONS = Object.keys(KINDS) as [Action, ...Action[]];

/** A newer replica may have recorded an action that this one does not know. */
export function kindOf(action: string): ActionKind {
  const known: Partial<Record<string, ActionKind>> = KINDS;
  return known[action] ?? { words: ['did', 'do', `${action} to {target}`], invalidates: [] };
}
