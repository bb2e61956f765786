export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function timestamp(time: number): string;
export function timestamp(time: number | null): string | null;
export function timestamp(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString();
}

/** Whether an optional expiry has been reached. */
export function hasPassed(expiresAt: number | null, now: number): boolean {
  return expiresAt !== null && expiresAt <= now;
}

/** Days since the epoch, in UTC. */
export function dayOf(time: number): number {
  return Math.floor(time / DAY);
}

/** As `2030-01-31`, in UTC. */
export function dateOf(time: number): string {
  return timestamp(time).slice(0, 10);
}

const UNITS = { day: DAY, hour: HOUR, minute: MINUTE, second: SECOND };

/** In the largest unit that it fills, as in "365.25 days" or "15 minutes". */
export function formatDuration(duration: number): string {
  const [unit, length] = Object.entries(UNITS).find(([, size]) => duration >= size) ?? ['second', SECOND];
  return (duration / length).toLocaleString('en', {
    style: 'unit',
    unit,
    unitDisplay: 'long',
    maximumFractionDigits: 2,
  });
}
