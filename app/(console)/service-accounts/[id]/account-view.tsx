'use client';

import { useQueryStates } from 'nuqs';
import { useEffect, useState, type ComponentType, type ReactNode } from 'react';
import { WarnIfManaged } from '@/components/config/managed';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { ReachSection } from '@/components/reach/reach-section';
import { Tabs } from '@/components/ui/tabs';
import type { Account, Capabilities } from '@/lib/contract/accounts';
import type { Reply } from '@/lib/contract/routes';
import { AccessTab } from './access-tab';
import { AccountContext, type DialogName, type DialogOwner } from './account-context';
import { AccountHeader } from './account-header';
import { AccountNotices } from './account-notices';
import { ActivityTab } from './activity-tab';
import { AddFederationRule } from './add-federation-rule';
import { AddPublicKey } from './add-public-key';
import { RenameById, RevokeById, RotateById } from './credential-dialogs';
import { CredentialsTab } from './credentials-tab';
import { DeleteAccount } from './delete-account';
import { EditDetails } from './edit-details';
import { EditProjectRoles } from './edit-project-roles';
import { EditRoles } from './edit-roles';
import { EditSponsor } from './edit-sponsor';
import { GetToken } from './get-token';
import { HistoryTab } from './history-tab';
import { IssueCredential } from './issue-credential';
import { OverviewTab } from './overview-tab';
import { linkParsers, pageParsers, TAB_NAMES, type TabName } from './page-params';
import { RolesTab } from './roles-tab';
import { ShareAccount } from './share-account';
import { DisableAccount, EnableAccount } from './status-dialogs';

/** Dialogs live above the tabs, so that they outlast a change of tab. */
const DIALOGS: Record<DialogName, ComponentType<DialogOwner>> = {
  details: EditDetails,
  roles: EditRoles,
  projectRoles: EditProjectRoles,
  share: ShareAccount,
  sponsor: EditSponsor,
  issue: IssueCredential,
  rotate: RotateById,
  rename: RenameById,
  revoke: RevokeById,
  publicKey: AddPublicKey,
  federation: AddFederationRule,
  token: GetToken,
  disable: DisableAccount,
  enable: EnableAccount,
  delete: DeleteAccount,
};

/** A file holds no secret, and leaves alone the credentials that it does not declare. */
const BEYOND_FILES: DialogName[] = ['issue', 'rotate', 'rename', 'publicKey', 'federation', 'token'];

interface Lists {
  credentials?: Reply<'GET /service-accounts/{id}/credentials'>;
  history?: Reply<'GET /service-accounts/{id}/operations'>;
}

function AccountTabs({ account, lists }: { account: Account; lists: Lists }): ReactNode {
  const [{ tab }, setParams] = useQueryStates(pageParsers, { history: 'push' });
  // What the server read is out of date by the time its tab is opened again.
  const [painted, setPainted] = useState<TabName | null>(tab);
  if (painted && painted !== tab) setPainted(null);
  const initial = painted ? lists : {};

  const tabs: Record<TabName, { label: string; count?: number; content: ReactNode }> = {
    overview: { label: 'Overview', content: <OverviewTab /> },
    roles: { label: 'Roles', count: account.roles.length, content: <RolesTab /> },
    credentials: {
      label: 'Credentials',
      count: account.activeCredentialCount,
      content: <CredentialsTab initial={initial.credentials} />,
    },
    activity: { label: 'Activity', content: <ActivityTab /> },
    access: { label: 'Access', content: <AccessTab /> },
    reach: {
      label: 'Reach',
      content: (
        <ReachSection
          route="GET /service-accounts/{id}/reach"
          id={account.uid}
          description="Who can act as this account, and the accounts, roles and APIs that it leads to."
        />
      ),
    },
    history: { label: 'History', content: <HistoryTab initial={initial.history} /> },
  };
  return (
    <Tabs
      label="Service account"
      value={tab}
      onChange={(next) => void setParams({ tab: next, status: null, pageToken: null })}
      tabs={TAB_NAMES.map((value) => ({ value, ...tabs[value] }))}
    />
  );
}

export function AccountView(first: {
  account: Account;
  capabilities: Capabilities;
  lists: Lists;
}): ReactNode {
  const id = first.account.uid;
  const query = useApi('GET /service-accounts/{id}', { id }, { initial: first.account });
  const account = query.data ?? first.account;
  const { data: capabilities = first.capabilities } = useApi(
    'GET /service-accounts/{id}/capabilities',
    { id },
    { initial: first.capabilities },
  );
  const [{ open, about }, setLink] = useQueryStates(linkParsers);
  const [dialog, setDialog] = useDraft<{ name: DialogName; about?: string } | null>(
    `${account.uid}:dialog`,
    open && first.capabilities.canEdit ? { name: open, about: about ?? undefined } : null,
  );
  // Or a reload would ask again for what was just done.
  useEffect(() => {
    if (open) void setLink(null);
  }, [open, setLink]);
  const OpenDialog = dialog && DIALOGS[dialog.name];
  const gone = query.error?.status === 404 || query.error?.status === 403;

  return (
    <AccountContext
      value={{
        account,
        ...capabilities,
        canEdit: capabilities.canEdit && !gone,
        canImpersonate: capabilities.canImpersonate && !gone,
        openDialog: (name, about) => setDialog({ name, about }),
      }}
    >
      <AccountHeader gone={gone} />
      <AccountNotices gone={gone} />
      {!gone && <AccountTabs account={account} lists={first.lists} />}
      {OpenDialog && (
        <WarnIfManaged file={BEYOND_FILES.includes(dialog.name) ? null : account.managedBy}>
          <OpenDialog about={dialog.about} onClose={() => setDialog(null)} />
        </WarnIfManaged>
      )}
    </AccountContext>
  );
}
