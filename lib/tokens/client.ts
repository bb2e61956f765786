import { statusOf } from '@/lib/accounts/credentials/status';
import { recordAddressUse } from '@/lib/accounts/usage/address-use';
import { recordUse } from '@/lib/accounts/usage/last-use';
import { noteRefusal, type Cause } from '@/lib/accounts/usage/refusals';
import { isUsable } from '@/lib/core/account-access';
import { digest } from '@/lib/platform/identifiers';
import { isAddressAllowed } from '@/lib/platform/network/addresses';
import { now } from '@/lib/platform/runtime';
import { claimedClientId, credentialForAssertion, type ClientAssertion } from './assertion';
import { invalidClient } from './errors';
import { failThrottled } from './failures';
import { clientByKeyFile, type KeyFileJwt } from './key-file';
import { clientByCredential, clientBySecret, type Client } from './look-up';

export type ClientCredentials = { clientId: string; clientSecret: string } | ClientAssertion | KeyFileJwt;

export function obstacleTo(account: Client['account']): 'account_expired' | 'account_disabled' | null {
  if (isUsable(account)) return null;
  return account.status === 'active' ? 'account_expired' : 'account_disabled';
}

/** Notes a use of the account, or else why it may not be used now or from there. */
export function admitAccount(
  account: Client['account'],
  credentialId: string | undefined,
  address: string | undefined,
): boolean {
  const at = now();
  const reason =
    obstacleTo(account) ??
    (isAddressAllowed(account.allowedAddresses, address) ? null : 'address_not_allowed');
  if (reason) {
    noteRefusal(account.clientId, { reason, credentialId }, address);
    return false;
  }
  recordUse({ orgId: account.orgId, accountUid: account.uid, credentialId, at, address });
  recordAddressUse(account, address, at);
  return true;
}

async function byAssertion(given: ClientAssertion, address: string | undefined): Promise<Client | undefined> {
  const clientId = claimedClientId(given);
  if (clientId === undefined) return undefined;
  const verdict = await credentialForAssertion({ ...given, clientId });
  // Read again: fetching an issuer's keys can take long enough for a revocation to land.
  if (typeof verdict === 'string') return clientByCredential(verdict);
  noteRefusal(clientId, verdict, address);
  return undefined;
}

function faultOf({ account, credential }: Client, clientId: string | undefined): Cause | null {
  const credentialId = credential.id;
  if (clientId !== undefined && clientId !== account.clientId)
    return { reason: 'wrong_client_id', credentialId };
  const status = statusOf(credential, now());
  return status === 'active' ? null : { reason: `credential_${status}`, credentialId };
}

function identify(given: ClientCredentials, address: string | undefined): Promise<Client | undefined> {
  if ('clientSecret' in given) return clientBySecret(digest(given.clientSecret.trim()));
  return 'assertion' in given ? byAssertion(given, address) : clientByKeyFile(given.keyFileJwt, address);
}

/** Every way of authenticating ends in the same checks, and in the same refusal. */
export async function authenticateClient(
  given: ClientCredentials,
  address: string | undefined,
): Promise<Client> {
  const clientId = 'clientId' in given ? given.clientId?.trim() : undefined;
  const client = await identify(given, address);
  if (client) {
    const fault = faultOf(client, clientId);
    if (fault) noteRefusal(client.account.clientId, fault, address);
    else if (admitAccount(client.account, client.credential.id, address)) return client;
  } else if ('clientSecret' in given) {
    noteRefusal(clientId ?? '', { reason: 'unknown_secret' }, address);
  }
  return failThrottled(invalidClient(), address, clientId);
}
