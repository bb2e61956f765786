import type { AccountRow, Row } from '@/db';
import { SEVERITIES } from '@/lib/contract/constants';
import type { Finding } from '@/lib/contract/findings';
import { timestamp } from '@/lib/contract/time';
import { roleIn, timeIn, type Facts } from './facts';

export function severityOf({ rank }: Pick<Row<'findings'>, 'rank'>): Finding['severity'] {
  return SEVERITIES[rank] ?? 'low';
}

export function presentFinding(
  row: Row<'findings'>,
  account: Pick<AccountRow, 'id' | 'displayName'>,
): Finding {
  return {
    id: row.id,
    kind: row.kind,
    severity: severityOf(row),
    serviceAccountId: account.id,
    serviceAccountUid: row.accountUid,
    serviceAccountName: account.displayName,
    scopeId: row.scopeId,
    credentialId: row.credentialId,
    role: roleIn(row.facts as Facts | null),
    message: row.message,
    messageTime: timestamp(timeIn(row.facts as Facts | null)),
    action: row.action,
    since: timestamp(row.since),
    snooze: row.snooze && { ...row.snooze, until: timestamp(row.snooze.until) },
  };
}
