'use client';

import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { Command } from 'cmdk';
import { Check, Lock, Search } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import {
  apiUrl,
  fetchApi,
  nextTokenOf,
  retryUnlessRefused,
  type Params,
  type RouteTaking,
} from '@/components/data/api';
import { cn } from '@/components/ui/cn';
import { useTyping } from '@/components/ui/search-input';
import type { Reply } from '@/lib/contract/routes';

export interface Option {
  value: string;
  label: string;
  mono?: boolean;
  detail?: string;
  /** Why it cannot be chosen. */
  refusal?: string;
  /** A heading under which it is set apart, after the options that have none. */
  group?: string;
}

export interface OptionSource<Name extends RouteTaking<'q'>> {
  route: Name;
  params: Params<Name>;
  /** What people call the rows. */
  plural: string;
  toOptions: (page: Reply<Name>) => Option[];
  /** Options that are not rows of the list, shown above them. */
  leading?: Option[];
  /** Options from other lists, for the search that `onSearch` was last told of. */
  trailing?: Option[];
  onSearch?: (q: string) => void;
  chosen: readonly string[];
  onSelect: (option: Option) => void;
}

// No id or slug holds a colon.
const MORE = ':more';
const ITEM_CLASSES =
  'flex cursor-pointer scroll-my-1 gap-2 rounded-md px-2 py-1.5 aria-disabled:cursor-not-allowed aria-disabled:text-muted aria-selected:bg-subtle aria-selected:shadow-[inset_2px_0_var(--color-accent-text)]';

/** The server searches and pages, so every row is within reach however many there are. */
export function OptionList<Name extends RouteTaking<'q'>>({
  route,
  params,
  plural,
  toOptions,
  leading = [],
  trailing = [],
  onSearch,
  chosen,
  onSelect,
}: OptionSource<Name>): ReactNode {
  const [q, setQ] = useState('');
  const [text, setText] = useTyping(q, (typed) => {
    setQ(typed);
    onSearch?.(typed);
  });
  const [highlighted, setHighlighted] = useState('');
  const query = useInfiniteQuery({
    queryKey: ['options', apiUrl(route, params), q],
    queryFn: ({ pageParam, signal }) => fetchApi(route, { ...params, q, pageToken: pageParam }, signal),
    initialPageParam: '',
    getNextPageParam: nextTokenOf,
    placeholderData: keepPreviousData,
    retry: retryUnlessRefused,
    networkMode: 'always',
  });

  const wanted = q.trim().toLowerCase();
  const found = [
    ...leading.filter(({ label }) => label.toLowerCase().includes(wanted)),
    ...(query.data?.pages.flatMap(toOptions) ?? []),
    ...trailing,
  ];
  const groups = [...new Set([undefined, ...found.map(({ group }) => group)])];
  const optionsIn = (heading?: string): Option[] => found.filter(({ group }) => group === heading);
  const options = groups.flatMap(optionsIn);
  const open = [
    ...options.filter(({ refusal }) => !refusal).map(({ value }) => value),
    ...(query.hasNextPage ? [MORE] : []),
  ];
  const behindTyping = text !== q || query.isPlaceholderData || query.isPending;

  const current = open.includes(highlighted) ? highlighted : (open[0] ?? '');

  // Enter waits for the search that was typed before it, since the highlighted row may be an earlier one's.
  const entered = useRef(false);
  function chooseCurrent(): void {
    entered.current = behindTyping;
    const option = options.find(({ value }) => value === current);
    if (option && !behindTyping) onSelect(option);
  }
  const caughtUp = useEffectEvent(() => entered.current && chooseCurrent());
  useEffect(() => {
    if (!behindTyping) caughtUp();
  }, [behindTyping]);

  function showMore(): void {
    if (query.hasNextPage && !query.isFetching) void query.fetchNextPage();
  }

  return (
    <Command
      label={`Search ${plural}`}
      shouldFilter={false}
      vimBindings={false}
      value={current}
      onValueChange={setHighlighted}
      onKeyDown={(event) => {
        entered.current = false;
        if (event.key !== 'Enter' || event.nativeEvent.isComposing || (current === MORE && !behindTyping))
          return;
        event.preventDefault();
        chooseCurrent();
      }}
      className="flex min-h-0 flex-col"
    >
      <div className="flex items-center gap-2 border-b px-3">
        <Search aria-hidden className="size-4 shrink-0 text-muted" />
        <Command.Input
          value={text}
          onValueChange={setText}
          placeholder={`Search ${plural}`}
          className="h-9 min-w-0 flex-1 text-base outline-none placeholder:text-muted sm:text-sm"
        />
      </div>
      <Command.List
        label={`Matching ${plural}`}
        aria-busy={behindTyping}
        className="max-h-72 overflow-y-auto overscroll-contain p-1 outline-none"
        onScroll={({ currentTarget: list }) => {
          if (list.scrollHeight - list.scrollTop < 2 * list.clientHeight) showMore();
        }}
      >
        {groups.map((heading) => (
          <Command.Group
            key={heading ?? ''}
            heading={
              heading && (
                <span className="block px-2 pt-2 pb-1 text-xs font-medium text-muted">{heading}</span>
              )
            }
          >
            {optionsIn(heading).map((option) => (
              <Command.Item
                key={option.value}
                value={option.value}
                disabled={Boolean(option.refusal)}
                aria-checked={chosen.includes(option.value)}
                onSelect={() => onSelect(option)}
                className={ITEM_CLASSES}
              >
                <span className="min-w-0 flex-1">
                  <span className={cn('block wrap-anywhere', option.mono && 'font-mono')}>
                    {option.label}
                  </span>
                  <span className="line-clamp-2 text-xs wrap-anywhere text-muted">
                    {option.refusal ?? option.detail}
                  </span>
                </span>
                {option.refusal && <Lock aria-hidden className="mt-1 size-3.5 shrink-0" />}
                {chosen.includes(option.value) && (
                  <Check aria-hidden className="mt-0.5 size-4 shrink-0 text-accent-text" />
                )}
              </Command.Item>
            ))}
          </Command.Group>
        ))}
        {query.hasNextPage && (
          <Command.Item
            value={MORE}
            onSelect={() => {
              // Steps back, so that the next arrow key reaches the first new row.
              setHighlighted(open.at(-2) ?? '');
              showMore();
            }}
            className={cn(ITEM_CLASSES, 'text-accent-text')}
          >
            Show more
          </Command.Item>
        )}
      </Command.List>
      <p role="status" className="px-3 pt-2 pb-4 text-center text-muted empty:p-0">
        {query.error?.message ??
          (query.isPending
            ? 'Loading…'
            : options.length === 0 && (q ? `No ${plural} match.` : `No ${plural} yet.`))}
      </p>
    </Command>
  );
}
