import type { ReactNode } from 'react';
import {
  credentialMark,
  credentialName,
  CredentialStatus,
  HistoryCells,
  LastUse,
  STATUSES,
  TYPES,
} from '@/components/credentials/credential-facts';
import { Button } from '@/components/ui/button';
import { RelativeTime } from '@/components/ui/relative-time';
import { ACTIONS, Table, Td, Tr } from '@/components/ui/table';
import type { Credential } from '@/lib/contract/credentials';
import { canRotate } from '@/lib/contract/rotatable';
import { DialogButton } from './dialog-button';
import { useIssueRefusals } from './issue-refusals';

function Ending({ credential: { status, revokedAt, expiresAt } }: { credential: Credential }): ReactNode {
  if (status === 'active') return <RelativeTime value={expiresAt} />;
  return (
    <span className="text-muted">
      {STATUSES[status].label.toLowerCase()} <RelativeTime value={revokedAt ?? expiresAt} />
    </span>
  );
}

interface Actions {
  onView: (credential: Credential) => void;
}

function CredentialRow({
  credential,
  successor,
  onView,
}: Actions & { credential: Credential; successor?: Credential }): ReactNode {
  const refusals = useIssueRefusals();
  return (
    <Tr>
      <Td className="wrap-anywhere">
        <span className={credential.name ? 'block font-medium' : 'block text-muted'}>
          {credential.name || 'Unnamed'}
        </span>
        <span className="line-clamp-3 max-w-md text-xs text-muted">
          {TYPES[credential.type].label} · <code>{credentialMark(credential)}</code>
        </span>
        <div className="mt-1 text-xs md:hidden">
          <p>
            {credential.status === 'active' && (credential.expiresAt ? 'Expires ' : 'Expires: ')}
            <Ending credential={credential} />
          </p>
          <p>
            {credential.lastUsedAt && 'Used '}
            <LastUse credential={credential} />
          </p>
        </div>
      </Td>
      <Td>
        <CredentialStatus credential={credential} />
      </Td>
      <Td className="max-md:hidden">
        <Ending credential={credential} />
      </Td>
      <HistoryCells credential={credential} />
      <Td className="pl-0">
        <div className="flex items-end justify-end gap-2 max-md:flex-col">
          {!TYPES[credential.type].isSecret && (
            <Button
              size="sm"
              aria-label={`Details of ${credentialName(credential)}`}
              onClick={() => onView(credential)}
            >
              Details
            </Button>
          )}
          {credential.status === 'active' && (
            <DialogButton
              opens="rename"
              about={credential.id}
              size="sm"
              variant="ghost"
              aria-label={`Rename ${credentialName(credential)}`}
            >
              Rename
            </DialogButton>
          )}
          {canRotate(credential, successor) && (
            <DialogButton
              opens="rotate"
              about={credential.id}
              size="sm"
              refusal={refusals.rotation}
              aria-label={`Rotate ${credentialName(credential)}`}
            >
              Rotate
            </DialogButton>
          )}
          {/* An expired one too: its last tokens may still be running. */}
          {credential.status !== 'revoked' && (
            <DialogButton
              opens="revoke"
              about={credential.id}
              size="sm"
              variant="danger-outline"
              aria-label={`Revoke ${credentialName(credential)}`}
            >
              Revoke
            </DialogButton>
          )}
        </div>
      </Td>
    </Tr>
  );
}

export function CredentialTable({ credentials, onView }: Actions & { credentials: Credential[] }): ReactNode {
  const activeFirst = credentials.toSorted(
    (a, b) => Number(b.status === 'active') - Number(a.status === 'active'),
  );
  return (
    <Table
      label="Credentials"
      columns={[
        'Credential',
        'Status',
        ['Expires', 'max-md:hidden'],
        ['Last used', 'max-md:hidden'],
        ['Issued', 'max-xl:hidden'],
        ACTIONS,
      ]}
    >
      {activeFirst.map((credential) => (
        <CredentialRow
          key={credential.id}
          credential={credential}
          successor={credentials.find(({ id }) => id === credential.successorId)}
          onView={onView}
        />
      ))}
    </Table>
  );
}
