'use client';

import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { FormDialog } from '@/components/data/form-dialog';
import { useAction } from '@/components/data/use-action';
import { createMongodbRolesAction } from '@/components/roles/actions';
import { BadgeList } from '@/components/ui/badge-list';
import { MONGODB_ROLES } from '@/lib/contract/mongodb-roles';

function summary(created: number): string {
  if (created === 0) return 'All of these roles exist already';
  return created === 1 ? '1 role created' : `${created} roles created`;
}

export function MongodbRolesDialog({ onClose }: { onClose: () => void }): ReactNode {
  const create = useAction(createMongodbRolesAction, {
    onSuccess: (created) => {
      toast.success(summary(created.length));
      onClose();
    },
  });
  return (
    <FormDialog
      onClose={onClose}
      title="Add MongoDB roles"
      description="Scripts written for MongoDB Atlas or Cloud Manager ask for these roles. Any that you already have stay as they are."
      action={create}

      submitLabel="Create missing roles"
      onSubmit={() => create.run()}
    >
      <BadgeList items={MONGODB_ROLES.map(({ slug }) => slug)} />
      <p className="text-muted">
        They start with no permissions, and give no rights in Keyward itself, not even ORG_OWNER.
      </p>
    </FormDialog>
  );
}
