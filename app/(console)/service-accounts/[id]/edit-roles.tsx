'use client';

import { useState, type ReactNode } from 'react';
import { TokenSize } from '@/components/accounts/token-size';
import { DialogForm } from '@/components/data/form-dialog';
import { QueryView } from '@/components/data/query-view';
import type { ActionState } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { RolePicker } from '@/components/pickers/role-picker';
import { RoleDifference } from '@/components/role-bindings/role-difference';
import { useCaller } from '@/components/shell/caller';
import { Dialog } from '@/components/ui/dialog';
import { Field } from '@/components/ui/field';
import type { Account } from '@/lib/contract/accounts';
import { holds } from '@/lib/contract/grants';
import { useAccount, type DialogOwner } from './account-context';
import { NewerVersion } from './newer-version';
import { useAccountUpdate } from './use-account-update';
import { WaysIn } from './ways-in';

function without(roles: string[], others: string[]): string[] {
  return roles.filter((role) => !others.includes(role));
}

interface RolesFormProps extends DialogOwner {
  scope: { scopeId: string; scopeName: string };
  /** The account as last read, with its roles in this scope. */
  latest: Account;
  update: ActionState<'roles'>;
  onSave: (base: Account, roles: string[], revoking: string[]) => void;
}

/** The inside of a dialog that edits an account's roles in one scope. */
export function RolesForm({
  scope: { scopeId, scopeName },
  latest,
  update,
  onSave,
  onClose,
}: RolesFormProps): ReactNode {
  const { grants } = useCaller();
  const [{ base, roles }, setDraft] = useDraft(`${latest.uid}:roles:${scopeId}`, {
    base: latest,
    roles: latest.roles,
  });
  const { account } = useAccount();
  // A token for a project carries the organization account's own roles too.
  const inherited = scopeId === account.scopeId ? [] : account.roles;
  const [ticked, setTicked] = useState<string[]>([]);
  const added = without(roles, base.roles);
  const removed = without(base.roles, roles);
  const beyondReturn = removed.filter((role) => !holds(grants, role, scopeId));

  const adding = added.length > 0;
  const ways = useApi(
    'GET /service-accounts/{id}/ways-in',
    { id: latest.uid, roles: added.join(), projectId: scopeId },
    {
      enabled: adding,
    },
  );
  const checking = adding && ways.isFetching;
  const ready = (adding || removed.length > 0) && (!adding || ways.isSuccess || checking);
  // A tick counts only while its credential is on screen.
  const revoking = adding ? ticked.filter((id) => ways.data?.waysIn.some((way) => way.id === id)) : [];

  /** Makes the same additions and removals to the newer roles, so that nobody's edit is undone. */
  function moveToLatest(): void {
    setDraft({ base: latest, roles: [...new Set([...without(latest.roles, removed), ...added])] });
  }

  return (
    <DialogForm
      action={update}
      fields={['roles']}
      submitLabel={revoking.length > 0 ? `Save and revoke ${revoking.length}` : 'Save roles'}
      submit={{ disabled: !ready, pending: update.pending || checking }}
      onSubmit={() => onSave(base, roles, revoking)}
      onCancel={onClose}
    >
      <Field
        label="Roles"
        hint={`You can grant the roles that you have in ${scopeName}.`}
        error={update.fieldError('roles')}
      >
        <RolePicker
          scopeId={scopeId}
          held={base.roles}
          value={roles}
          onChange={(chosen) => setDraft({ base, roles: chosen })}
        />
      </Field>
      <RoleDifference before={base.roles} after={roles}>
        {beyondReturn.length > 0 && (
          <p className="text-xs wrap-anywhere text-muted">
            You do not have {beyondReturn.join(', ')}, so you cannot undo this after saving.
          </p>
        )}
      </RoleDifference>
      <TokenSize roles={[...new Set([...roles, ...inherited])]} />
      {adding && (ways.isError || Boolean(ways.data?.waysIn.length || ways.data?.unlistedCount)) && (
        <QueryView query={ways}>
          {(list) => <WaysIn {...list} revoking={revoking} onChange={setTicked} />}
        </QueryView>
      )}
      <NewerVersion
        base={base}
        action={update}
        latest={latest}
        onAccept={moveToLatest}
        hint="If you continue, your additions and removals are made on top of theirs."
      />
    </DialogForm>
  );
}

export const ROLES_TAKE_EFFECT = 'A token issued earlier names the old roles until it expires.';

export function EditRoles({ onClose }: DialogOwner): ReactNode {
  const { account } = useAccount();
  const update = useAccountUpdate('Roles saved', onClose);
  return (
    <Dialog onClose={onClose} locked={update.pending} title="Edit roles" description={ROLES_TAKE_EFFECT}>
      <RolesForm
        scope={account}
        latest={account}
        update={update}
        onSave={(base, roles, revoking) => update.save(base, { roles }, revoking)}
        onClose={onClose}
      />
    </Dialog>
  );
}
