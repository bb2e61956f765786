'use client';

import { RotateCw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { QueryView } from '@/components/data/query-view';
import { useApi } from '@/components/data/use-api';
import { OwnersOnly, useCaller } from '@/components/shell/caller';
import { StatusBadge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { CopyableDescription, DescriptionList } from '@/components/ui/description-list';
import { PageHeader } from '@/components/ui/page-header';
import { RelativeTime } from '@/components/ui/relative-time';
import { Table, Td, TimeTd, Tr } from '@/components/ui/table';
import type { Reply } from '@/lib/contract/routes';
import type { PublishedKey } from '@/lib/contract/signing-keys';
import { ReplaceKeys, RotateKey } from './rotation-dialogs';

const STATUSES = {
  next: { label: 'Next', tone: 'accent' },
  signing: { label: 'Signing', tone: 'success' },
  retiring: { label: 'Retiring', tone: 'neutral' },
} as const;

function KeyRow({ kid, algorithm, status, createdAt, signsFrom, publishedUntil }: PublishedKey): ReactNode {
  const starts = <RelativeTime value={signsFrom} />;
  const ends = <RelativeTime value={publishedUntil} fallback="After a rotation" />;
  return (
    <Tr>
      <Td>
        <code className="block wrap-anywhere">{kid}</code>
        <div className="text-xs text-muted">
          {algorithm}
          <p className="md:hidden">Signs from: {starts}</p>
          <p className="md:hidden">Withdrawn: {ends}</p>
        </div>
      </Td>
      <Td>
        <StatusBadge {...STATUSES[status]} />
      </Td>
      <TimeTd className="max-xl:hidden" value={createdAt} />
      <Td className="max-md:hidden">{starts}</Td>
      <Td className="max-md:hidden">{ends}</Td>
    </Tr>
  );
}

export function SigningKeys({ initial }: { initial: Reply<'GET /signing-keys'> }): ReactNode {
  const { issuer } = useCaller().organization;
  const query = useApi('GET /signing-keys', {}, { initial });
  const [dialog, setDialog] = useState<'rotate' | 'replace'>();
  const close = (): void => setDialog(undefined);
  const keys = query.data?.signingKeys ?? [];

  return (
    <>
      <PageHeader
        title="Signing keys"
        description="Keyward signs your organization’s tokens with these, and services verify them with the public halves."
        actions={
          <OwnersOnly>
            <Button icon={RotateCw} variant="primary" onClick={() => setDialog('rotate')}>
              Rotate key
            </Button>
          </OwnersOnly>
        }
      />
      <div className="grid grid-cols-1 gap-4">
        <Section
          flush
          title="Published keys"
          description="A key is published before it signs, and stays until its last tokens have run out. If an API asks for another algorithm than the policy’s, one key of each signs."
        >
          <QueryView query={query}>
            {({ signingKeys }) => (
              <Table
                label="Signing keys"
                columns={[
                  'Key ID',
                  'Status',
                  ['Published', 'max-xl:hidden'],
                  ['Signs from', 'max-md:hidden'],
                  ['Withdrawn', 'max-md:hidden'],
                ]}
              >
                {signingKeys.map((key) => (
                  <KeyRow key={key.kid} {...key} />
                ))}
              </Table>
            )}
          </QueryView>
        </Section>
        <Section title="For services that verify tokens">
          <DescriptionList>
            <CopyableDescription term="Issuer" value={issuer} label="Copy issuer" />
            <CopyableDescription term="Key set" value={`${issuer}/jwks`} label="Copy key set URL" />
          </DescriptionList>
        </Section>
        <OwnersOnly>
          <Section
            title="Emergency"
            description="If a signing key may have leaked, replace all of them at once. That ends every token."
            actions={
              <Button variant="danger-outline" onClick={() => setDialog('replace')}>
                Replace keys now
              </Button>
            }
          />
        </OwnersOnly>
      </div>
      {dialog === 'rotate' && <RotateKey keys={keys} onClose={close} />}
      {dialog === 'replace' && <ReplaceKeys onClose={close} />}
    </>
  );
}
