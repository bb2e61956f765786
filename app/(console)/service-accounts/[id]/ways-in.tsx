import type { ReactNode } from 'react';
import { Alert } from '@/components/ui/alert';
import { Checkbox } from '@/components/ui/checkbox';
import type { WayIn, WaysInList } from '@/lib/contract/ways-in';
import { useAccount } from './account-context';

interface WaysInProps extends WaysInList {
  /** An account is about to become a token creator, where otherwise roles are about to be added. */
  sharing?: boolean;
  /** The ids of those chosen for revoking. */
  revoking: string[];
  onChange: (revoking: string[]) => void;
}

/** Rule 3. Nothing starts out ticked, because revoking stops whatever uses the credential. */
export function WaysIn({ waysIn, unlistedCount, sharing, revoking, onChange }: WaysInProps): ReactNode {
  const { account } = useAccount();
  const can = sharing ? 'could then' : 'can';
  const roles = sharing ? 'this account’s roles' : 'these roles';
  if (waysIn.length + unlistedCount === 0) return null;
  function origin({ serviceAccountId, createdByName, missingRoles }: WayIn): string {
    const where =
      serviceAccountId === account.id
        ? ''
        : `On ${serviceAccountId}, which ${can} impersonate this account. `;
    return `${where}Made by ${createdByName}, who lacks ${missingRoles.join(', ')}.`;
  }
  return (
    <Alert tone="warning" title={`Someone who lacks ${roles} could use them`}>
      <p>
        They created a credential, or allowed impersonation, that gives access to this account. What you tick
        is revoked when you save.
      </p>
      <ul aria-label="Ways in" className="mt-2 grid gap-1">
        {waysIn.map((way) => (
          <li key={way.id}>
            <Checkbox
              label={
                way.kind === 'credential' ? `Revoke “${way.name}”` : `Remove ${way.name} as token creator`
              }
              hint={origin(way)}
              disabled={!way.canRevoke}
              checked={revoking.includes(way.id)}
              onChange={(checked) =>
                onChange(checked ? [...revoking, way.id] : revoking.filter((id) => id !== way.id))
              }
            />
          </li>
        ))}
      </ul>
      {unlistedCount > 0 && (
        <p className="mt-2">
          Not listed here: {unlistedCount}, on other accounts that {can} impersonate this one. Their
          administrators will get a finding.
        </p>
      )}
    </Alert>
  );
}
