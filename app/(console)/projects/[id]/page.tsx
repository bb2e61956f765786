import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import type { PageProps } from '@/components/data/search-params';
import { restrictedPage } from '@/components/shell/restricted-page';
import { getProject } from '@/lib/tenant/projects';
import { ProjectView } from './project-view';

export const metadata: Metadata = { title: 'Project' };

export default async function ProjectPage({ params }: PageProps<'id'>): Promise<ReactNode> {
  const { id } = await params;
  return restrictedPage('Project', 'oversees', async (actor) => (
    <ProjectView initial={await getProject(actor, id)} />
  ));
}
