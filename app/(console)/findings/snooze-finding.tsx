'use client';

import { useState, type ReactNode } from 'react';
import { FormDialog } from '@/components/data/form-dialog';
import { useAction } from '@/components/data/use-action';
import { Field } from '@/components/ui/field';
import { Input, Options, Select } from '@/components/ui/input';
import { formatExact } from '@/components/ui/time';
import { useNow } from '@/components/ui/use-now';
import type { Finding } from '@/lib/contract/findings';
import { DAY, timestamp } from '@/lib/contract/time';
import { snoozeFindingAction } from './actions';
import { localMessage } from './finding-words';

const DURATIONS = { 1: '1 day', 7: '7 days', 30: '30 days', 90: '90 days', 365: '365 days' };

export function SnoozeFinding({ finding, onClose }: { finding: Finding; onClose: () => void }): ReactNode {
  const [reason, setReason] = useState('');
  const [days, setDays] = useState(30);
  const until = timestamp(useNow() + days * DAY);
  const snooze = useAction(snoozeFindingAction, { success: 'Finding snoozed', onSuccess: onClose });
  return (
    <FormDialog
      onClose={onClose}
      title="Snooze this finding"
      description={`${finding.serviceAccountName}: ${localMessage(finding)}`}
      action={snooze}
      fields={['reason', 'until']}
      submitLabel="Snooze"
      onSubmit={() => snooze.run(finding.id, { reason, until })}
    >
      <Field
        label="Reason"
        hint="Shown to other administrators, and kept in the audit log."
        error={snooze.fieldError('reason')}
      >
        <Input
          autoComplete="off"
          placeholder="Runs once a year, for the audit"
          value={reason}
          onChange={setReason}
        />
      </Field>
      <Field
        label="Duration"
        hint={`It returns on ${formatExact(until)}.`}
        error={snooze.fieldError('until')}
      >
        <Select value={days} onChange={(choice) => setDays(Number(choice))}>
          <Options labels={DURATIONS} />
        </Select>
      </Field>
    </FormDialog>
  );
}
