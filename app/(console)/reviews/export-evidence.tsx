'use client';

import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { apiUrl } from '@/components/data/api';
import { DayField } from '@/components/pickers/day-field';
import { Button } from '@/components/ui/button';
import { Dialog, DialogFooter } from '@/components/ui/dialog';
import { DAY } from '@/lib/contract/time';

export function ExportEvidence(): ReactNode {
  const [open, setOpen] = useState(false);
  const [period, setPeriod] = useState({ from: '', to: '' });
  return (
    <>
      <Button icon={Download} onClick={() => setOpen(true)}>
        Export evidence
      </Button>
      <Dialog
        open={open}
        onClose={() => setOpen(false)}
        title="Export evidence"
        description="A CSV file of who confirmed what and when, with the head of the audit log. Leave a day empty for no limit."
      >
        <div className="grid grid-cols-2 gap-4">
          <DayField
            label="From (UTC)"
            value={period.from}
            shift={0}
            onChange={(from) => setPeriod({ ...period, from })}
          />
          <DayField
            label="To (UTC)"
            value={period.to}
            shift={DAY}
            onChange={(to) => setPeriod({ ...period, to })}
          />
        </div>
        <DialogFooter>
          <Button asChild variant="primary">
            <a download href={apiUrl('GET /reviews/export', period)}>
              Download CSV
            </a>
          </Button>
        </DialogFooter>
      </Dialog>
    </>
  );
}
