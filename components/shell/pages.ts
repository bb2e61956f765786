import {
  BookOpen,
  Bot,
  FileCode,
  FolderKanban,
  KeyRound,
  LayoutDashboard,
  LogIn,
  Scale,
  ScanSearch,
  ScrollText,
  Server,
  ShieldCheck,
  Siren,
  User,
  Users,
  Webhook,
  type LucideIcon,
} from 'lucide-react';
import type { Caller } from '@/lib/contract/members';

interface ConsolePage {
  href: string;
  label: string;
  icon: LucideIcon;
  /** The sidebar's heading above it; none for the first pages. */
  group?: string;
  /** Only hides the link. The page checks for itself. */
  needs?: 'isAdmin' | 'isOwner';
}

/** The sidebar, in order. A new page needs one line here. */
const PAGES: ConsolePage[] = [
  { href: '/', label: 'Overview', icon: LayoutDashboard, needs: 'isAdmin' },
  { href: '/service-accounts', label: 'Service accounts', icon: Bot },
  { href: '/apis', label: 'APIs', icon: Server, needs: 'isAdmin' },
  { href: '/leaks', label: 'Leak response', icon: Siren, needs: 'isAdmin' },
  { href: '/audit-log', label: 'Audit log', icon: ScrollText, needs: 'isAdmin' },
  { href: '/projects', label: 'Projects', icon: FolderKanban, group: 'Organization', needs: 'isAdmin' },
  { href: '/roles', label: 'Roles', icon: ShieldCheck, group: 'Organization', needs: 'isAdmin' },
  { href: '/members', label: 'Members', icon: User, group: 'Organization', needs: 'isOwner' },
  { href: '/groups', label: 'Groups', icon: Users, group: 'Organization', needs: 'isOwner' },
  { href: '/policy', label: 'Policy', icon: Scale, group: 'Settings', needs: 'isOwner' },
  { href: '/sso', label: 'Single sign-on', icon: LogIn, group: 'Settings', needs: 'isOwner' },
  { href: '/signing-keys', label: 'Signing keys', icon: KeyRound, group: 'Settings', needs: 'isOwner' },
  { href: '/webhooks', label: 'Webhooks', icon: Webhook, group: 'Settings', needs: 'isOwner' },
  { href: '/configuration', label: 'Configuration', icon: FileCode, group: 'Developers', needs: 'isAdmin' },
  { href: '/token-inspector', label: 'Token inspector', icon: ScanSearch, group: 'Developers' },
  { href: '/api-reference', label: 'API reference', icon: BookOpen, group: 'Developers' },
];

export function pagesFor(caller: Caller): ConsolePage[] {
  return PAGES.filter(({ needs }) => !needs || caller[needs]);
}

export function pageGroups(caller: Caller): { group?: string; pages: ConsolePage[] }[] {
  const pages = pagesFor(caller);
  const groups = [...new Set(pages.map(({ group }) => group))];
  return groups.map((group) => ({ group, pages: pages.filter((page) => page.group === group) }));
}
