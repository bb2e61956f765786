'use client';

import Link from 'next/link';
import type { ReactNode } from 'react';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { Field } from '@/components/ui/field';
import { Input } from '@/components/ui/input';

interface GroupFieldProps {
  value: string;
  onChange: (name: string) => void;
  error?: string;
}

export function NoGroups({ className }: { className?: string }): ReactNode {
  const { isOwner } = useCaller();
  return (
    <Alert className={className}>
      Groups come from an identity provider.{' '}
      {isOwner ? (
        <Link href="/sso" className="link">
          Connect single sign-on
        </Link>
      ) : (
        'An owner must connect single sign-on'
      )}{' '}
      first.
    </Alert>
  );
}

export function GroupField({ value, onChange, error }: GroupFieldProps): ReactNode {
  if (!useCaller().hasSso) return <NoGroups />;
  return (
    <Field
      label="Group"
      hint="Exactly as your identity provider sends it. Anyone in the group can then sign in."
      error={error}
    >
      <Input mono value={value} onChange={onChange} />
    </Field>
  );
}
