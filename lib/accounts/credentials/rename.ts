import type { z } from 'zod';
import type { CredentialRow } from '@/db';
import { renameCredentialSchema, type Credential } from '@/lib/contract/credentials';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { change } from '@/lib/core/audit/change';
import { parseInput } from '@/lib/platform/input';
import { saveRow } from '@/lib/platform/rows';
import { aboutAccount } from '../present';
import { presentKey } from './keys';
import { credentialSnapshot, presentCredential } from './present';
import { credentialOf } from './read';

export function renameCredential(
  actor: Actor,
  reference: string,
  id: string,
  input: z.input<typeof renameCredentialSchema>,
): Promise<Credential> {
  return change(actor, async (context) => {
    const { db, now } = context;
    const account = await openAccount(context, reference, 'edit');
    const before = await credentialOf(context, account, id);
    const after = await saveRow(db, 'credentials', before, parseInput(renameCredentialSchema, input));
    // The Yandex Cloud API reads the whole key back from the operation.
    const snapshot = (row: CredentialRow): Record<string, unknown> => ({
      ...credentialSnapshot(row, now),
      ...(row.type === 'publicKey' && presentKey(row)),
    });
    return {
      result: presentCredential(account, after, now),
      operation: {
        ...aboutAccount('credential.rename', account),
        before: snapshot(before),
        after: snapshot(after),
      },
    };
  });
}
