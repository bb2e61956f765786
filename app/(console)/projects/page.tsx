import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { firstPaint, listInput } from '@/components/data/first-paint';
import { loadSearch, type PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { listProjects } from '@/lib/tenant/projects';
import { ProjectList } from './project-list';

export const metadata: Metadata = { title: 'Projects' };

export default async function ProjectsPage({ searchParams }: PageProps): Promise<ReactNode> {
  const params = await loadSearch(searchParams);
  return restrictedPage('Projects', 'oversees', async (actor) => (
    <ProjectList initial={await firstPaint(listProjects(actor, listInput(params)))} />
  ));
}
