import { useHydrated } from '@/components/ui/use-hydrated';

export interface Series {
  name: string;
  /** A CSS colour. */
  color: string;
}

export interface Column {
  label: string;
  /** One for each series. */
  values: number[];
  /** In place of the series' own. */
  color?: string;
}

export const COLORS = {
  main: 'var(--color-chart)',
  danger: 'var(--color-chart-danger)',
  warning: 'var(--color-chart-warning)',
  neutral: 'var(--color-control)',
};

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

/** Use is counted by the days of UTC. */
export function useFormatDay(): (date: string) => string {
  const locale = useHydrated() ? undefined : 'en';
  return (date) =>
    new Date(date).toLocaleDateString(locale, { month: 'short', day: 'numeric', timeZone: 'UTC' });
}
