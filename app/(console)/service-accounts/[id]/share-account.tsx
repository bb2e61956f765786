'use client';

import { useState, type ReactNode } from 'react';
import { FormDialog } from '@/components/data/form-dialog';
import { required } from '@/components/data/form-values';
import { QueryView } from '@/components/data/query-view';
import { useAction } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { AccountPicker, MemberPicker, type Named } from '@/components/pickers/named-picker';
import { GroupField } from '@/components/role-bindings/group-field';
import { SUBJECT_KINDS } from '@/components/role-bindings/subject-label';
import { Checkbox } from '@/components/ui/checkbox';
import { Field } from '@/components/ui/field';
import { Options, Select } from '@/components/ui/input';
import type { AccessBinding } from '@/lib/contract/access-bindings';
import { ALL_AUTHENTICATED, TOKEN_CREATOR } from '@/lib/contract/constants';
import { ACCESS_ROLES } from './access-roles';
import { useAccount, type DialogOwner } from './account-context';
import { changeAccessBindingsAction } from './actions';
import { WaysIn } from './ways-in';

const OFFERED = ['viewer', TOKEN_CREATOR, 'editor', 'admin'] as const;
const SUBJECT = 'deltas[0].accessBinding.subject';

interface Draft {
  type: AccessBinding['subject']['type'];
  subject: Named | null;
  roleId: AccessBinding['roleId'];
}

export function ShareAccount({ onClose }: DialogOwner): ReactNode {
  const { account, takeoverRefusal } = useAccount();
  const [draft, setDraft] = useDraft<Draft>(`${account.uid}:share`, {
    type: 'member',
    subject: null,
    roleId: 'viewer',
  });
  const share = useAction(changeAccessBindingsAction, { success: 'Account shared', onSuccess: onClose });
  const { type, subject, roleId } = draft;
  const picker = { value: subject, onChange: (chosen: Named) => setDraft({ ...draft, subject: chosen }) };
  const error = share.fieldError(SUBJECT);

  const [ticked, setTicked] = useState<string[]>([]);
  const isChain = type === 'serviceAccount' && roleId === TOKEN_CREATOR && subject !== null;
  const ways = useApi(
    'GET /service-accounts/{id}/ways-in',
    { id: account.uid, tokenCreator: subject?.id },
    {
      enabled: isChain,
    },
  );
  // A tick counts only while its credential is on screen.
  const revoking = isChain ? ticked.filter((id) => ways.data?.waysIn.some((way) => way.id === id)) : [];

  function refusal(role: AccessBinding['roleId']): string | null {
    if (type === 'system')
      return role === 'viewer' ? null : 'All members and accounts together can only be given read access.';
    return role === TOKEN_CREATOR ? takeoverRefusal : null;
  }
  function submit(): void {
    const id = type === 'system' ? ALL_AUTHENTICATED : required(subject?.id);
    share.run(
      account.uid,
      { deltas: [{ action: 'ADD', accessBinding: { roleId, subject: { type, id } } }] },
      revoking,
    );
  }

  return (
    <FormDialog
      onClose={onClose}
      title="Share this account"
      action={share}
      fields={[SUBJECT]}
      submitLabel={revoking.length > 0 ? `Share and revoke ${revoking.length}` : 'Share'}
      onSubmit={submit}
    >
      <Field label="Share with">
        <Select
          value={type}
          onChange={(choice) => setDraft({ type: choice as Draft['type'], subject: null, roleId: 'viewer' })}
        >
          <Options labels={SUBJECT_KINDS} />
        </Select>
      </Field>
      {type === 'member' && (
        <Field label="Member" error={error}>
          <MemberPicker candidatesFor={account.uid} {...picker} />
        </Field>
      )}
      {type === 'serviceAccount' && (
        <Field label="Service account" error={error}>
          <AccountPicker {...picker} />
        </Field>
      )}
      {type === 'group' && (
        <GroupField
          value={subject?.id ?? ''}
          onChange={(id) => picker.onChange({ id, name: id })}
          error={error}
        />
      )}
      <Field group label="Access">
        {OFFERED.map((role) => (
          <Checkbox
            key={role}
            type="radio"
            name="roleId"
            label={ACCESS_ROLES[role].label}
            hint={refusal(role) ?? ACCESS_ROLES[role].allows}
            disabled={refusal(role) !== null}
            checked={roleId === role}
            onChange={() => setDraft({ ...draft, roleId: role })}
          />
        ))}
      </Field>
      {isChain && (
        <QueryView query={ways}>
          {(list) => <WaysIn sharing {...list} revoking={revoking} onChange={setTicked} />}
        </QueryView>
      )}
    </FormDialog>
  );
}
