import type { Chart, Layer, Numbers } from '../../../contract/chart.ts';
import type { Frame } from '../../../contract/data.ts';
import { estimateLevelTransition } from '../../../econometrics/risk/level-transition.ts';
import { lpQuantile } from '../../../econometrics/risk/lp-quantiles.ts';
import { range } from '../../../numerics/statistics.ts';
import { findColumn } from '../../../series/frame.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { buildChosenValueRule, countAxis, listTailCounts } from '../charts.ts';
import { toFiniteOrNull } from '../../finite-or-null.ts';
import { getLossAxisLabel, toDisplayedChart } from '../signs.ts';
import { getLpQuantileName, type ExpectileInputs, extrapolationTitles, coefficientTitles } from './inputs.ts';

function buildLineLayers<Name extends string>(
  titles: Readonly<Record<Name, string>>,
  x: Numbers,
  y: (name: Name) => Numbers,
): Layer[] {
  return (Object.keys(titles) as Name[]).map((name, colour) => ({
    kind: 'line',
    name: titles[name],
    colour,
    x,
    y: y(name),
  }));
}

const formatMeasureTitle = ({ options }: ExpectileInputs): string =>
  `The ${formatLevelPercent(options.tail)} ${getLpQuantileName(options.order)}`;

export function buildExpectileTailSizeChart(inputs: ExpectileInputs): Chart {
  const { sample, settings } = inputs;
  const counts = listTailCounts(sample.sorted.length, settings.count, 30);
  const fits = counts.map((count) =>
    catchAnalysisError(() => estimateLevelTransition(sample.sorted, { ...settings, count })),
  );
  return toDisplayedChart(inputs.options, 'y', {
    id: 'estimates-by-tail-size',
    title: 'Estimates by size of the tail',
    subtitle: formatMeasureTitle(inputs),
    note: 'With a base order of 1, ExtraM-III is the estimate from the quantile.',
    size: 'half',
    x: countAxis,
    y: {},
    layers: [
      ...buildLineLayers(extrapolationTitles, counts, (name) => fits.map((fit) => toFiniteOrNull(fit?.[name] ?? NaN))),
      buildChosenValueRule(settings.count),
    ],
  });
}

export function buildLevelTransitionChart({
  options,
  sample: { sorted },
  settings,
  figures,
  share,
}: ExpectileInputs): Chart {
  const { order, baseOrder } = settings;
  const ends = [share, figures.intermediate * share];
  const [minTail, maxTail] = [Math.min(...ends) / 4, Math.min(0.99, 2 * Math.max(...ends))];
  const tails = [...range(0, 40).map((i) => minTail * (maxTail / minTail) ** (i / 40)), ...ends].sort((a, b) => a - b);
  const toPercentages = (values: number[]): number[] => values.map((tail) => 100 * tail);
  const loss = lpQuantile(sorted, baseOrder, share);
  const curves = [baseOrder, order].map((each, colour): Layer => ({
    kind: 'line',
    name: `Sample ${getLpQuantileName(each)}`,
    colour,
    x: toPercentages(tails),
    y: tails.map((tail) => lpQuantile(sorted, each, tail)),
  }));
  return toDisplayedChart(options, 'y', {
    id: 'level-transition',
    title: 'The same loss at two tail probabilities',
    subtitle: getLossAxisLabel(options),
    x: { label: 'Tail probability, %' },
    y: {},
    layers: [
      ...curves,
      { kind: 'line', name: 'Transition', colour: 'ink', markers: true, x: toPercentages(ends), y: [loss, loss] },
    ],
  });
}

export function buildRollingExpectileCharts(inputs: ExpectileInputs, rolling: Frame): Chart[] {
  const plots: [id: string, title: string, subtitle: string, lines: Readonly<Record<string, string>>][] = [
    ['rolling-tail-index', 'Weight of the tail', 'Extreme value index', { index: "Hill's estimate" }],
    ['rolling-level-transition', 'Level transition', 'Multiplier of the tail probability', coefficientTitles],
    ['rolling-extreme-loss', 'Extreme loss', formatMeasureTitle(inputs), extrapolationTitles],
  ];
  return plots.map(([id, title, subtitle, titles]) => ({
    id,
    title,
    subtitle,
    x: { frequency: rolling.frequency },
    y: {},
    layers: buildLineLayers(titles, rolling.periods, (name) => findColumn(rolling, name).values),
  }));
}
