'use client';

import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { ManagedBadge, WarnIfManaged } from '@/components/config/managed';
import { ConfirmAction } from '@/components/data/confirm-action';
import { useApi } from '@/components/data/use-api';
import { useDraft } from '@/components/data/use-draft';
import { useCaller } from '@/components/shell/caller';
import { Button, ButtonLink } from '@/components/ui/button';
import { PageHeader } from '@/components/ui/page-header';
import type { Api } from '@/lib/contract/apis';
import { deleteApiAction } from '../actions';
import { PresetSteps } from '../preset-steps';
import { ApiCallers } from './api-callers';
import { ApiFacts } from './api-facts';
import { EditApi } from './edit-api';
import { HowToVerify } from './how-to-verify';

function DeleteApi({ api }: { api: Api }): ReactNode {
  const { requireRegisteredApis } = useCaller().policy;
  return (
    <ConfirmAction
      button={{ children: 'Delete' }}
      title={`Delete “${api.displayName}”?`}
      description="An API can be deleted only when it is no account’s default."
      confirmLabel="Delete API"
      action={() => deleteApiAction(api.id)}
      dryRun={() => deleteApiAction(api.id, true)}
      success="API deleted"
      leaveTo="/apis"
    >
      <ul className="grid list-disc gap-1.5 pl-5 wrap-anywhere">
        <li>A gateway that calls its check URL refuses every request.</li>
        <li>
          {requireRegisteredApis || !URL.canParse(api.audience) ? (
            <>
              No account can get a new token for <code>{api.audience}</code>.
            </>
          ) : (
            <>
              <strong className="font-semibold">Every account</strong> can get a token for{' '}
              <code>{api.audience}</code>. A service that verifies only the audience will accept them all.
            </>
          )}
        </li>
        <li>Tokens that were already issued stay valid until they expire.</li>
      </ul>
    </ConfirmAction>
  );
}

export function ApiView({ initial }: { initial: Api }): ReactNode {
  const { isOwner } = useCaller();
  const { data: api = initial } = useApi('GET /apis/{id}', { id: initial.id }, { initial });
  const [editing, setEditing] = useDraft('editing', false);
  const [presetId] = useQueryState('preset');
  return (
    <WarnIfManaged file={api.managedBy}>
      <PageHeader
        back={{ href: '/apis', label: 'APIs' }}
        title={api.displayName}
        badge={<ManagedBadge file={api.managedBy} />}
        description={api.description}
        actions={
          isOwner && (
            <>
              <ButtonLink variant="ghost" prefetch={false} href={`/audit-log?targetId=${api.id}`}>
                History
              </ButtonLink>
              <Button onClick={() => setEditing(true)}>Edit API</Button>
              <DeleteApi api={api} />
            </>
          )
        }
      />
      <div className="grid grid-cols-1 gap-5">
        <PresetSteps presetId={presetId} audience={api.audience} />
        <ApiFacts api={api} />
        <ApiCallers api={api} />
        <HowToVerify api={api} />
      </div>
      {editing && <EditApi api={api} onClose={() => setEditing(false)} />}
    </WarnIfManaged>
  );
}
