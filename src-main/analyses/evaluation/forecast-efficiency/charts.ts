import type { Chart } from '../../../contract/chart.ts';
import { quantiles } from '../../../numerics/statistics.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import type { ForecastSet } from '../forecast-set.ts';
import type { EfficiencyTests } from './statistics.ts';

export function buildScatterChart(set: ForecastSet, index: number, fit: EfficiencyTests['mincerZarnowitz']): Chart {
  const { label, values, model = index } = set.forecasts[index];
  const ends = quantiles(values, [0, 1]);
  return {
    id: `outturn-scatter/${label}`,
    title: `Outturns against ${label}`,
    subtitle: formatSeriesSubtitle(set.target),
    note: 'Dashed: where an efficient forecast would lie. Solid: the regression.',
    size: set.forecasts.length === 1 ? 'full' : 'half',
    x: { label: 'Forecast' },
    y: {},
    layers: [
      { kind: 'points', x: values, y: set.actual, colour: model, opacity: 0.6 },
      { kind: 'line', x: ends, y: ends, colour: 'muted', dashed: true },
      {
        kind: 'line',
        x: ends,
        y: ends.map((x) => (fit ? fit.intercept.estimate + fit.slope.estimate * x : NaN)),
        colour: 'ink',
      },
    ],
  };
}
