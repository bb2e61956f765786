'use client';

import { Upload } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';

export function FileDrop({
  disabled,
  onFiles,
}: {
  disabled: boolean;
  onFiles: (files: File[]) => void;
}): ReactNode {
  const chooser = useRef<HTMLInputElement>(null);
  const [isOver, setIsOver] = useState(false);
  function take(files: FileList | null): void {
    if (files?.length && !disabled) onFiles([...files]);
  }
  return (
    <div
      className={cn(
        'grid justify-items-center gap-3 rounded-lg border border-dashed border-line-strong p-6 text-center',
        isOver && 'bg-accent-soft',
      )}
      onDragOver={(event) => {
        event.preventDefault();
        setIsOver(true);
      }}
      onDragLeave={() => setIsOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setIsOver(false);
        take(event.dataTransfer.files);
      }}
    >
      <p className="text-muted">Drop a Keyward file, a Keycloak realm export or an Auth0 tenant file here.</p>
      <Button icon={Upload} disabled={disabled} onClick={() => chooser.current?.click()}>
        Choose a file
      </Button>
      <input
        hidden
        multiple
        ref={chooser}
        type="file"
        onChange={({ target }) => {
          take(target.files);
          // So that the same file can be chosen again.
          target.value = '';
        }}
      />
    </div>
  );
}
