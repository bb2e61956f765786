'use client';

import {
  ArchiveRestore,
  Ban,
  Bell,
  BellOff,
  ChevronDown,
  KeyRound,
  LogIn,
  LogOut,
  Pause,
  Pencil,
  Play,
  Plus,
  Send,
  Trash2,
  Undo2,
  type LucideIcon,
} from 'lucide-react';
import Link from 'next/link';
import { useState, type ReactNode } from 'react';
import { useCaller } from '@/components/shell/caller';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { RelativeTime } from '@/components/ui/relative-time';
import { formatExact } from '@/components/ui/time';
import { useHydrated } from '@/components/ui/use-hydrated';
import { changesOf, operationLabel } from '@/lib/contract/operation-label';
import type { Operation } from '@/lib/contract/operations';
import { ChangeList } from './change-list';

/** By the last word of an action. */
const ICONS: Partial<Record<string, LucideIcon>> = {
  create: Plus,
  delete: Trash2,
  disable: Pause,
  enable: Play,
  issue: KeyRound,
  rotate: KeyRound,
  revoke: Undo2,
  remove: Trash2,
  invite: Plus,
  restore: ArchiveRestore,
  purge: Trash2,
  snooze: BellOff,
  unsnooze: Bell,
  test: Send,
  'sign-in': LogIn,
  'sign-out': LogOut,
};

const VIA_LABELS: Partial<Record<string, string>> = {
  console: 'Console',
  api: 'API',
  oauth: 'OAuth',
  cli: 'Command line',
  system: 'Automatic',
  yandex: 'Yandex Cloud API',
  mongodb: 'MongoDB Atlas API',
};

/** By the type of an actor or a target. */
const PAGES: Partial<Record<string, { href: string; noun: string }>> = {
  serviceAccount: { href: '/service-accounts', noun: 'account' },
  member: { href: '/members', noun: 'member' },
  project: { href: '/projects', noun: 'project' },
  role: { href: '/roles', noun: 'role' },
  api: { href: '/apis', noun: 'API' },
  webhook: { href: '/webhooks', noun: 'webhook' },
};

function Details({ operation }: { operation: Operation }): ReactNode {
  const { outcome, before, after, action, requestId } = operation;
  const changes = changesOf(operation);
  return (
    <div className="col-span-full mt-2 grid grid-cols-1 gap-3 rounded-lg border bg-canvas p-3 sm:col-start-2">
      {outcome === 'refused' && <p className="font-medium">What was asked for. Nothing was changed.</p>}
      {changes.length > 0 && <ChangeList changes={changes} bothSides={before !== null && after !== null} />}
      <p className="text-xs wrap-anywhere text-muted">
        <code>{action}</code>
        {requestId && (
          <>
            {' '}
            · Request <code>{requestId}</code>
          </>
        )}
      </p>
    </div>
  );
}

function Entry({ operation, target }: { operation: Operation; target?: string }): ReactNode {
  const [expanded, setExpanded] = useState(false);
  const { actor, impersonator, action, via, address, reason, createdAt } = operation;
  const refused = operation.outcome === 'refused';
  const Icon = refused ? Ban : (ICONS[action.replace(/.*\./, '')] ?? Pencil);
  const label = operationLabel(operation, target);
  const { readsEverything } = useCaller();
  const isHydrated = useHydrated();
  const pageOf = ({ type, id }: { type: string; id: string }): { href: string; noun: string } | undefined => {
    const page = PAGES[type];
    return page && (readsEverything || type === 'serviceAccount')
      ? { ...page, href: `${page.href}/${encodeURIComponent(id)}` }
      : undefined;
  };
  // On an account's own page, the reader may not see whoever acted. A deleted account has a page, and other things have none.
  const isGone = refused || (/\.(delete|purge)$/.test(action) && action !== 'account.delete');
  const [actorPage, targetPage] = target
    ? []
    : [pageOf(actor), isGone || actor.id === operation.target.id ? undefined : pageOf(operation.target)];
  const name = <bdi className="font-medium">{actor.name}</bdi>;
  return (
    <li className="grid grid-cols-[auto_minmax(0,1fr)_auto] gap-x-3 px-4 py-3">
      <span
        className={cn(
          'mt-0.5 grid size-7 place-items-center rounded-full',
          refused ? 'bg-danger-soft text-danger' : 'bg-subtle text-muted',
        )}
      >
        <Icon aria-hidden className="size-3.5" />
      </span>
      <div className="wrap-anywhere">
        <p>
          {actorPage ? (
            <Link prefetch={false} className="rounded-sm hover:text-accent-text" href={actorPage.href}>
              {name}
            </Link>
          ) : (
            name
          )}{' '}
          {label} {refused && <Badge tone="danger">Refused</Badge>}
        </p>
        {reason && <p className="text-muted">{reason}</p>}
        <p className="mt-0.5 text-xs text-muted">
          {isHydrated && `${formatExact(createdAt)} · `}
          <RelativeTime value={createdAt} /> · {VIA_LABELS[via] ?? via}
          {address && (
            <>
              {' '}
              · from <code>{address}</code>
            </>
          )}
          {targetPage && (
            <>
              {' '}
              ·{' '}
              <Link prefetch={false} className="link" href={targetPage.href}>
                Open the {targetPage.noun}
              </Link>
            </>
          )}
          {impersonator && (
            <>
              {' '}
              · impersonated by <bdi>{impersonator.name}</bdi>
            </>
          )}
        </p>
      </div>
      <Button
        variant="ghost"
        size="sm"
        aria-expanded={expanded}
        aria-label={`Details: ${label}`}
        onClick={() => setExpanded(!expanded)}
        className="mt-0.5 -mr-2 aria-expanded:[&_svg]:rotate-180"
      >
        <span className="max-sm:hidden">Details</span>
        <ChevronDown aria-hidden />
      </Button>
      {expanded && <Details operation={operation} />}
    </li>
  );
}

interface TimelineProps {
  operations: Operation[];
  /** What to call the target when all share one, such as "this account". */
  target?: string;
}

/** Goes inside a Card. */
export function Timeline({ operations, target }: TimelineProps): ReactNode {
  return (
    <ol aria-label="Operations" className="divide-y">
      {operations.map((operation) => (
        <Entry key={operation.id} operation={operation} target={target} />
      ))}
    </ol>
  );
}
