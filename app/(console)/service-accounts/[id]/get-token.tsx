'use client';

import type { ReactNode } from 'react';
import { CredentialDialog, type Outcome } from '@/components/credentials/credential-dialog';
import { ShownOnce } from '@/components/credentials/shown-once';
import { SAMPLE_RESOURCE } from '@/components/credentials/snippets';
import type { ActionResult } from '@/components/data/action-result';
import { fieldRefusal } from '@/components/data/failure';
import { useDraft } from '@/components/data/use-draft';
import { useCallableApis } from '@/components/pickers/api-picker';
import { ProjectPicker } from '@/components/pickers/project-picker';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { BadgeList } from '@/components/ui/badge-list';
import { Description, DescriptionList } from '@/components/ui/description-list';
import { Field } from '@/components/ui/field';
import { Input, Select } from '@/components/ui/input';
import type { TokenReply } from '@/lib/contract/tokens';
import { useAccount, type DialogOwner } from './account-context';
import { impersonateAction } from './actions';

const NO_PROJECT = { value: '', label: 'Whole organization' };

function outcome(
  { access_token: token, expires_in: seconds, scope }: TokenReply,
  onSaved: () => void,
): Outcome {
  return {
    title: 'Your token',
    content: (
      <>
        <Alert tone="warning" title="This is the only time that the token is shown">
          Send it as a Bearer token. It ends early if your access to this account or your sign-in does.
        </Alert>
        <ShownOnce value={token} label="Access token" copyLabel="Copy token" onSaved={onSaved} />
        <DescriptionList className="gap-2">
          <Description term="Lasts">
            {seconds < 120 ? `${seconds} seconds` : `${Math.floor(seconds / 60)} minutes`}
          </Description>
          <Description term="Scope">
            <BadgeList items={scope.split(' ').filter(Boolean)} />
          </Description>
        </DescriptionList>
      </>
    ),
  };
}

export function GetToken({ onClose }: DialogOwner): ReactNode {
  const { account } = useAccount();
  const { isAdmin, organization } = useCaller();
  const [draft, setDraft] = useDraft(`${account.uid}:token`, { resource: '', scope: '', project: '' });
  const apis = useCallableApis(account.uid) ?? [];
  const given = (text: string): string | undefined => (text.trim() ? text : undefined);
  const setProject = (project: string): void => setDraft({ ...draft, project });

  function chooseApi(resource: string): void {
    setDraft({
      ...draft,
      resource,
      project: apis.find(({ audience }) => audience === resource)?.project ?? '',
    });
  }

  async function request(): Promise<ActionResult<TokenReply>> {
    const result = await impersonateAction(account.uid, {
      resource: given(draft.resource),
      scope: given(draft.scope),
      project: given(draft.project),
    });
    if (result.ok) return result;
    // OAuth's errors seldom name a field.
    const { reason, message, details } = result.error;
    if (reason === 'INVALID_TARGET') return fieldRefusal([{ field: 'resource', message }]);
    if (reason !== 'INVALID_SCOPE' || details.length > 0) return result;
    return fieldRefusal([{ field: 'scope', message }]);
  }

  return (
    <CredentialDialog
      title="Get a token"
      description={`A short-lived token as ${account.displayName}. It names you, and the audit log records it.`}
      submitLabel="Get token"
      request={request}
      outcome={outcome}
      fields={['resource', 'scope', 'project']}
      onClose={onClose}
    >
      {(action) => (
        <>
          {apis.length > 0 && (
            <Field optional label="API" hint="One that the account can call. It fills in the resource below.">
              <Select
                value={apis.some(({ audience }) => audience === draft.resource) ? draft.resource : ''}
                onChange={chooseApi}
              >
                <option value="">Choose an API</option>
                {apis.map(({ id, audience, displayName }) => (
                  <option key={id} value={audience}>
                    {displayName}
                  </option>
                ))}
              </Select>
            </Field>
          )}
          <Field
            optional
            label="Resource"
            hint={`The audience of the token. ${account.defaultApi ? 'The account’s default API' : 'Keyward’s own API'} when left empty.`}
            error={action.fieldError('resource')}
          >
            <Input
              mono
              placeholder={apis[0]?.audience ?? SAMPLE_RESOURCE}
              value={draft.resource}
              onChange={(resource) => setDraft({ ...draft, resource })}
            />
          </Field>
          <Field
            optional
            label="Roles"
            hint="Keeps only these roles or permissions, separated by spaces. All that apply when left empty."
            error={action.fieldError('scope')}
          >
            <Input
              mono
              placeholder={account.roles.join(' ')}
              value={draft.scope}
              onChange={(scope) => setDraft({ ...draft, scope })}
            />
          </Field>
          {account.scopeId === organization.id && (
            <Field
              optional
              label={isAdmin ? 'Project' : 'Project ID'}
              hint="Limits the token to one project, and adds the account’s roles there."
              error={action.fieldError('project')}
            >
              {isAdmin ? (
                <ProjectPicker leading={[NO_PROJECT]} value={draft.project} onChange={setProject} />
              ) : (
                <Input mono value={draft.project} onChange={setProject} />
              )}
            </Field>
          )}
        </>
      )}
    </CredentialDialog>
  );
}
