'use client';

import { KeyRound, Pause, Pencil, Play, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ConfirmAction } from '@/components/data/confirm-action';
import { useAction } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { OwnersOnly } from '@/components/shell/caller';
import { Alert } from '@/components/ui/alert';
import { Button, ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Description, DescriptionList, TimeDescription } from '@/components/ui/description-list';
import { PageHeader } from '@/components/ui/page-header';
import { RelativeTime } from '@/components/ui/relative-time';
import type { Webhook } from '@/lib/contract/webhooks';
import { deleteWebhookAction, updateWebhookAction } from '../actions';
import { RotateWebhookSecret } from '../secret-dialogs';
import { FORMATS, topicNames, WebhookStatus } from '../webhook-facts';
import { DeliveryLog } from './delivery-log';
import { EditWebhook } from './edit-webhook';

function Hindrance({ webhook: { enabled, disabledReason, pausedUntil } }: { webhook: Webhook }): ReactNode {
  if (disabledReason) {
    return (
      <Alert tone="danger" title="Keyward disabled this webhook: its receiver answered 410 Gone">
        The endpoint or the chat channel was probably removed. Restore it, or choose Edit and enter a new URL.
        Then choose Enable, and the deliveries that are pending go out.
      </Alert>
    );
  }
  if (!enabled || !pausedUntil) return null;
  return (
    <Alert tone="warning" title="The receiver asked Keyward to wait, or seems to be down">
      Events are kept until the pause ends (<RelativeTime value={pausedUntil} />
      ). If the receiver is ready now, send a test event: one that arrives ends the pause.
    </Alert>
  );
}

function Details({ webhook }: { webhook: Webhook }): ReactNode {
  const [dialog, setDialog] = useState<'edit' | 'rotate'>();
  const close = (): void => setDialog(undefined);
  return (
    <Section
      title="Details"
      actions={
        <>
          <OwnersOnly>
            <Button icon={KeyRound} size="sm" onClick={() => setDialog('rotate')}>
              Rotate secret
            </Button>
            <Button icon={Pencil} size="sm" onClick={() => setDialog('edit')}>
              Edit
            </Button>
          </OwnersOnly>
        </>
      }
    >
      <DescriptionList>
        <Description term="Sends to">
          <code>{webhook.origin}</code>
        </Description>
        <Description term="Format">{FORMATS[webhook.format].label}</Description>
        <Description term="Events">{topicNames(webhook)}</Description>
        <TimeDescription term="Created" value={webhook.createdAt} />
      </DescriptionList>
      {dialog === 'edit' && <EditWebhook webhook={webhook} onClose={close} />}
      {dialog === 'rotate' && <RotateWebhookSecret webhook={webhook} onClose={close} />}
    </Section>
  );
}

export function WebhookView({ initial }: { initial: Webhook }): ReactNode {
  const { data: webhook = initial } = useApi(
    'GET /webhooks/{id}',
    { id: initial.id },
    {
      initial,
      live: ({ enabled }) => enabled,
    },
  );
  const { id, name, enabled } = webhook;
  const toggle = useAction(updateWebhookAction, { toastErrors: true });
  const ToggleIcon = enabled ? Pause : Play;
  return (
    <>
      <PageHeader
        back={{ href: '/webhooks', label: 'Webhooks' }}
        title={name}
        badge={<WebhookStatus {...webhook} />}
        description={!enabled && 'Events that happen while it is disabled are never sent.'}
        actions={
          <>
            <ButtonLink href={`/audit-log?targetId=${id}`}>View history</ButtonLink>
            <OwnersOnly>
              <Button
                icon={ToggleIcon}
                pending={toggle.pending}
                onClick={() => toggle.run(id, { enabled: !enabled })}
              >
                {enabled ? 'Disable' : 'Enable'}
              </Button>
              <ConfirmAction
                button={{ icon: Trash2, children: 'Delete' }}
                title={`Delete “${name}”?`}
                description="Its delivery log goes with it, and deliveries that are waiting are not sent. This cannot be undone."
                confirmLabel="Delete webhook"
                action={() => deleteWebhookAction(id)}
                success="Webhook deleted"
                leaveTo="/webhooks"
              />
            </OwnersOnly>
          </>
        }
      />
      <div className="grid grid-cols-1 gap-5">
        <Hindrance webhook={webhook} />
        <Details webhook={webhook} />
        <DeliveryLog webhookId={id} />
      </div>
    </>
  );
}
