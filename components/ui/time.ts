import { DAY, HOUR, MINUTE } from '@/lib/contract/time';

// Days run on to 100, so that a 90-day expiry reads as it was chosen.
const UNITS = [
  { unit: 'minute', length: MINUTE, below: 60 },
  { unit: 'hour', length: HOUR, below: 24 },
  { unit: 'day', length: DAY, below: 100 },
  { unit: 'month', length: 30.44 * DAY, below: 12 },
] as const;

const relative = new Intl.RelativeTimeFormat('en');

export function formatRelative(time: number, now: number): string {
  const distance = Math.abs(time - now);
  if (distance < MINUTE) return 'just now';
  const sign = Math.sign(time - now);
  for (const { unit, length, below } of UNITS) {
    const count = Math.round(distance / length);
    if (count < below) return relative.format(sign * count, unit);
  }
  return relative.format(sign * Math.round(distance / (365.25 * DAY)), 'year');
}

/** In the browser's locale and time zone, which it names. What the server renders too must wait for `useHydrated`. */
export function formatExact(time: number | string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'long' });
}

export function formatDate(time: number | string): string {
  return new Date(time).toLocaleDateString(undefined, { dateStyle: 'medium' });
}
