'use client';

import type { ReactNode } from 'react';
import { Chart } from '@/components/charts/chart';
import { COLORS, useFormatDay, type Series } from '@/components/charts/series';
import { credentialMark, credentialName, LastUse } from '@/components/credentials/credential-facts';
import { useApi } from '@/components/data/use-api';
import { Alert } from '@/components/ui/alert';
import { Section } from '@/components/ui/card';
import { RelativeTime } from '@/components/ui/relative-time';
import type { Credential } from '@/lib/contract/credentials';
import { useAccount } from './account-context';
import { DialogButton } from './dialog-button';

const OLD = { name: 'Old secret', color: COLORS.neutral };
const NEW = { name: 'New secret', color: COLORS.main };

const STATES = {
  waiting: {
    tone: 'info',
    title: 'The new secret has not been used yet',
    advice: 'Give it to every client before the old one ends.',
  },
  moving: {
    tone: 'warning',
    title: 'Both secrets are in use',
    advice: 'The old one was used lately. Its last address may tell you which client has yet to move.',
  },
  quiet: {
    tone: 'success',
    title: 'The old secret is no longer in use',
    advice: 'Only the new one is in use. Revoke the old one, unless a client that seldom runs still has it.',
  },
  ended: { tone: 'success', title: 'The old secret no longer works', advice: 'The rotation is over.' },
} as const;

function Side({ series, credential }: { series: Series; credential: Credential }): ReactNode {
  return (
    <div>
      <dt className="flex flex-wrap items-center gap-x-2 font-medium">
        <span aria-hidden className="size-2.5 rounded-xs" style={{ background: series.color }} />
        {series.name} <code className="text-xs font-normal text-muted">{credentialMark(credential)}</code>
      </dt>
      <dd className="pl-4.5">
        {credential.lastUsedAt && 'Used '}
        <LastUse credential={credential} />
      </dd>
    </div>
  );
}

/** How far use has moved from a rotated secret to its successor. */
export function RotationProgress({ credentialId }: { credentialId: string }): ReactNode {
  const formatDay = useFormatDay();
  const id = useAccount().account.uid;
  const { data, error } = useApi(
    'GET /service-accounts/{id}/credentials/{credentialId}/rotation',
    { id, credentialId },
    { live: ({ state }) => state !== 'ended' },
  );
  if (!data) return error && <Alert tone="danger">{error.message}</Alert>;
  const { state, old, successor, days } = data;
  const { tone, title, advice } = STATES[state];
  return (
    <Section
      title={`Rotation of “${credentialName(old)}”`}
      description={
        state !== 'ended' && (
          <>
            The old secret ends <RelativeTime value={old.expiresAt} />.
          </>
        )
      }
    >
      <Alert
        tone={tone}
        title={title}
        action={
          state === 'quiet' && (
            <DialogButton opens="revoke" about={old.id} size="sm">
              Revoke old secret
            </DialogButton>
          )
        }
      >
        {advice}
      </Alert>
      <div className="mt-4 grid grid-cols-1 items-center gap-4 md:grid-cols-[16rem_minmax(0,1fr)]">
        <dl className="grid gap-3">
          <Side series={OLD} credential={old} />
          <Side series={NEW} credential={successor} />
        </dl>
        <Chart
          label="Tokens issued by day and secret"
          axis="Day (UTC)"
          series={[OLD, NEW]}
          columns={days.map((day) => ({ label: formatDay(day.date), values: [day.old, day.successor] }))}
          empty="Neither secret has got a token lately."
        />
      </div>
    </Section>
  );
}
