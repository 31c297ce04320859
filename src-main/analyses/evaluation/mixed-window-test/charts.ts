import type { Chart, Layer } from '../../../contract/chart.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { buildGainPathsChart } from '../charts.ts';
import { type MixedWindowComparison, getSingleCriticalValue } from './comparisons.ts';
import type { MixedWindowDesign } from './inputs.ts';

export function buildMixedWindowStatisticsChart(
  design: MixedWindowDesign,
  comparisons: readonly MixedWindowComparison[],
  critical: number,
): Chart {
  const { options, set } = design;
  const shown = comparisons.slice(0, 30);
  const buildRule = (at: number, label: string, dashed: boolean): Layer => ({
    kind: 'rule',
    axis: 'y',
    at,
    label,
    dashed,
  });
  const singleTestRules = options.studentised ? [buildRule(getSingleCriticalValue(design), 'Alone', true)] : [];
  return {
    id: 'test-statistics',
    title: 'The evidence for each alternative',
    subtitle: formatSeriesTitle(set.target),
    note: `Critical values at ${formatLevelPercent(options.level)}; StepM's is that of its last step.${shown.length < comparisons.length ? ` The ${shown.length} strongest are shown.` : ''}`,
    x: { categories: shown.map(({ label }) => label) },
    y: { label: options.studentised ? 'Statistic' : 'Adjusted difference' },
    layers: [
      { kind: 'points', x: shown.map((_, i) => i), y: shown.map(({ ranked }) => ranked), colour: 0 },
      ...singleTestRules,
      buildRule(critical, 'StepM', false),
    ],
  };
}

export function buildMixedWindowGainsChart(
  { set }: MixedWindowDesign,
  comparisons: readonly MixedWindowComparison[],
): Chart {
  const hasModelColours = comparisons.every(({ alternative }) => alternative.model !== undefined);
  const paths = comparisons.slice(0, 4).map(({ label, differences, alternative }) => ({
    name: label,
    periods: set.periods,
    gains: differences,
    colour: hasModelColours ? alternative.model : undefined,
  }));
  const chartText = {
    id: 'cumulative-gain',
    title: 'When the strongest alternatives gained',
    subtitle: formatSeriesTitle(set.target),
    note: 'The adjusted loss difference, summed up to the date of the outturn. A line rises while its alternative helps.',
  };
  return buildGainPathsChart(chartText, set.frequency, paths);
}
