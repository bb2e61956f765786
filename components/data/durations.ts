import { TEN_YEARS_IN_HOURS } from '@/lib/contract/constants';

/** How people type a duration, for a field that the API counts in smaller units. */
export interface Unit {
  name: string;
  /** Of the API's units. */
  size: number;
  /** In the API's units. */
  max: number;
}

export const DAYS: Unit = { name: 'days', size: 24, max: TEN_YEARS_IN_HOURS };
export const MINUTES: Unit = { name: 'minutes', size: 60, max: 12 * 3600 };

/** Exact enough to be read back as the same value. */
export const durationText = (value: number, { size }: Unit): string =>
  String(Number((value / size).toFixed(2)));

/** Takes a decimal point or comma, but no thousands separator, which could be either. */
export function parseDuration(text: string, { size, max }: Unit): number | undefined {
  const typed = text.normalize('NFKC').trim();
  const value = Math.round(Number(typed.replace(',', '.')) * size);
  return /^\d*([.,]\d{1,2})?$/.test(typed) && value >= 1 && value <= max ? value : undefined;
}

export const durationRefusal = ({ name, size, max }: Unit): string =>
  `Must be a number of ${name}, above 0 and up to ${max / size}, with at most two decimals.`;
