import { and, eq, getTableColumns, isNull, type SQL } from 'drizzle-orm';
import type { PgTable } from 'drizzle-orm/pg-core';
import { t, type Reader, type Row, type Transaction } from '@/db';
import type { AccessBinding } from '@/lib/contract/access-bindings';
import type { CredentialType } from '@/lib/contract/credentials';
import { isStorable } from '@/lib/contract/fields';
import type { Finding } from '@/lib/contract/findings';
import type { MailMessage } from '@/lib/contract/mail';
import type { Operation } from '@/lib/contract/operations';
import type { RefusalReason } from '@/lib/contract/usage';
import type { Topic } from '@/lib/contract/webhooks';

declare module '@/db/column-types' {
  interface ColumnTypes {
    accessRole: AccessBinding['roleId'] | 'sponsor';
    action: Operation['action'];
    credentialType: CredentialType;
    findingAction: Finding['action'];
    findingKind: Finding['kind'];
    mailKind: MailMessage['kind'];
    refusalReason: RefusalReason;
    targetType: Operation['target']['type'];
    topic: Topic;
  }
}

/** A row that has these values and meets the condition. Text that cannot be stored matches none. */
export async function findRow<Name extends keyof typeof t, Column extends keyof Row<Name>>(
  db: Reader,
  name: Name,
  values: Pick<Row<Name>, Column>,
  condition?: SQL,
): Promise<Row<Name> | undefined> {
  const table: PgTable = t[name];
  const wanted = new Map(Object.entries<unknown>(values));
  if ([...wanted.values()].some((value) => typeof value === 'string' && !isStorable(value))) return undefined;
  const matches = Object.entries(getTableColumns(table))
    .filter(([key]) => wanted.has(key))
    .map(([key, column]) => (wanted.get(key) === null ? isNull(column) : eq(column, wanted.get(key))));
  const rows = await db
    .select()
    .from(table)
    .where(and(...matches, condition))
    .limit(1);
  return rows[0] as Row<Name> | undefined;
}

/** Writes only the changes, and gives the row with them. */
export async function saveRow<Name extends 'credentials' | 'findings' | 'members' | 'webhooks'>(
  db: Transaction,
  name: Name,
  row: Row<Name>,
  changes: Partial<Row<Name>>,
): Promise<Row<Name>> {
  const table: PgTable = t[name];
  await db.update(table).set(changes).where(eq(t[name].id, row.id));
  return { ...row, ...changes };
}
