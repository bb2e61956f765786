'use client';

import type { ReactNode } from 'react';
import { WarnIfManaged } from '@/components/config/managed';
import { ConfirmAction } from '@/components/data/confirm-action';
import { useApi } from '@/components/data/use-api';
import { Badge } from '@/components/ui/badge';
import { NameLink } from '@/components/ui/row-link';
import type { Account } from '@/lib/contract/accounts';
import { setProjectRolesAction, updateAccountAction } from '../service-accounts/[id]/actions';

export function ReviewedRoles({ account, canEdit }: { account: Account; canEdit: boolean }): ReactNode {
  const { uid, etag } = account;
  const { data: elsewhere } = useApi(
    'GET /service-accounts/{id}/project-roles',
    { id: uid },
    { enabled: account.scope === 'organization' },
  );
  const { data: found } = useApi('GET /findings', {
    serviceAccountId: uid,
    kind: 'role_unused',
    pageSize: 100,
  });
  const scopes = [
    { projectId: '', projectName: '', roles: account.roles },
    ...(elsewhere?.projectRoles ?? []),
  ];
  if (scopes.every(({ roles }) => roles.length === 0)) return <span className="text-muted">None</span>;

  function row({ projectId, projectName, roles }: (typeof scopes)[number], role: string): ReactNode {
    const kept = { roles: roles.filter((each) => each !== role) };
    const name = projectId ? `${role} in ${projectName}` : role;
    return (
      <li key={name} className="flex min-h-7 flex-wrap items-center gap-2">
        <Badge mono>{name}</Badge>
        {found?.findings.some((finding) => finding.role === role) && <Badge tone="warning">Unused</Badge>}
        {canEdit && (
          <ConfirmAction
            button={{ children: 'Remove', size: 'sm', variant: 'ghost', 'aria-label': `Remove ${name}` }}
            title={`Remove ${name}?`}
            description="New tokens will not have it. To grant it again, you need the role yourself."
            confirmLabel="Remove role"
            action={() =>
              projectId
                ? setProjectRolesAction(uid, etag, projectId, kept)
                : updateAccountAction(uid, etag, kept)
            }
            success="Role removed"
          />
        )}
      </li>
    );
  }
  return (
    <WarnIfManaged file={account.managedBy}>
      <ul aria-label="Roles">{scopes.flatMap((scope) => scope.roles.map((role) => row(scope, role)))}</ul>
      {elsewhere?.nextPageToken && (
        <NameLink href={`/service-accounts/${uid}?tab=roles`}>It has roles in more projects</NameLink>
      )}
    </WarnIfManaged>
  );
}
