'use client';

import { useState, type ReactNode } from 'react';
import { CredentialDetails } from '@/components/credentials/credential-details';
import { CredentialDialog } from '@/components/credentials/credential-dialog';
import {
  answerTo,
  PRESETS,
  ruleFrom,
  type Answers,
  type Question,
} from '@/components/credentials/federation-presets';
import { FirstToken } from '@/components/credentials/first-token';
import { KeyField } from '@/components/credentials/key-field';
import type { ActionResult } from '@/components/data/action-result';
import { fieldRefusal } from '@/components/data/failure';
import { useDraft } from '@/components/data/use-draft';
import { Field } from '@/components/ui/field';
import { Input, Options, Select, Textarea } from '@/components/ui/input';
import type { IssuedCredential } from '@/lib/contract/credentials';
import { useAccount, type DialogOwner } from './account-context';
import { issueCredentialAction } from './actions';
import { CREDENTIAL_FIELDS, CredentialFields, useCredentialDraft } from './credential-fields';

type Platform = keyof typeof PRESETS;

const PLATFORM: Question = {
  name: 'platform',
  label: 'Platform',
  choices: Object.fromEntries(Object.entries(PRESETS).map(([name, { label }]) => [name, label])),
};

interface QuestionFieldProps {
  question: Question;
  value: string;
  onChange: (value: string) => void;
  error?: string;
}

function QuestionField({ question, value, onChange, error }: QuestionFieldProps): ReactNode {
  const { label, hint, optional, half, choices, multiline, placeholder } = question;

  const Text = multiline ? Textarea : Input;
  return (
    <Field
      label={label}
      hint={hint}
      optional={optional}
      error={error}
      className={half ? undefined : 'col-span-full'}
    >
      {choices ? (
        <Select value={value} onChange={onChange}>
          <Options labels={choices} />
        </Select>
      ) : (
        <Text mono placeholder={placeholder} value={value} onChange={onChange} />
      )}
    </Field>
  );
}

export function AddFederationRule({ onClose }: DialogOwner): ReactNode {
  const { account } = useAccount();
  const [draft, setDraft] = useCredentialDraft('federation');
  const [platform, setPlatform] = useDraft<Platform>(`${account.uid}:platform`, 'github');
  const [typed, setTyped] = useDraft<Partial<Record<Platform, Answers>>>(`${account.uid}:answers`, {});
  const [keySet, setKeySet] = useState('');
  const preset = PRESETS[platform];
  const answers = typed[platform] ?? {};
  const questions = preset.questions(answers);
  const made = ruleFrom(preset, answers);

  async function request(): Promise<ActionResult<IssuedCredential>> {
    if ('errors' in made) return fieldRefusal(made.errors);
    return issueCredentialAction(account.uid, {
      type: 'federation',
      name: draft.name,
      expiresAt: draft.expiresAt,
      ...made.rule,
      jwks: keySet.trim() || undefined,
    });
  }

  return (
    <CredentialDialog
      size="lg"
      title="Add a federation rule"
      description={`A workload that matches can act as ${account.displayName} with its platform’s own token. There is no secret to keep.`}
      submitLabel="Add rule"
      request={request}
      outcome={(credential) => ({
        title: 'Federation rule added',
        content: (
          <>
            <CredentialDetails credential={credential} clientId={credential.clientId} />
            <FirstToken credential={credential} />
          </>
        ),
      })}
      fields={[...CREDENTIAL_FIELDS, 'jwks', ...questions.map(({ name }) => name)]}
      onClose={onClose}
    >
      {(action) => (
        <>
          <QuestionField
            question={PLATFORM}
            value={platform}
            onChange={(next) => {
              action.reset();
              setKeySet('');
              setPlatform(next as Platform);
            }}
          />
          <div className="grid grid-cols-1 gap-4 sm:grid-cols-2">
            {questions.map((question) => (
              <QuestionField
                key={question.name}
                question={question}
                value={answerTo(question, answers)}
                onChange={(value) =>
                  setTyped({ ...typed, [platform]: { ...answers, [question.name]: value } })
                }
                error={action.fieldError(question.name)}
              />
            ))}
          </div>
          {'rule' in made && platform !== 'custom' && (
            <p className="text-xs wrap-anywhere text-muted">
              It will match tokens with the subject <code className="text-fg">{made.rule.subject}</code>
            </p>
          )}
          {preset.keySetHint && (
            <KeyField
              key={platform}
              optional
              label="Key set"
              hint={preset.keySetHint}
              placeholder='{"keys": […]}'
              value={keySet}
              onChange={setKeySet}
              error={action.fieldError('jwks')}
            />
          )}
          <div className="grid grid-cols-1 gap-4 sm:grid-cols-2">
            <CredentialFields draft={draft} onChange={setDraft} action={action} />
          </div>
        </>
      )}
    </CredentialDialog>
  );
}
