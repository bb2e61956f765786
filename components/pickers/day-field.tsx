import type { ReactNode } from 'react';
import { Field } from '@/components/ui/field';
import { Input } from '@/components/ui/input';
import { timestamp } from '@/lib/contract/time';

/** A day of UTC, as exports have. With a `shift` of a day, the value is the midnight after the one that is shown. */
export function DayField({
  label,
  value,
  shift,
  onChange,
}: {
  label: string;
  value: string;
  shift: number;
  onChange: (time: string) => void;
}): ReactNode {
  const time = Date.parse(value) - shift;
  return (
    <Field label={label}>
      <Input
        type="date"
        max="9998-12-31"
        value={Number.isNaN(time) ? '' : timestamp(time).slice(0, 10)}
        onChange={(day) => onChange(day && timestamp(Date.parse(day) + shift))}
      />
    </Field>
  );
}
