import { COLORS } from '@/components/charts/series';
import { formatDate } from '@/components/ui/time';
import type { Finding } from '@/lib/contract/findings';
import { dateOf } from '@/lib/contract/time';

export const KINDS: Record<Finding['kind'], string> = {
  secret_leaked: 'Secret leaked',
  credential_expiring: 'Credential expiring',
  issuer_departed: 'Created by a former member',
  issuer_underprivileged: 'Creator lacks a role',
  outside_policy: 'Outside policy',
  credential_unused: 'Credential unused',
  account_unused: 'Account unused',
  client_refused: 'Client refused',
  review_due: 'Review due',
  sponsor_missing: 'No sponsor',
  role_unused: 'Role unused',
};

/** With its date in the reader's own zone and locale. */
export function localMessage({ message, messageTime }: Finding): string {
  if (!messageTime) return message;
  const date = dateOf(Date.parse(messageTime));
  const at = message.lastIndexOf(date);
  return at < 0 ? message : message.slice(0, at) + formatDate(messageTime) + message.slice(at + date.length);
}

export const SEVERITY_STYLES = {
  critical: { label: 'Critical', tone: 'danger', color: COLORS.danger },
  high: { label: 'High', tone: 'warning', color: COLORS.warning },
  medium: { label: 'Medium', tone: 'accent', color: COLORS.main },
  low: { label: 'Low', tone: 'neutral', color: COLORS.neutral },
} as const;

/** Each button's words, the tab of the account's page where it is done, and the dialog that it opens there. */
export const REMEDIES = {
  rotate: { label: 'Rotate', tab: 'credentials', open: 'rotate' },
  revoke: { label: 'Revoke', tab: 'credentials', open: 'revoke' },
  issue: { label: 'Replace', tab: 'credentials', open: 'issue' },
  unshare: { label: 'Remove access', tab: 'access', open: undefined },
  disable: { label: 'Disable', tab: 'overview', open: 'disable' },
  delete: { label: 'Delete', tab: 'overview', open: 'delete' },
  inspect: { label: 'See why', tab: 'activity', open: undefined },
  sponsor: { label: 'Name one', tab: 'overview', open: 'sponsor' },
  unbind: { label: 'Edit roles', tab: 'roles', open: undefined },
} as const;
