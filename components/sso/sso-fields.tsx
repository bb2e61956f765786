import type { ReactNode } from 'react';
import { Checkbox } from '@/components/ui/checkbox';
import { CopyButton } from '@/components/ui/copy-button';
import { Field } from '@/components/ui/field';
import { Input, Textarea } from '@/components/ui/input';
import type { SsoValues } from './sso-values';

const ADVANCED_FIELDS = ['scopes', 'subjectClaim', 'emailClaim', 'groupsClaim', 'requiredClaims'] as const;
export const SSO_FIELDS = ['issuer', 'clientId', 'clientSecret', ...ADVANCED_FIELDS] as const;

interface SsoFieldsProps {
  /** Empty until the organization has an ID. */
  redirectUrl: string;
  values: SsoValues;
  onChange: (values: SsoValues) => void;
  clientSecret: string;
  onClientSecretChange: (secret: string) => void;
  fieldError: (field: (typeof SSO_FIELDS)[number]) => string | undefined;
  /** A secret is stored, and will be kept unless another is typed. */
  hasSecret?: boolean;
  /** Shows the scopes and claims from the start. */
  expanded?: boolean;
}

export function SsoFields({
  redirectUrl,
  values,
  onChange,
  clientSecret,
  onClientSecretChange,
  fieldError,
  hasSecret,
  expanded,
}: SsoFieldsProps): ReactNode {
  const bind = (name: Exclude<keyof SsoValues, 'trustEmails'>) => ({
    mono: true,
    value: values[name],
    onChange: (text: string) => onChange({ ...values, [name]: text }),
  });
  const setting = (name: (typeof ADVANCED_FIELDS)[number], label: string, hint: string): ReactNode => (
    <Field label={label} hint={hint} optional={name === 'groupsClaim'} error={fieldError(name)}>
      <Input {...bind(name)} />
    </Field>
  );
  return (
    <>
      <Field
        label="Redirect URL"
        hint="Register a web application at your provider with this URL, then fill in its details."
      >
        <div className="flex items-center gap-1.5">
          <Input
            mono
            readOnly
            value={redirectUrl}
            placeholder="Needs an organization ID"
            className="bg-canvas"
          />
          {redirectUrl && <CopyButton value={redirectUrl} label="Copy redirect URL" />}
        </div>
      </Field>
      <Field label="Issuer URL" error={fieldError('issuer')}>
        <Input type="url" placeholder="https://login.example.com" {...bind('issuer')} />
      </Field>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Client ID" error={fieldError('clientId')}>
          <Input {...bind('clientId')} />
        </Field>
        <Field label="Client secret" error={fieldError('clientSecret')}>
          <Input
            mono
            type="password"
            autoComplete="new-password"
            placeholder={hasSecret ? 'Unchanged' : undefined}
            value={clientSecret}
            onChange={onClientSecretChange}
          />
        </Field>
      </div>
      <details open={ADVANCED_FIELDS.some(fieldError) || expanded}>
        <summary className="w-fit rounded-sm py-0.5 text-muted hover:text-fg">Scopes and claims</summary>
        <div className="mt-3 grid gap-4 sm:grid-cols-2">
          {setting('scopes', 'Scopes', 'Groups may need a scope of their own.')}
          {setting('subjectClaim', 'Subject claim', 'Identifies a person permanently.')}
          {setting(
            'emailClaim',
            'Email claim',
            'Invitations match it. For any claim other than email, also trust the provider’s emails.',
          )}
          {setting('groupsClaim', 'Groups claim', 'A name or a dotted path.')}
          <Field
            optional
            label="Required claims"
            className="sm:col-span-2"
            hint="One name=value a line, such as tid for Entra or hd for Google. Anyone without them is refused."
            error={fieldError('requiredClaims')}
          >
            <Textarea rows={2} {...bind('requiredClaims')} />
          </Field>
          <Checkbox
            className="sm:col-span-2"
            label="Trust the provider’s emails"
            hint="For a provider that sends no email_verified claim. Safe only if people cannot choose their own address there."
            checked={values.trustEmails}
            onChange={(checked) => onChange({ ...values, trustEmails: checked })}
          />
        </div>
      </details>
    </>
  );
}
