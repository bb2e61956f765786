'use client';

import type { ReactNode } from 'react';
import { useCaller } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { CopyableDescription, Description, DescriptionList } from '@/components/ui/description-list';
import { formatExact } from '@/components/ui/time';
import type { IssuedCredential } from '@/lib/contract/credentials';
import type { Outcome } from './credential-dialog';
import { FirstToken } from './first-token';
import { ShownOnce } from './shown-once';
import { envFile, fileName } from './snippets';
import { TokenSnippets } from './token-snippets';

export function secretOutcome(credential: IssuedCredential, onSaved: () => void): Outcome {
  const content = <SecretView credential={credential} onSaved={onSaved} />;
  return { title: 'Save your secret', toSave: 'secret', content };
}

function SecretView({
  credential,
  onSaved,
}: {
  credential: IssuedCredential;
  onSaved: () => void;
}): ReactNode {
  const { clientId, clientSecret: secret = '', expiresAt } = credential;
  const client = { clientId, tokenUrl: useCaller().organization.tokenEndpoint };
  return (
    <>
      <Alert tone="warning" title="This is the only time that the secret is shown">
        Keyward keeps just its hash. If you lose it, revoke it and issue another.
      </Alert>
      <ShownOnce
        value={secret}
        label="Client secret"
        copyLabel="Copy secret"
        file={{ label: 'Download .env', name: fileName(clientId, 'env'), text: envFile(client, secret) }}
        onSaved={onSaved}
      />
      <DescriptionList className="gap-2">
        <CopyableDescription term="Client ID" value={clientId} label="Copy client ID" />
        <Description term="Expires">{expiresAt ? formatExact(expiresAt) : 'Never'}</Description>
      </DescriptionList>
      <TokenSnippets clientId={clientId} />
      <FirstToken credential={credential} />
    </>
  );
}
