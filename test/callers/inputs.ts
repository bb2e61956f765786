import type { LocatedCredential } from '@/lib/contract/credentials';
import { tokenFor } from '@/test/support/http';
import { AUDIENCE, READER, unique, WRITER, type Scene } from './fixture';
import type { Details } from './table';

export const newAccount =
  (roles = [READER]) =>
  () => ({ displayName: unique(), scope: 'project', scopeId: 'alpha', roles });
export const newMember = () => ({ email: `${unique()}@example.com` });
export const newProject = () => ({ id: unique() });
export const newRole = () => ({ slug: unique() });
export const newApi = () => ({ id: unique(), audience: unique(), roles: ['iam.admin'] });

export const pastedToken = async ({ account }: Scene) => ({
  token: await tokenFor(account, { audience: AUDIENCE }),
});

/** For an inspection of `target`'s token: only who may read the account learns what it is good for now. */
export const INSPECTS_TARGET: Details = {
  sees: [({ current }) => current?.roles ?? [], { weaker: WRITER, owner: WRITER }],
  isPublic: true,
};

export const newWebhook = ({ sso }: Scene) => ({ url: sso.issuer, enabled: false });
export const pastedSecret = ({ account }: Scene) => ({ secret: account.clientSecret });
export const SNOOZE = { reason: 'Known' };

/** For a search for `target`'s secret. */
export const FINDS_TARGET: Details = {
  sees: [
    ({ credentials }) => credentials.map(({ serviceAccountId }: LocatedCredential) => serviceAccountId),
    { weaker: 'target', owner: 'target' },
  ],
};

export const binding = (roleId: string, { member }: Scene) => ({
  roleId,
  subject: { type: 'member', id: member },
});
export const adding = (roleId: string) => (scene: Scene) => ({
  deltas: [{ action: 'ADD', accessBinding: binding(roleId, scene) }],
});

export const sponsoredBy = ({ member }: Scene) => ({ sponsor: { type: 'member', id: member } });

export const memberRoles = ({ member }: Scene) => ({
  subject: { type: 'member', id: member },
  scopeId: 'alpha',
  roles: [READER],
});
export const groupRoles = () => ({
  subject: { type: 'group', id: unique() },
  scopeId: 'alpha',
  roles: [READER],
});

export const bulk =
  (action: string) =>
  ({ account }: Scene) => ({ action, ids: [account.uid] });

const STATUS_OF_REASON: Record<string, number> = {
  NOT_FOUND: 404,
  PERMISSION_DENIED: 403,
  TAKEOVER_REFUSED: 403,
};

/** For a bulk change of one account, whose own result is the outcome. */
export const ONE_RESULT: Details = {
  fresh: 'account',
  status: ({ results: [{ error }] }) => (error ? (STATUS_OF_REASON[error.reason] ?? 500) : 200),
};

export const fileWith =
  (roles: string[], dryRun = false) =>
  () => ({
    config: { name: unique(), serviceAccounts: [{ id: unique(), scopeId: 'alpha', roles }] },
    dryRun,
  });

export const FEDERATION_RULE = { type: 'federation', issuer: 'https://ci.invalid', subject: 'repo:acme/*' };
