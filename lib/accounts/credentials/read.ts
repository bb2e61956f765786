import { and, count, eq } from 'drizzle-orm';
import type { z } from 'zod';
import { t, type CredentialRow } from '@/db';
import { listCredentialsSchema, type Credential } from '@/lib/contract/credentials';
import type { Page } from '@/lib/contract/routes/route';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { read, type Context } from '@/lib/core/context';
import { notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { bytesIn, fetchPage } from '@/lib/platform/paging';
import { findRow } from '@/lib/platform/rows';
import { presentCredential } from './present';
import { hasStatus } from './status';

export async function credentialOf(
  { db }: Context,
  { uid }: { uid: string },
  id: string,
): Promise<CredentialRow> {
  const credential = await findRow(db, 'credentials', { accountUid: uid, id });
  if (!credential) throw notFound('Credential');
  return credential;
}

export async function getCredential(actor: Actor, reference: string, id: string): Promise<Credential> {
  const context = await read(actor);
  const account = await openAccount(context, reference, 'read');
  return presentCredential(account, await credentialOf(context, account, id), context.now);
}

/** Newest first. */
export async function listCredentials(
  actor: Actor,
  reference: string,
  query: z.input<typeof listCredentialsSchema> = {},
): Promise<Page<'credentials', Credential>> {
  const context = await read(actor);
  const account = await openAccount(context, reference, 'read');
  const { status, ...page } = parseInput(listCredentialsSchema, query);
  const matching = and(eq(t.credentials.accountUid, account.uid), status && hasStatus(status, context.now));
  const { rows, ...next } = await fetchPage(page, {
    identity: ['credentials', account.uid, status],
    columns: [t.credentials.createdAt, t.credentials.id],
    descending: true,
    query: context.db.select().from(t.credentials),
    sizes: context.db.select({ bytes: bytesIn(t.credentials.material) }).from(t.credentials),
    where: matching,
  });
  const [counted] =
    page.offset === undefined
      ? []
      : await context.db.select({ total: count() }).from(t.credentials).where(matching);
  return {
    credentials: rows.map((row) => presentCredential(account, row, context.now)),
    ...next,
    ...counted,
  };
}
