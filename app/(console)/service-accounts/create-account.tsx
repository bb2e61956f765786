'use client';

import { ChevronRight } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { AddressEditor, addressesFromText } from '@/components/accounts/address-editor';
import { DefaultApiField } from '@/components/accounts/default-api-field';
import { LabelEditor, labelsFromRows, type LabelRow } from '@/components/accounts/label-editor';
import { TokenSize } from '@/components/accounts/token-size';
import { FormDialog } from '@/components/data/form-dialog';
import { required } from '@/components/data/form-values';
import { useAction } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { ExpiryPicker } from '@/components/pickers/expiry-picker';
import type { Option } from '@/components/pickers/option-list';
import { ProjectPicker } from '@/components/pickers/project-picker';
import { RolePicker } from '@/components/pickers/role-picker';
import { useCaller } from '@/components/shell/caller';
import { Button } from '@/components/ui/button';
import { Checkbox } from '@/components/ui/checkbox';
import type { DialogState } from '@/components/ui/dialog';
import { Field } from '@/components/ui/field';
import { Input, Textarea } from '@/components/ui/input';
import { suggestAccountId } from '@/lib/contract/account-names';
import { administeredProjects, administers } from '@/lib/contract/grants';
import type { Caller } from '@/lib/contract/members';
import { createAccountAction } from './actions';

interface Draft {
  displayName: string;
  /** Until it is typed, the id follows the name. */
  id?: string;
  description: string;
  /** Until it is chosen, the scope is the likely one. */
  scopeId?: string;
  roles: string[];
  defaultApi: string | null;
  expiresAt: string | null;
  labels: LabelRow[];
  addresses: string;
  isSponsor: boolean;
  extended: boolean;
}

const BLANK: Draft = {
  displayName: '',
  description: '',
  roles: [],
  defaultApi: null,
  expiresAt: null,
  labels: [],
  addresses: '',
  isSponsor: true,
  extended: false,
};

const FIELDS = ['displayName', 'id', 'description', 'scope', 'scopeId', 'roles', 'defaultApi'] as const;
const EXTENDED_FIELDS = [...FIELDS, 'expiresAt', 'labels', 'allowedAddresses'] as const;

/** The project being listed, or the only one the caller has. The widest scope is a default only where it is the only one. */
function likelyScope(caller: Caller, listedScopeId: string, hasNoProject: boolean): string {
  const { grants, organization } = caller;
  if (hasNoProject && !organizationOption(caller).refusal) return organization.id;
  if (listedScopeId && administers(grants, listedScopeId)) return listedScopeId;
  const projects = administeredProjects(grants);
  return projects !== 'all' && projects.length === 1 ? projects.join() : '';
}

function organizationOption({ organization, grants, policy }: Caller): Option {
  const option = {
    value: organization.id,
    label: 'Whole organization',
    detail: 'Its roles apply in every project.',
  };
  if (!administers(grants, organization.id))
    return { ...option, refusal: 'You do not administer the organization.' };
  if (!policy.allowOrganizationScope) return { ...option, refusal: 'Policy allows project accounts only.' };
  return option;
}

export function CreateAccount({
  listedScopeId,
  ...dialog
}: DialogState & { listedScopeId: string }): ReactNode {
  const caller = useCaller();
  const router = useRouter();
  const [draft, setDraft] = useDraft('new-account', BLANK);
  const create = useAction(createAccountAction, {
    success: 'Service account created',
    navigates: true,
    onSuccess: (account) =>
      router.push(
        `/service-accounts/${account.id}?tab=credentials${caller.policy.allowClientSecrets ? '&open=issue' : ''}`,
      ),
  });
  const edit = (change: Partial<Draft>): void => setDraft((current) => ({ ...current, ...change }));
  const id = draft.id ?? suggestAccountId(draft.displayName);
  const projects = useApi('GET /projects', { pageSize: 1 }, { enabled: dialog.open }).data?.projects;
  const scopeId = draft.scopeId ?? likelyScope(caller, listedScopeId, projects?.length === 0);

  function submit(): void {
    create.run({
      displayName: draft.displayName,
      id: id.trim() || undefined,
      description: draft.description,
      scope: scopeId === caller.organization.id ? 'organization' : 'project',
      scopeId: required(scopeId),
      roles: draft.roles,
      sponsor: draft.isSponsor ? { type: 'member', id: caller.principal.id } : null,
      defaultApi: draft.defaultApi,
      expiresAt: draft.expiresAt,
      labels: labelsFromRows(draft.labels),
      allowedAddresses: addressesFromText(draft.addresses),
    });
  }

  return (
    <FormDialog
      {...dialog}
      size="lg"
      title="New service account"
      description="An identity for one program. Next, you give it a credential."
      action={create}
      fields={draft.extended ? EXTENDED_FIELDS : FIELDS}
      submitLabel="Create account"
      onSubmit={submit}
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Name" error={create.fieldError('displayName')}>
          <Input
            autoComplete="off"
            placeholder="e.g. Nightly backup"
            value={draft.displayName}
            onChange={(displayName) => edit({ displayName })}
          />
        </Field>
        <Field label="ID" hint="Its client ID is made from this." error={create.fieldError('id')}>
          <Input mono placeholder="Made from the name" value={id} onChange={(id) => edit({ id })} />
        </Field>
      </div>
      <Field optional label="Description" error={create.fieldError('description')}>
        <Textarea
          rows={2}
          placeholder="What uses it, and whom to ask about it"
          value={draft.description}
          onChange={(description) => edit({ description })}
        />
      </Field>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field
          label="Scope"
          hint="Where its roles apply. It cannot be changed."
          error={create.fieldError('scopeId') ?? create.fieldError('scope')}
        >
          <ProjectPicker
            administeredOnly
            offersNew
            placeholder="Choose a scope"
            leading={[organizationOption(caller)]}
            value={scopeId}
            onChange={(chosen) => edit({ scopeId: chosen })}
          />
        </Field>
        <Field
          optional
          label="Roles"
          hint={scopeId ? 'You can grant the roles that you have there.' : 'Choose a scope first.'}
          error={create.fieldError('roles')}
        >
          <RolePicker
            disabled={!scopeId}
            scopeId={scopeId}
            value={draft.roles}
            onChange={(roles) => edit({ roles })}
          />
        </Field>
      </div>
      <TokenSize roles={draft.roles} />
      <DefaultApiField
        value={draft.defaultApi}
        onChange={(defaultApi) => edit({ defaultApi })}
        error={create.fieldError('defaultApi')}
      />
      <Checkbox
        label="Make me its sponsor"
        hint="A sponsor is responsible for the account, and reviews its access."
        checked={draft.isSponsor}
        onChange={(isSponsor) => edit({ isSponsor })}
      />
      <Button
        icon={ChevronRight}
        variant="ghost"
        aria-expanded={draft.extended}
        onClick={() => edit({ extended: !draft.extended })}
        className="-ml-2 justify-self-start px-2 aria-expanded:[&_svg]:rotate-90"
      >
        Expiry, labels and addresses
      </Button>
      {draft.extended && (
        <>
          <ExpiryPicker
            allowNever
            value={draft.expiresAt}
            onChange={(expiresAt) => edit({ expiresAt })}
            error={create.fieldError('expiresAt')}
          />
          <LabelEditor value={draft.labels} onChange={(labels) => edit({ labels })} error={create.error} />
          <AddressEditor
            value={draft.addresses}
            onChange={(addresses) => edit({ addresses })}
            error={create.error}
          />
        </>
      )}
    </FormDialog>
  );
}
