import type { Chart, Layer } from '../../contract/chart.ts';
import type { Frame } from '../../contract/data.ts';
import { isExceedance } from '../../econometrics/risk/backtests.ts';
import { computeHillPath } from '../../econometrics/risk/hill.ts';
import { range } from '../../numerics/statistics.ts';
import { formatLevelPercent } from '../percentages.ts';
import type { PanelOptions } from './covar-options.ts';
import { describeCovarDefinition } from './covar-panel.ts';
import { minTailExceedances, getCriticalValue, type LossSample } from './loss-sample.ts';
import type { ScoredModel } from './risk-backtest/scores.ts';
import { getLossAxisLabel, toDisplayedChart, toDisplayedReturns, type LossDisplay } from './signs.ts';

export const countAxis = { label: 'Losses in the tail', integer: true };

export const buildChosenValueRule = (at: number): Layer => ({
  kind: 'rule',
  axis: 'x',
  at,
  label: 'Chosen',
  dashed: true,
});

/** Up to `points` sizes of the tail, evenly from the least allowed to three times the chosen one. */
export function listTailCounts(length: number, chosen: number, points: number): number[] {
  const maxCount = Math.max(chosen, Math.min(3 * chosen, Math.floor(0.4 * length)));
  const spaced = range(0, points - 1).map(
    (i) => minTailExceedances + (i * (maxCount - minTailExceedances)) / (points - 1),
  );
  return [...new Set([...spaced.map(Math.round), chosen])].sort((a, b) => a - b);
}

export type BandPoint = readonly [lower: number, estimate: number, upper: number];

export function buildBandLayers(x: number[], points: readonly BandPoint[]): Layer[] {
  const [lower, y, upper] = [0, 1, 2].map((column) => points.map((point) => point[column]));
  return [
    { kind: 'band', x, lower, upper, colour: 0 },
    { kind: 'line', x, y, colour: 0 },
  ];
}

/** The band is for the mean of log(X/u) beyond each threshold u, which is the index only under an exact power law. */
export function buildHillPlot(
  sample: Pick<LossSample, 'losses' | 'sorted' | 'blockLength'>,
  chosen: number,
  confidence: number,
): Chart {
  const { sorted } = sample;
  const candidates = listTailCounts(sorted.length, chosen, 400);
  const path = computeHillPath(sorted, candidates[candidates.length - 1]);
  const counts = candidates.filter((count) => count <= path.length);
  const points = counts.map((count): BandPoint => {
    const [index, threshold] = [path[count - 1], sorted[sorted.length - 1 - count]];
    const computeInfluence = (excess: number): number => Math.log1p(excess / threshold) - index;
    const critical = getCriticalValue(sample, { threshold, computeInfluence }, confidence);
    const factor = Math.exp(critical / Math.sqrt(count));
    return [index / factor, index, index * factor];
  });
  return {
    id: 'hill-plot',
    title: 'Hill plot',
    subtitle: 'Extreme value index',
    note: `Choose within the first flat stretch. The ${formatLevelPercent(confidence)} band shows sampling error, not bias.`,
    size: 'half',
    x: countAxis,
    y: {},
    layers: [...buildBandLayers(counts, points), buildChosenValueRule(chosen)],
  };
}

interface DistressChartData {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  /** Of the series whose loss is measured. */
  readonly losses: Float64Array;
  readonly inDistress: readonly boolean[];
  readonly lines: Readonly<Record<string, Float64Array>>;
}

/** Risk measures through time, against the losses of the days of distress. */
export function buildDistressChart(
  options: PanelOptions,
  calendar: Frame,
  { id, title, note, losses, inDistress, lines }: DistressChartData,
): Chart {
  const x = calendar.periods;
  return toDisplayedChart(options, 'y', {
    id,
    title,
    note: `${describeCovarDefinition(options)} ${note}`,
    x: { frequency: calendar.frequency },
    y: { label: getLossAxisLabel(options) },
    layers: [
      ...Object.entries(lines).map(
        ([name, y], colour) => ({ kind: 'line', name, colour, weight: 'thin', x, y }) as const,
      ),
      {
        kind: 'points',
        name: `${getLossAxisLabel(options)} on a day of distress`,
        colour: 'ink',
        x: x.filter((_, t) => inDistress[t]),
        y: losses.filter((_, t) => inDistress[t]),
      },
    ],
  });
}

/** @param outcomes Returns, as are the forecasts. */
export function buildExceedanceLayers(
  display: LossDisplay,
  x: Int32Array,
  outcomes: Float64Array,
  { valueAtRisk, shortfall }: Pick<ScoredModel, 'valueAtRisk' | 'shortfall'>,
  colour: number,
): Layer[] {
  const isHit = (_: number, t: number): boolean => isExceedance(outcomes[t], valueAtRisk[t]);
  const applySign = (returns: Float64Array): Float64Array => toDisplayedReturns(display, returns);
  return [
    { kind: 'line', name: getLossAxisLabel(display), colour: 'muted', weight: 'thin', x, y: applySign(outcomes) },
    { kind: 'line', name: 'Value at risk', colour, x, y: applySign(valueAtRisk) },
    ...(shortfall
      ? [
          {
            kind: 'line',
            name: 'Expected shortfall',
            colour,
            weight: 'thin',
            dashed: true,
            x,
            y: applySign(shortfall),
          } as const,
        ]
      : []),
    { kind: 'points', name: 'Exceedance', colour: 'ink', x: x.filter(isHit), y: applySign(outcomes.filter(isHit)) },
  ];
}
