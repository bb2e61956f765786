import { useApi } from '@/components/data/use-api';
import type { Option } from '@/components/pickers/option-list';
import type { Caller } from '@/lib/contract/members';
import { useCaller, useOversees } from './caller';
import { pagesFor } from './pages';

const ACTIONS = [
  { label: 'New service account', path: '/service-accounts', needs: 'isAdmin' },
  { label: 'Register an API', path: '/apis', needs: 'isOwner' },
  { label: 'New role', path: '/roles', needs: 'isOwner' },
  { label: 'New project', path: '/projects', needs: 'isOwner' },
  { label: 'Invite a member', path: '/members', needs: 'isOwner' },
] as const;

/** Each option's value is a URL. */
export function pagesAndActions(caller: Caller): Option[] {
  return [
    ...pagesFor(caller).map(({ href, label }) => ({ value: href, label })),
    ...ACTIONS.filter(({ needs }) => caller[needs]).map(({ label, path }) => ({
      value: `${path}?new=true`,
      label,
      group: 'Actions',
    })),
  ];
}

/** The first few APIs, roles, projects and members that match. */
export function useMatches(q: string): Option[] {
  const params = { q, pageSize: 5 };
  const enabled = useOversees() && q !== '';
  const { readsEverything } = useCaller();
  const apis = useApi('GET /apis', params, { enabled }).data?.apis ?? [];
  const roles = useApi('GET /roles', params, { enabled }).data?.roles ?? [];
  const projects = useApi('GET /projects', params, { enabled }).data?.projects ?? [];
  const members = useApi('GET /members', params, { enabled: enabled && readsEverything }).data?.members ?? [];
  if (!enabled) return [];
  return [
    ...apis.map(({ id, displayName, audience }) => ({
      value: `/apis/${id}`,
      label: displayName,
      detail: audience,
      group: 'APIs',
    })),
    ...roles.map(({ slug }) => ({
      value: `/roles/${encodeURIComponent(slug)}`,
      label: slug,
      mono: true,
      group: 'Roles',
    })),
    ...projects.map(({ id, displayName }) => ({
      value: `/projects/${id}`,
      label: displayName,
      detail: id,
      group: 'Projects',
    })),
    ...members.map(({ id, name, email }) => ({
      value: `/members/${id}`,
      label: name,
      detail: email === name ? '' : (email ?? ''),
      group: 'Members',
    })),
  ];
}
