import { parseAsString, parseAsStringLiteral, type inferParserType } from 'nuqs/server';
import type { ParsersOf } from '@/components/data/search-params';
import { ACCOUNT_SORTS } from '@/lib/contract/constants';

const filter = parseAsString.withDefault('');

/** The list's URL. */
export const listParsers = {
  q: filter,
  scope: filter,
  scopeId: filter,
  status: filter,
  role: filter,
  label: filter,
  sponsor: filter,
  sort: parseAsStringLiteral(ACCOUNT_SORTS).withDefault('displayName'),
  order: parseAsStringLiteral(['asc', 'desc']).withDefault('asc'),
  pageToken: parseAsString,
} satisfies ParsersOf<'GET /service-accounts'>;

export type ListParams = inferParserType<typeof listParsers>;

export interface ListControls {
  params: ListParams;
  onChange: (change: Partial<ListParams>) => void;
}

export const NO_FILTERS = { q: '', scope: '', scopeId: '', status: '', role: '', label: '', sponsor: '' };

export function isFiltered(params: ListParams): boolean {
  return Object.entries(params).some(([name, value]) => name in NO_FILTERS && value);
}
