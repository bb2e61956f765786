'use client';

import { FolderKanban, Plus } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { SearchableList, useSearch } from '@/components/data/searchable-list';
import { useCreating } from '@/components/data/use-creating';
import { usePagedList } from '@/components/data/use-paged-list';
import { CreateProject } from '@/components/projects/create-project';
import { useCaller } from '@/components/shell/caller';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PageHeader } from '@/components/ui/page-header';
import { RowLink } from '@/components/ui/row-link';
import { Table, Td, TimeTd, Tr } from '@/components/ui/table';
import type { Project } from '@/lib/contract/projects';
import type { Reply } from '@/lib/contract/routes';

function ProjectRow({ project }: { project: Project }): ReactNode {
  return (
    <Tr className="relative">
      <Td className="wrap-anywhere">
        <RowLink href={`/projects/${project.id}`}>{project.displayName}</RowLink>
        <span className="block font-mono text-xs text-muted">{project.id}</span>
      </Td>
      <TimeTd className="text-muted max-sm:hidden" value={project.createdAt} />
      <Td className="text-right">
        <Link
          href={`/service-accounts?scopeId=${project.id}`}
          prefetch={false}
          aria-label={`View accounts in ${project.displayName}`}
          className="link relative whitespace-nowrap"
        >
          View accounts
        </Link>
      </Td>
    </Tr>
  );
}

export function ProjectList({ initial }: { initial?: Reply<'GET /projects'> }): ReactNode {
  const { isOwner } = useCaller();
  const list = usePagedList('GET /projects', { q: useSearch() }, { initial });
  const [creating, setCreating] = useCreating('creating-project', isOwner);
  return (
    <>
      <PageHeader
        title="Projects"
        description={`A project keeps its service accounts and their roles apart from the rest.${isOwner ? '' : ' Only owners create projects.'}`}
        actions={
          isOwner && (
            <Button icon={Plus} variant="primary" onClick={() => setCreating(true)}>
              New project
            </Button>
          )
        }
      />
      <SearchableList
        noun="projects"
        list={list}
        empty={
          <EmptyState
            icon={FolderKanban}
            title="No projects yet"
            action={isOwner && <Button onClick={() => setCreating(true)}>Create the first project</Button>}
          >
            {isOwner
              ? 'Make one for each team or environment that should have administrators of its own.'
              : 'Ask an owner to create one.'}
          </EmptyState>
        }
      >
        {({ projects }) => (
          <Table
            label="Projects"
            columns={['Name', ['Created', 'max-sm:hidden'], ['Service accounts', 'text-right']]}
          >
            {projects.map((project) => (
              <ProjectRow key={project.id} project={project} />
            ))}
          </Table>
        )}
      </SearchableList>
      <CreateProject open={creating} onClose={() => setCreating(false)} />
    </>
  );
}
