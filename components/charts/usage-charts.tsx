import type { ReactNode } from 'react';
import type { DayOfUse } from '@/lib/contract/usage';
import { Chart } from './chart';
import { FigureCard } from './figure-card';
import { COLORS, useFormatDay } from './series';

/** Apart, since refusals would vanish on the scale of tokens. */
const MEASURES = [
  { key: 'tokens', name: 'Tokens issued', color: COLORS.main, empty: 'No token was issued in this time.' },
  { key: 'refusals', name: 'Refusals', color: COLORS.danger, empty: 'No client was refused in this time.' },
] as const;

/** Two cards, for a grid. `refused` leads to the accounts behind the refusals. */
export function UsageCharts({ days, refused }: { days: DayOfUse[]; refused?: ReactNode }): ReactNode {
  const formatDay = useFormatDay();
  return MEASURES.map(({ key, name, color, empty }) => (
    <FigureCard
      key={key}
      title={name}
      total={days.reduce((total, day) => total + day[key], 0)}
      action={key === 'refusals' && refused}
      note={`in ${days.length} days`}
    >
      <Chart
        label={`${name} by day`}
        axis="Day (UTC)"
        series={[{ name, color }]}
        columns={days.map((day) => ({ label: formatDay(day.date), values: [day[key]] }))}
        empty={empty}
      />
    </FigureCard>
  ));
}
