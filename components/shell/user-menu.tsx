'use client';

import { ChevronsUpDown, LogOut, Monitor, Moon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import { applyTheme, parseTheme, type Theme } from '@/components/theme/theme';
import { Menu, MenuChoice, MenuItem, MenuSeparator } from '@/components/ui/menu';
import type { Caller } from '@/lib/contract/members';
import { useCaller } from './caller';
import { useSignOut } from './use-sign-out';

const THEMES: { value: Theme; label: string; icon: ReactNode }[] = [
  { value: 'system', label: 'System', icon: <Monitor aria-hidden /> },
  { value: 'light', label: 'Light', icon: <Sun aria-hidden /> },
  { value: 'dark', label: 'Dark', icon: <Moon aria-hidden /> },
];

/** Mounted only while the menu is open, so the document is there to ask. */
function ThemeChoice(): ReactNode {
  const theme = parseTheme(document.documentElement.dataset.theme);
  return <MenuChoice label="Theme" value={theme} options={THEMES} onChange={applyTheme} />;
}

function standing({ isOwner, isAdmin, overseenProjects }: Caller): string {
  if (isOwner) return 'Owner';
  if (isAdmin) return 'Administrator';
  return overseenProjects.length > 0 ? 'Auditor' : 'Member';
}

export function UserMenu(): ReactNode {
  const caller = useCaller();
  const signOut = useSignOut();
  const { name } = caller.principal;
  return (
    <Menu
      side="top"
      align="start"
      className="w-(--radix-dropdown-menu-trigger-width)"
      trigger={
        <button
          type="button"
          className="flex items-center gap-2.5 rounded-lg p-1.5 text-left hover:bg-subtle"
        >
          <span className="sr-only">User menu:</span>
          <span
            aria-hidden
            className="grid size-8 shrink-0 place-items-center rounded-full bg-accent-soft font-semibold text-accent-text uppercase"
          >
            {/[\p{L}\p{N}]/u.exec(name)?.[0]}
          </span>
          <span className="min-w-0 flex-1">
            <span className="block truncate font-medium">{name}</span>
            <span className="block text-xs text-muted">{standing(caller)}</span>
          </span>
          <ChevronsUpDown aria-hidden className="size-3.5 text-muted" />
        </button>
      }
    >
      {caller.email && (
        <>
          <p className="px-2 py-1.5 text-xs wrap-anywhere text-muted">{caller.email}</p>
          <MenuSeparator />
        </>
      )}
      <ThemeChoice />
      <MenuSeparator />
      <MenuItem onSelect={signOut}>
        <LogOut aria-hidden />
        Sign out
      </MenuItem>
    </Menu>
  );
}
