'use client';

import { useQueryClient } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { ManagedWarning } from '@/components/config/managed';
import { ActionError } from '@/components/data/action-error';
import type { ActionReply } from '@/components/data/action-result';
import { apiUrl } from '@/components/data/api';
import { DAYS, durationRefusal, durationText, MINUTES, parseDuration } from '@/components/data/durations';
import { fieldRefusal } from '@/components/data/failure';
import type { Unchecked } from '@/components/data/form-values';
import { useAction } from '@/components/data/use-action';
import { useDraft } from '@/components/data/use-draft';
import { OwnersOnly, useCaller } from '@/components/shell/caller';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Checkbox } from '@/components/ui/checkbox';
import { Field } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Input, Select } from '@/components/ui/input';
import { useLeaveGuard } from '@/components/ui/leave-guard';
import { PageHeader } from '@/components/ui/page-header';
import { TOKEN_ALGORITHMS } from '@/lib/contract/constants';
import type { Body, Reply } from '@/lib/contract/routes';
import { formatDuration, HOUR } from '@/lib/contract/time';
import { updatePolicyAction } from './actions';
import { StoppedAudiences } from './stopped-audiences';
import { Violations } from './violations';

const DURATIONS = {
  defaultCredentialHours: { label: 'Default credential lifetime', unit: DAYS },
  maxCredentialHours: { label: 'Longest credential lifetime', unit: DAYS },
  accessTokenSeconds: { label: 'Access token lifetime', unit: MINUTES },
};

type Duration = keyof typeof DURATIONS;

/** Only the fields that were touched, with durations as they were typed. */
type Edits = Unchecked<Omit<Body<'PATCH /policy'>, Duration>> & Partial<Record<Duration, string>>;

function valueOf(edits: Edits, name: Duration): number | undefined {
  return parseDuration(edits[name] ?? '', DURATIONS[name].unit);
}

async function savePolicy(edits: Edits): ActionReply<'PATCH /policy'> {
  const typed = (Object.keys(DURATIONS) as Duration[]).filter((name) => edits[name] !== undefined);
  const unreadable = typed.filter((name) => valueOf(edits, name) === undefined);
  if (unreadable.length > 0)
    return fieldRefusal(
      unreadable.map((field) => ({ field, message: durationRefusal(DURATIONS[field].unit) })),
    );
  const values = Object.fromEntries(typed.map((name) => [name, valueOf(edits, name)]));
  return updatePolicyAction({ ...edits, ...values } as Body<'PATCH /policy'>);
}

export function PolicyForm(): ReactNode {
  const caller = useCaller();
  const queries = useQueryClient();
  const [, setPageToken] = useQueryState('pageToken');
  const [edits, setEdits] = useDraft<Edits>('policy', {});
  const shown = { ...caller.policy, ...edits };
  function replaceEdits(next: Edits): void {
    setEdits(next);
    void setPageToken(null);
  }
  const edit = (change: Edits): void => replaceEdits({ ...edits, ...change });
  const save = useAction(savePolicy, {
    success: 'Policy saved',
    onSuccess: (policy) => {
      queries.setQueryData<Reply<'GET /me'>>([apiUrl('GET /me', {})], { ...caller, policy });
      replaceEdits({});
    },
  });

  useLeaveGuard(Object.keys(edits).length > 0);
  const longest = valueOf(edits, 'maxCredentialHours');
  const lowersDefault =
    edits.defaultCredentialHours === undefined &&
    longest !== undefined &&
    longest < caller.policy.defaultCredentialHours;

  function duration(name: Duration, hint?: string | false): ReactNode {
    const { label, unit } = DURATIONS[name];
    return (
      <Field label={`${label}, in ${unit.name}`} hint={hint} error={save.fieldError(name)}>
        <Input
          inputMode="decimal"
          className="max-w-40"
          value={edits[name] ?? durationText(caller.policy[name], unit)}
          onChange={(text) => edit({ [name]: text })}
        />
      </Field>
    );
  }

  return (
    <>
      <PageHeader
        title="Policy"
        description="Limits on what is created from now on, in the console and in every API."
      />
      <div className="grid grid-cols-1 items-start gap-5 xl:grid-cols-2">
        <Card className="p-4">
          <fieldset disabled={!caller.isOwner} className="min-w-0">
            <Form onSubmit={() => save.run(edits)}>
              <ManagedWarning file={caller.policyManagedBy} />
              {duration('defaultCredentialHours')}
              {duration(
                'maxCredentialHours',
                lowersDefault &&
                  `Saving this also lowers the default lifetime to ${formatDuration(longest * HOUR)}.`,
              )}
              {duration('accessTokenSeconds')}
              <Field
                label="Token signature"
                hint="RS256 is slower, and is for verifiers that lack ES256. An API can choose its own."
              >
                <Select
                  className="max-w-40"
                  value={String(shown.tokenAlgorithm)}
                  onChange={(tokenAlgorithm) => edit({ tokenAlgorithm })}
                >
                  {TOKEN_ALGORITHMS.map((name) => (
                    <option key={name}>{name}</option>
                  ))}
                </Select>
              </Field>
              <Checkbox
                label="Allow new client secrets"
                hint="Without them, an account needs a public key or a federation rule."
                checked={shown.allowClientSecrets === true}
                onChange={(checked) => edit({ allowClientSecrets: checked })}
              />
              <Checkbox
                label="Allow new organization accounts"
                hint="Their roles apply in every project."
                checked={shown.allowOrganizationScope === true}
                onChange={(checked) => edit({ allowOrganizationScope: checked })}
              />
              <Checkbox
                label="Require registered APIs"
                hint="Accounts get tokens only for a registered API, or for Keyward itself."
                checked={shown.requireRegisteredApis === true}
                onChange={(checked) => edit({ requireRegisteredApis: checked })}
              />
              <Field
                optional
                label="Days between access reviews"
                hint="Leave it empty, and no review falls due."
                error={save.fieldError('reviewDays')}
              >
                <Input
                  inputMode="numeric"
                  className="max-w-40"
                  value={String(shown.reviewDays ?? '')}
                  onChange={(text) =>
                    edit({ reviewDays: /^\s*\d+\s*$/.test(text) ? Number(text) : text || null })
                  }
                />
              </Field>
              <Checkbox
                label="Require a sponsor"
                hint="An account with no sponsor becomes a finding."
                checked={shown.requireSponsor === true}
                onChange={(checked) => edit({ requireSponsor: checked })}
              />
              <Checkbox
                label="Send mail"
                hint="Invitations, critical findings and digests, if this server can send mail."
                checked={shown.sendMail === true}
                onChange={(checked) => edit({ sendMail: checked })}
              />
              <ActionError
                action={save}
                fields={['defaultCredentialHours', 'maxCredentialHours', 'accessTokenSeconds', 'reviewDays']}
              />
              <OwnersOnly>
                <div className="flex gap-2 border-t pt-4">
                  <Button type="submit" variant="primary" pending={save.pending}>
                    Save policy
                  </Button>
                  {Object.keys(edits).length > 0 && (
                    <Button onClick={() => replaceEdits({})}>Discard changes</Button>
                  )}
                </div>
              </OwnersOnly>
            </Form>
          </fieldset>
        </Card>
        <div className="grid grid-cols-1 gap-5">
          {shown.requireRegisteredApis === true && <StoppedAudiences />}
          <Violations
            proposed={{
              maxCredentialHours: longest,
              allowClientSecrets: edits.allowClientSecrets,
              allowOrganizationScope: edits.allowOrganizationScope,
            }}
          />
        </div>
      </div>
    </>
  );
}
