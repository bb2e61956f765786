'use client';

import { useState, type ReactNode } from 'react';
import { ActionError } from '@/components/data/action-error';
import { required } from '@/components/data/form-values';
import { useAction } from '@/components/data/use-action';
import { useDraft } from '@/components/data/use-draft';
import { LoginLinkCommand } from '@/components/sso/login-link-command';
import { SSO_FIELDS, SsoFields } from '@/components/sso/sso-fields';
import { SSO_DEFAULTS, ssoInput } from '@/components/sso/sso-values';
import { Alert } from '@/components/ui/alert';
import { Button } from '@/components/ui/button';
import { Checkbox } from '@/components/ui/checkbox';
import { Field } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Input } from '@/components/ui/input';
import { useLeaveGuard } from '@/components/ui/leave-guard';
import { slugOf } from '@/lib/contract/account-names';
import { setUp } from './actions';

const FIELDS = [
  'displayName',
  'orgId',
  'ownerEmail',
  ...SSO_FIELDS.map((field) => `sso.${field}` as const),
] as const;

export function SetupForm({ token, redirectPrefix }: { token: string; redirectPrefix: string }): ReactNode {
  const [displayName, setDisplayName] = useDraft('displayName', '');
  useLeaveGuard(displayName !== '');
  const [typedId, setTypedId] = useDraft<string | null>('orgId', null);
  const [ownerEmail, setOwnerEmail] = useDraft('ownerEmail', '');
  const [withSso, setWithSso] = useDraft('withSso', true);
  const [sso, setSso] = useDraft('sso', SSO_DEFAULTS);
  // Not a draft, because drafts pass through the browser's storage.
  const [clientSecret, setClientSecret] = useState('');
  const create = useAction(setUp, { navigates: true });
  const orgId = typedId ?? slugOf(displayName).slice(0, 50);

  function submit(): void {
    create.run(token, {
      orgId,
      displayName,
      ownerEmail,
      sso: withSso ? { ...ssoInput(sso), clientSecret: required(clientSecret) } : undefined,
    });
  }

  return (
    <Form onSubmit={submit}>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Organization name" error={create.fieldError('displayName')}>
          <Input autoFocus autoComplete="organization" value={displayName} onChange={setDisplayName} />
        </Field>
        <Field
          label="Organization ID"
          hint="Part of every client ID. Cannot change."
          error={create.fieldError('orgId')}
        >
          <Input mono value={orgId} onChange={setTypedId} />
        </Field>
      </div>
      <Field
        label="Your email"
        hint="The address that your identity provider knows you by."
        error={create.fieldError('ownerEmail')}
      >
        <Input type="email" autoComplete="email" value={ownerEmail} onChange={setOwnerEmail} />
      </Field>

      <div className="mt-1 border-t pt-4">
        <Checkbox
          label={<span className="font-medium">Connect single sign-on now</span>}
          hint="Works with any OpenID Connect provider. You will try it next, while still signed in."
          checked={withSso}
          onChange={setWithSso}
        />
      </div>
      {withSso ? (
        <SsoFields
          redirectUrl={orgId.trim() && redirectPrefix + orgId.trim()}
          values={sso}
          onChange={setSso}
          clientSecret={clientSecret}
          onClientSecretChange={setClientSecret}
          fieldError={(field) => create.fieldError(`sso.${field}`)}
        />
      ) : (
        <Alert>
          <p className="mb-2">
            You can connect it later. Until then, each sign-in needs a link from this command:
          </p>
          <LoginLinkCommand orgId={orgId.trim() || undefined} email={ownerEmail.trim() || undefined} />
        </Alert>
      )}

      <ActionError action={create} fields={FIELDS} />
      <Button type="submit" variant="primary" size="lg" className="mt-1" pending={create.pending}>
        Create organization
      </Button>
    </Form>
  );
}
