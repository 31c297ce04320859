import type { Chart } from '../../contract/chart.ts';
import type { Frequency } from '../../contract/periods.ts';
import { quantiles, range } from '../../numerics/statistics.ts';
import { formatSeriesTitle } from '../series-labels.ts';
import type { ForecastSet } from './forecast-set.ts';

export interface GainPath {
  readonly name?: string;
  /** Default: the path's index. */
  readonly colour?: number;
  /** The dates forecast. */
  readonly periods: ArrayLike<number>;
  readonly gains: Float64Array;
}

export function buildGainPathsChart(
  chartText: Pick<Chart, 'id' | 'title' | 'subtitle' | 'note' | 'size'>,
  frequency: Frequency,
  paths: readonly GainPath[],
): Chart {
  const lines = paths.map(({ name, colour, periods, gains }, i) => {
    let total = 0;
    return { kind: 'line', name, x: periods, y: gains.map((gain) => (total += gain)), colour: colour ?? i } as const;
  });
  return { ...chartText, x: { frequency }, y: {}, layers: [...lines, { kind: 'rule', axis: 'y', at: 0 }] };
}

/** A histogram of the draws under the null, with the statistic marked. */
export function buildNullDistributionChart(
  name: string,
  subtitle: string,
  statistic: number,
  draws: ArrayLike<number>,
): Chart {
  const bins = 30;
  const [low, high] = quantiles(draws, [0.005, 0.995]);
  const width = (high - low) / bins || 1;
  const shares = new Float64Array(bins);
  for (const draw of Array.from(draws))
    if (draw >= low && draw <= high) shares[Math.min(bins - 1, Math.floor((draw - low) / width))] += 100 / draws.length;
  return {
    id: 'bootstrap-distribution',
    title: `${name} against its bootstrap distribution`,
    subtitle,
    note: 'The middle 99% of the draws under the null. The p-value is the share at or to the right of the statistic.',
    x: { label: name, min: Math.min(low, statistic) - 2 * width, max: Math.max(high, statistic) + 2 * width },
    y: { label: 'Per cent of draws' },
    layers: [
      { kind: 'bars', x: range(0, bins - 1).map((bin) => low + (bin + 0.5) * width), y: shares, colour: 'muted' },
      { kind: 'rule', axis: 'x', at: statistic, label: 'Statistic', dashed: true },
    ],
  };
}

export function buildCumulativeLossChart(
  set: ForecastSet,
  differences: Float64Array,
  quantityLabel = 'loss difference',
): Chart {
  const [benchmark, rival] = set.forecasts;
  const chartText = {
    id: 'cumulative-gain',
    title: `Cumulative gain of ${rival.label} over ${benchmark.label}`,
    subtitle: formatSeriesTitle(set.target),
    note: `The ${quantityLabel}, summed up to the date of the outturn. The line rises while ${rival.label} is winning.`,
  };
  return buildGainPathsChart(chartText, set.frequency, [
    { periods: set.periods, gains: differences, colour: rival.model ?? 1 },
  ]);
}
