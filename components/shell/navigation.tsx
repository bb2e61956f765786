'use client';

import { ChevronRight } from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { useId, type ReactNode } from 'react';
import { useCaller } from './caller';
import { pageGroups } from './pages';

const ROW =
  'flex h-10 items-center gap-2.5 rounded-md px-2.5 font-medium text-muted hover:bg-subtle hover:text-fg lg:h-7';
/** So few pages need no folding. */
const MAX_UNFOLDED = 10;

/** One group is open at a time, so that every page fits a laptop's screen. */
export function Navigation({ onNavigate }: { onNavigate?: () => void }): ReactNode {
  const pathname = usePathname();
  const name = useId();
  const groups = pageGroups(useCaller());
  const folds = groups.flatMap(({ pages }) => pages).length > MAX_UNFOLDED;
  const isCurrent = (href: string): boolean => `${pathname}/`.startsWith(`${href}/`);
  return (
    <nav aria-label="Main" className="-m-1 grid flex-1 content-start gap-0.5 overflow-y-auto p-1">
      {groups.map(({ group, pages }) => {
        const links = (
          <ul key={group ?? ''} aria-label={group} className="grid gap-0.5">
            {pages.map(({ href, label, icon: Icon }) => (
              <li key={href}>
                <Link
                  href={href}
                  prefetch={false}
                  onClick={onNavigate}
                  aria-current={isCurrent(href) ? 'page' : undefined}
                  className={`${ROW} aria-[current]:bg-accent-soft aria-[current]:text-accent-text`}
                >
                  <Icon aria-hidden className="size-4" />
                  {label}
                </Link>
              </li>
            ))}
          </ul>
        );
        if (!group || !folds) return links;
        return (
          <details
            key={group}
            name={name}
            open={pages.some(({ href }) => isCurrent(href))}
            className="group nth-2:mt-2"
          >
            <summary className={`${ROW} cursor-pointer`}>
              <ChevronRight aria-hidden className="size-4 group-open:rotate-90" />
              {group}
            </summary>
            <div className="mt-0.5 ml-4 border-l pl-1.5">{links}</div>
          </details>
        );
      })}
    </nav>
  );
}
