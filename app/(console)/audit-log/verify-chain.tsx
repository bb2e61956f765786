'use client';

import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { fetchApi } from '@/components/data/api';
import type { RequestError } from '@/components/data/failure';
import { useApi } from '@/components/data/use-api';
import { Alert } from '@/components/ui/alert';
import { Button } from '@/components/ui/button';
import { CopyableText } from '@/components/ui/copy-button';
import { Dialog, DialogFooter } from '@/components/ui/dialog';
import { Field } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Input } from '@/components/ui/input';
import type { Verification } from '@/lib/contract/operations';

function Verdict({ problem, length }: Verification): ReactNode {
  return problem ? (
    <Alert tone="danger" title="The chain is broken">
      {problem.message} Trust nothing from there on, and find out who can write to the database.
    </Alert>
  ) : (
    <Alert tone="success" title="The chain is intact">
      All {length.toLocaleString('en')} entries are as Keyward wrote them.
    </Alert>
  );
}

export function VerifyChain({ onClose }: { onClose: () => void }): ReactNode {
  const [kept, setKept] = useState('');
  const { data: chain } = useApi('GET /operations/chain', {});
  const verify = useMutation<Verification, RequestError>({
    mutationFn: () => fetchApi('GET /operations/verification', { head: kept.trim() }),
    networkMode: 'always',
  });
  const failure = verify.error?.failure;
  const head = (verify.data ?? chain)?.head;
  return (
    <Dialog
      onClose={onClose}
      size="lg"
      title="Verify the audit log"
      description="Each entry has a MAC that covers it and every earlier entry. Forging one takes the master secret."
    >
      <Form onSubmit={() => verify.mutate()}>
        <p>
          This finds an entry that was edited, removed or reordered. It cannot find a forgery by someone who
          has the master secret too, or a database put back to an earlier state, unless you give it a head
          from before.
        </p>
        <Field group label="Current head" hint="Keep a copy outside Keyward from time to time.">
          <p className="min-h-5 text-xs">{head && <CopyableText value={head} label="Copy head" />}</p>
        </Field>
        <Field optional label="A head that you kept" error={(failure?.details[0] ?? failure)?.message}>
          <Input mono autoFocus value={kept} onChange={setKept} />
        </Field>
        {verify.data && <Verdict {...verify.data} />}
        <DialogFooter>
          <Button type="submit" variant="primary" pending={verify.isPending}>
            Verify
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}
