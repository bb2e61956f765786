'use client';

import type { ReactNode } from 'react';
import { MemberPicker, type Named } from '@/components/pickers/named-picker';
import { GroupField } from '@/components/role-bindings/group-field';
import { Field } from '@/components/ui/field';
import { Options, Select } from '@/components/ui/input';
import type { Account, Sponsor } from '@/lib/contract/accounts';

const TYPES = { member: 'A member', group: 'A group', nobody: 'Nobody' };

export interface SponsorDraft {
  type: string;
  member: Named | null;
  group: string;
}

export function sponsorDraft({ sponsor, sponsorName }: Partial<Account> = {}): SponsorDraft {
  return {
    type: sponsor?.type ?? 'member',
    member: sponsor?.type === 'member' ? { id: sponsor.id, name: sponsorName ?? '' } : null,
    group: sponsor?.type === 'group' ? sponsor.id : '',
  };
}

export function sponsorOf({ type, member, group }: SponsorDraft): Sponsor {
  if (type === 'nobody') return null;
  return type === 'group' ? { type, id: group } : { type: 'member', id: member?.id ?? '' };
}

interface SponsorFieldProps {
  value: SponsorDraft;
  onChange: (value: SponsorDraft) => void;
  /** An account that the caller may share, through which they can list the members. */
  accountUid?: string;
  error?: string;
}

export function SponsorField({ value, onChange, accountUid, error }: SponsorFieldProps): ReactNode {
  return (
    <>
      <Field
        label="Sponsor"
        hint="A sponsor can read and review the account, and gets mail about its findings."
      >
        <Select value={value.type} onChange={(type) => onChange({ ...value, type })}>
          <Options labels={TYPES} />
        </Select>
      </Field>
      {value.type === 'member' && (
        <Field label="Member" error={error}>
          <MemberPicker
            candidatesFor={accountUid}
            value={value.member}
            onChange={(member) => onChange({ ...value, member })}
          />
        </Field>
      )}
      {value.type === 'group' && (
        <GroupField value={value.group} onChange={(group) => onChange({ ...value, group })} error={error} />
      )}
    </>
  );
}
