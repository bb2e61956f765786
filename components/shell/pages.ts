import {
  BookOpen,
  Bot,
  ClipboardCheck,
  FileCode,
  FolderKanban,
  KeyRound,
  LayoutDashboard,
  LogIn,
  Mail,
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
import { meets, type Need } from './standing';

interface ConsolePage {
  href: string;
  label: string;
  icon: LucideIcon;
  /** The sidebar's heading above it; none for the first pages. */
  group?: string;
  /** Only hides the link. The page checks for itself. */
  needs?: Need;
}

/** The sidebar, in order. A new page needs one line here. */
const PAGES: ConsolePage[] = [
  { href: '/', label: 'Overview', icon: LayoutDashboard, needs: 'oversees' },
  { href: '/service-accounts', label: 'Service accounts', icon: Bot },
  { href: '/apis', label: 'APIs', icon: Server, needs: 'oversees' },
  { href: '/reviews', label: 'Reviews', icon: ClipboardCheck },
  { href: '/leaks', label: 'Leak response', icon: Siren, needs: 'oversees' },
  { href: '/audit-log', label: 'Audit log', icon: ScrollText, needs: 'oversees' },
  { href: '/projects', label: 'Projects', icon: FolderKanban, group: 'Organization', needs: 'oversees' },
  { href: '/roles', label: 'Roles', icon: ShieldCheck, group: 'Organization', needs: 'oversees' },
  { href: '/members', label: 'Members', icon: User, group: 'Organization', needs: 'readsEverything' },
  { href: '/groups', label: 'Groups', icon: Users, group: 'Organization', needs: 'readsEverything' },
  { href: '/policy', label: 'Policy', icon: Scale, group: 'Settings', needs: 'readsEverything' },
  { href: '/sso', label: 'Single sign-on', icon: LogIn, group: 'Settings', needs: 'readsEverything' },
  {
    href: '/signing-keys',
    label: 'Signing keys',
    icon: KeyRound,
    group: 'Settings',
    needs: 'readsEverything',
  },
  { href: '/webhooks', label: 'Webhooks', icon: Webhook, group: 'Settings', needs: 'readsEverything' },
  { href: '/mail', label: 'Mail', icon: Mail, group: 'Settings' },
  { href: '/configuration', label: 'Configuration', icon: FileCode, group: 'Developers', needs: 'oversees' },
  { href: '/token-inspector', label: 'Token inspector', icon: ScanSearch, group: 'Developers' },
  { href: '/api-reference', label: 'API reference', icon: BookOpen, group: 'Developers' },
];

export function pagesFor(caller: Caller): ConsolePage[] {
  return PAGES.filter(({ needs }) => !needs || meets(caller, needs));
}

export function pageGroups(caller: Caller): { group?: string; pages: ConsolePage[] }[] {
  const pages = pagesFor(caller);
  const groups = [...new Set(pages.map(({ group }) => group))];
  return groups.map((group) => ({ group, pages: pages.filter((page) => page.group === group) }));
}
