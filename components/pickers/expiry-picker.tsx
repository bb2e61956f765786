'use client';

import { useState, type ReactNode } from 'react';
import { Field } from '@/components/ui/field';
import { Input, Select } from '@/components/ui/input';
import { formatDate, formatExact } from '@/components/ui/time';
import { formatDuration, HOUR, MINUTE, timestamp } from '@/lib/contract/time';

const PRESET_HOURS = [1, 7, 30, 90, 180, 365].map((days) => days * 24);

/** Keeps the longest choice within policy when the browser's clock runs a little ahead. */
const CLOCK_MARGIN = 5 * MINUTE;

function presetTime(now: number, hours: number, maxHours = Infinity): number {
  return now + Math.min(hours * HOUR, maxHours * HOUR - CLOCK_MARGIN);
}

/** The value of a preset, for a form that starts on one. */
export function expiryIn(hours: number, maxHours?: number): string {
  return timestamp(presetTime(Date.now(), hours, maxHours));
}

function presetLabel(hours: number, time: number): string {
  return `${formatDuration(hours * HOUR)} (${formatDate(time)})`;
}

function toLocalInput(value: string): string {
  const date = new Date(value);
  return timestamp(date.getTime() - date.getTimezoneOffset() * MINUTE).slice(0, 16);
}

interface ExpiryPickerProps {
  /** An RFC 3339 time, or null for never. */
  value: string | null;
  onChange: (value: string | null) => void;
  label?: string;
  error?: string;
  allowNever?: boolean;
  /** Policy's default and limit. Both become presets, and longer presets are left out. */
  defaultHours?: number;
  maxHours?: number;
}

/** A whole Field. It shows dates in the browser's time zone, so it belongs in a dialog, not in a first paint. */
export function ExpiryPicker({
  value,
  onChange,
  label = 'Expires',
  error,
  allowNever,
  defaultHours,
  maxHours,
}: ExpiryPickerProps): ReactNode {
  const [now] = useState(Date.now);
  // Set while a date is typed by hand; '' until that date is complete.
  const [typed, setTyped] = useState<string>();
  const presets = [...new Set([...PRESET_HOURS, defaultHours, maxHours])]
    .filter((hours) => hours !== undefined)
    .filter((hours) => hours <= (maxHours ?? Infinity))
    .sort((a, b) => a - b)
    .map((hours) => ({ id: String(hours), hours, time: presetTime(now, hours, maxHours) }));
  const matching =
    value === null ? 'never' : presets.find(({ time }) => Math.abs(time - Date.parse(value)) < MINUTE)?.id;
  const choice = typed === undefined && matching ? matching : 'custom';

  function choose(id: string): void {
    const preset = presets.find((candidate) => candidate.id === id);
    setTyped(id === 'custom' ? (value ? toLocalInput(value) : '') : undefined);
    if (id !== 'custom') onChange(preset ? timestamp(preset.time) : null);
  }

  function type(text: string): void {
    const time = Date.parse(text);
    setTyped(Number.isNaN(time) ? '' : text);
    if (!Number.isNaN(time)) onChange(timestamp(time));
  }

  const unfinished = typed === '';
  return (
    <Field
      label={label}
      error={error}
      hint={unfinished ? 'Enter a whole date and time.' : value && `Stops working on ${formatExact(value)}.`}
    >
      <div className="flex flex-wrap gap-2 *:flex-1 *:basis-48">
        <Select value={choice} onChange={choose}>
          {(allowNever === true || value === null) && (
            <option value="never" disabled={!allowNever}>
              Never
            </option>
          )}
          {presets.map(({ id, hours, time }) => (
            <option key={id} value={id}>
              {presetLabel(hours, time)}
            </option>
          ))}
          <option value="custom">On a date…</option>
        </Select>
        {choice === 'custom' && (
          <Input
            id={undefined}
            type="datetime-local"
            aria-label="Date and time"
            max="9999-12-31T00:00"
            data-unsendable={unfinished}
            value={typed ?? toLocalInput(value ?? timestamp(now))}
            onChange={type}
          />
        )}
      </div>
    </Field>
  );
}
