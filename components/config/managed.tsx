'use client';

import { FileCode } from 'lucide-react';
import type { ReactNode } from 'react';
import { Alert } from '@/components/ui/alert';
import { Badge } from '@/components/ui/badge';
import { DialogNotice } from '@/components/ui/dialog';

interface ManagedProps {
  /** The name of the configuration file, if one manages it. */
  file: string | null | undefined;
}

export function ManagedBadge({ file }: ManagedProps): ReactNode {
  if (!file) return null;
  return (
    <Badge tone="accent" className="whitespace-normal wrap-anywhere">
      <FileCode aria-hidden className="size-3 shrink-0" />
      Managed by {file}
    </Badge>
  );
}

export function ManagedWarning({ file }: ManagedProps): ReactNode {
  if (!file) return null;
  return (
    <Alert tone="warning" title={`The file “${file}” manages this`}>
      The next apply undoes a change to anything that the file declares. Change the file too.
    </Alert>
  );
}

/** Puts that warning in the dialogs below it. */
export function WarnIfManaged({ file, children }: ManagedProps & { children: ReactNode }): ReactNode {
  return <DialogNotice value={<ManagedWarning file={file} />}>{children}</DialogNotice>;
}
