'use client';

import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { durationText, MINUTES } from '@/components/data/durations';
import type { ActionState } from '@/components/data/use-action';
import { ProjectPicker } from '@/components/pickers/project-picker';
import { RolePicker } from '@/components/pickers/role-picker';
import { useCaller } from '@/components/shell/caller';
import { Button } from '@/components/ui/button';
import { Checkbox } from '@/components/ui/checkbox';
import { Field } from '@/components/ui/field';
import { Input, Options, Select, Textarea } from '@/components/ui/input';
import { TOKEN_FIELDS, type ApiDraft } from './api-draft';

export const API_FIELDS = [
  'displayName',
  'description',
  'roles',
  'projectId',
  'tokenSeconds',
  'claims',
] as const;

export const ANY_PROJECT_WARNING = (
  <>
    A role granted in any project gives access, so the service must read <code>scope_id</code> to tell which.
  </>
);

// No id holds a colon.
const ANY = ':';

interface ApiFieldsProps {
  draft: ApiDraft;
  edit: (change: Partial<ApiDraft>) => void;
  action: ActionState<keyof ApiDraft>;
}

function TokenFields({ draft, edit, action }: ApiFieldsProps): ReactNode {
  const { policy } = useCaller();
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field optional label="Lifetime, in minutes" error={action.fieldError('tokenSeconds')}>
          <Input
            inputMode="decimal"
            placeholder={`The policy’s (${durationText(policy.accessTokenSeconds, MINUTES)})`}
            value={draft.tokenSeconds}
            onChange={(tokenSeconds) => edit({ tokenSeconds })}
          />
        </Field>
        <Field label="Signature">
          <Select value={draft.tokenAlgorithm} onChange={(tokenAlgorithm) => edit({ tokenAlgorithm })}>
            <Options
              labels={{ '': `The policy’s (${policy.tokenAlgorithm})`, ES256: 'ES256', RS256: 'RS256' }}
            />
          </Select>
        </Field>
        <Field label="Token type" hint="The typ header. Some verifiers accept only JWT.">
          <Select value={draft.tokenType} onChange={(tokenType) => edit({ tokenType })}>
            <Options labels={{ 'at+jwt': 'at+jwt', JWT: 'JWT' }} />
          </Select>
        </Field>
        <Field label="The scope claim lists">
          <Select value={draft.scopeClaim} onChange={(scopeClaim) => edit({ scopeClaim })}>
            <Options labels={{ roles: 'Roles', permissions: 'Permissions' }} />
          </Select>
        </Field>
      </div>
      <Checkbox
        label="Include the permissions claim"
        hint="Without it, a token is smaller."
        checked={draft.includePermissions}
        onChange={(includePermissions) => edit({ includePermissions })}
      />
      <Field
        optional
        label="Fixed claims"
        hint="A JSON object. Its members are added to every token for this API."
        error={action.fieldError('claims')}
      >
        <Textarea
          mono
          placeholder='e.g. {"team": "orders"}'
          value={draft.claims}
          onChange={(claims) => edit({ claims })}
        />
      </Field>
    </>
  );
}

/** What registering and editing share. */
export function ApiFields(props: ApiFieldsProps): ReactNode {
  const { draft, edit, action } = props;
  const { organization } = useCaller();
  const extended = draft.extended || TOKEN_FIELDS.some(action.fieldError);
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field
          label="Roles"
          hint="An account needs one of them to get a token, and the token carries no others."
          error={action.fieldError('roles')}
        >
          <RolePicker scopeId={organization.id} value={draft.roles} onChange={(roles) => edit({ roles })} />
        </Field>
        <Field
          label="Project"
          hint={draft.projectId ? 'Only roles that apply in this project give access.' : ANY_PROJECT_WARNING}
          error={action.fieldError('projectId')}
        >
          <ProjectPicker
            leading={[{ value: ANY, label: 'Any project' }]}
            value={draft.projectId || ANY}
            onChange={(id) => edit({ projectId: id === ANY ? '' : id })}
          />
        </Field>
      </div>
      <Field optional label="Description" error={action.fieldError('description')}>
        <Textarea rows={2} value={draft.description} onChange={(description) => edit({ description })} />
      </Field>
      <Button
        icon={ChevronRight}
        variant="ghost"
        aria-expanded={extended}
        onClick={() => edit({ extended: !extended })}
        className="-ml-2 justify-self-start px-2 aria-expanded:[&_svg]:rotate-90"
      >
        Token lifetime, signature and claims
      </Button>
      {extended && <TokenFields {...props} />}
    </>
  );
}
