'use client';

import { useState, type ReactNode } from 'react';
import { ActionError } from '@/components/data/action-error';
import { ConfirmAction } from '@/components/data/confirm-action';
import { useAction } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { SSO_FIELDS, SsoFields } from '@/components/sso/sso-fields';
import { SSO_DEFAULTS, ssoInput, ssoValues, type SsoValues } from '@/components/sso/sso-values';
import { OwnersOnly, useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { StatusBadge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Checkbox } from '@/components/ui/checkbox';
import { Field } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Input } from '@/components/ui/input';
import { useLeaveGuard } from '@/components/ui/leave-guard';
import { PageHeader } from '@/components/ui/page-header';
import type { Sso, SsoCheck } from '@/lib/contract/sso';
import { checkSsoAction, deleteSsoAction, saveSsoAction } from './actions';
import { CheckResults } from './check-results';
import { SignInTrial } from './sign-in-trial';

function SsoForm({ redirectUrl, connection }: Sso): ReactNode {
  const [values, setValues] = useDraft('sso', connection ? ssoValues(connection) : SSO_DEFAULTS);
  // Not a draft, because drafts pass through the browser's storage.
  const [clientSecret, setClientSecret] = useState('');
  const [isEdited, setEdited] = useState(false);
  const [relink, setRelink] = useState(true);
  const [checks, setChecks] = useState<SsoCheck[]>();
  const check = useAction(checkSsoAction, { refetch: false, onSuccess: (reply) => setChecks(reply.checks) });
  const save = useAction(saveSsoAction, {
    success: 'Single sign-on saved',
    onSuccess: () => {
      setClientSecret('');
      setEdited(false);
    },
  });
  useLeaveGuard(isEdited);
  const action = check.error ? check : save;
  const isNewIssuer = connection !== null && connection.issuer !== values.issuer.trim();
  const isNewClaim = connection !== null && connection.subjectClaim !== values.subjectClaim.trim();

  function edit(change: Partial<SsoValues>): void {
    setValues({ ...values, ...change });
    setChecks(undefined);
  }
  function send(chosen: typeof check | typeof save): void {
    (chosen === check ? save : check).reset();
    setChecks(undefined);
    chosen.run({
      ...ssoInput(values),
      clientSecret: clientSecret || undefined,
      relinkMembers: isNewIssuer && relink,
    });
  }

  return (
    <Form onSubmit={() => send(save)} onChange={() => setEdited(true)}>
      <SsoFields
        expanded
        redirectUrl={redirectUrl}
        values={values}
        onChange={edit}
        hasSecret={connection !== null}
        clientSecret={clientSecret}
        onClientSecretChange={setClientSecret}
        fieldError={action.fieldError}
      />
      <div className="border-t pt-4">
        <h2 className="font-semibold">People on the API</h2>
        <p className="text-muted">Lets a member call the API with an access token from this provider.</p>
      </div>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field
          optional
          label="API audience"
          hint="Leave it empty to accept none."
          error={action.fieldError('apiAudience')}
        >
          <Input mono value={values.apiAudience} onChange={(apiAudience) => edit({ apiAudience })} />
        </Field>
        <Field
          optional
          label="Subject claim in access tokens"
          hint="Only where it differs, as Okta’s uid does."
          error={action.fieldError('apiSubjectClaim')}
        >
          <Input
            mono
            value={values.apiSubjectClaim}
            onChange={(apiSubjectClaim) => edit({ apiSubjectClaim })}
          />
        </Field>
      </div>
      {(isNewIssuer || isNewClaim) && (
        <Alert tone="warning" title="Saving signs everyone else out">
          {isNewIssuer && <p>Roles of groups stay with the old provider, and must be granted again.</p>}
          <Checkbox
            label="Link members again by their verified email"
            hint="They keep their roles. Without this, the new provider knows none of them."
            disabled={isNewClaim}
            checked={relink || isNewClaim}
            onChange={setRelink}
          />
        </Alert>
      )}
      {checks && <CheckResults checks={checks} />}
      <ActionError action={action} fields={[...SSO_FIELDS, 'apiAudience', 'apiSubjectClaim']} />
      <OwnersOnly>
        <div className="flex gap-2 border-t pt-4">
          <Button type="submit" variant="primary" pending={save.pending}>
            Save
          </Button>
          <Button pending={check.pending} onClick={() => send(check)}>
            Check
          </Button>
        </div>
      </OwnersOnly>
    </Form>
  );
}

export function SsoSettings({ initial }: { initial: Sso }): ReactNode {
  const { isOwner } = useCaller();
  const { data: sso = initial } = useApi('GET /sso', {}, { initial });
  return (
    <div className="max-w-3xl">
      <PageHeader
        title="Single sign-on"
        badge={
          <StatusBadge
            tone={sso.connection ? 'success' : 'neutral'}
            label={sso.connection ? 'Connected' : 'Not connected'}
          />
        }
        description="Works with any OpenID Connect provider."
        actions={
          sso.connection && (
            <OwnersOnly>
              <ConfirmAction
                button={{ children: 'Disconnect' }}
                title="Disconnect single sign-on?"
                description="Everyone else is signed out, and every member is unlinked. Once your own sign-in ends, the only way to sign in is keyward login-link."
                confirmLabel="Disconnect"
                action={deleteSsoAction}
                success="Single sign-on disconnected"
              />
            </OwnersOnly>
          )
        }
      />
      <div className="grid grid-cols-1 gap-5">
        {sso.connection && (
          <OwnersOnly>
            <SignInTrial lastFailure={sso.lastFailure} />
          </OwnersOnly>
        )}
        <Card className="p-4">
          <fieldset disabled={!isOwner} className="min-w-0">
            <SsoForm {...sso} />
          </fieldset>
        </Card>
      </div>
    </div>
  );
}
