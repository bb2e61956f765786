import { createContext, use } from 'react';
import type { Account, Capabilities } from '@/lib/contract/accounts';

export type DialogName =
  | 'details'
  | 'roles'
  | 'issue'
  | 'rotate'
  | 'rename'
  | 'revoke'
  | 'publicKey'
  | 'federation'
  | 'token'
  | 'disable'
  | 'enable'
  | 'delete'
  | 'projectRoles'
  | 'sponsor'
  | 'share';

export interface DialogOwner {
  /** Unmounts the dialog, and with it all that it holds. */
  onClose: () => void;
  /** The id of what it is about, where that is less than the account: a project, a credential. */
  about?: string;
}

interface OpenAccount extends Capabilities {
  /** Name it by `uid`, so that a tab left open never reaches a later account of the same name (rule 7). */
  account: Account;
  openDialog: (name: DialogName, about?: string) => void;
}

export const AccountContext = createContext<OpenAccount | null>(null);

/** The page's account as last read, and what the caller may do to it. */
export function useAccount(): OpenAccount {
  const open = use(AccountContext);
  if (!open) throw new Error('useAccount needs an AccountView above it.');
  return open;
}
