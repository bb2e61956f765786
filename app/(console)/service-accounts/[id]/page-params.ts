import { parseAsString, parseAsStringLiteral } from 'nuqs/server';
import { CREDENTIAL_STATUSES } from '@/lib/contract/constants';

export const TAB_NAMES = [
  'overview',
  'roles',
  'credentials',
  'activity',
  'access',
  'reach',
  'history',
] as const;

export type TabName = (typeof TAB_NAMES)[number];

/** All but `tab` belong to the open tab, and are cleared when it is left. */
export const pageParsers = {
  tab: parseAsStringLiteral(TAB_NAMES).withDefault('overview'),
  status: parseAsStringLiteral(CREDENTIAL_STATUSES),
  pageToken: parseAsString,
};

/** A dialog that a link asks for. It only opens: nothing is done until the person confirms. */
export const linkParsers = {
  open: parseAsStringLiteral(['rotate', 'revoke', 'issue', 'disable', 'delete', 'sponsor', 'roles']),
  about: parseAsString,
};

export const HISTORY_PAGE_SIZE = 25;
