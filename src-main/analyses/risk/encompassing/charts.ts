import type { Chart, Layer } from '../../../contract/chart.ts';
import { isExceedance } from '../../../econometrics/risk/backtests.ts';
import { factorIdentifiedMatrix } from '../../../econometrics/risk/encompassing/problem.ts';
import { at, buildMatrix, multiplyVector } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { type EncompassingComparison, hasChiSquarePValue } from './comparison.ts';
import type { RiskForecastModel, EncompassingSample } from './inputs.ts';
import type { Sensitivity } from './sensitivity.ts';
import { toDisplayedReturn, toDisplayedReturns, formatLossSignNote } from '../signs.ts';

export type EncompassingMeasure = 'valueAtRisk' | 'shortfall';

const getOutcomeLabel = ({ showLosses }: EncompassingSample['options']): string =>
  showLosses === 'positive' ? 'Loss' : 'Outcome';

export function buildEncompassingPathChart(
  { options, calendar }: EncompassingSample,
  { problem, fit }: EncompassingComparison,
  models: readonly RiskForecastModel[],
  measure: EncompassingMeasure,
): Chart {
  const [x, y] = [calendar.periods, toDisplayedReturns(options, problem.outcomes)];
  const isHit = (_: number, t: number): boolean => fit.residuals[t] < 0;
  return {
    id: `${measure === 'shortfall' ? 'shortfall' : 'value-at-risk'}-path`,
    title: measure === 'shortfall' ? 'Expected shortfall' : 'Value at risk',
    note: `${formatLossSignNote(options)} The points are the outcomes beyond the combined value at risk.`,
    x: { frequency: calendar.frequency },
    y: {},
    layers: [
      { kind: 'line', name: getOutcomeLabel(options), colour: 'muted', weight: 'thin', x, y },
      ...models.map((model, colour): Layer => ({
        kind: 'line',
        name: model.name,
        colour,
        weight: 'thin',
        x,
        y: toDisplayedReturns(options, model[measure] ?? new Float64Array()),
      })),
      { kind: 'points', name: 'Exceedance', colour: 'ink', x: x.filter(isHit), y: y.filter(isHit) },
    ],
  };
}

/** The region of two models' weights in one measure. */
export function buildWeightRegionChart(
  { options: { alpha } }: EncompassingSample,
  { problem, fit, tests }: EncompassingComparison,
  measure: EncompassingMeasure,
): Chart {
  const weights = measure === 'shortfall' ? fit.shortfallWeights : fit.quantileWeights;
  const first = (measure === 'shortfall' ? 2 : 1) * weights.length - 2;
  const factor = factorIdentifiedMatrix(buildMatrix(2, 2, (i, j) => at(fit.covariance, first + i, first + j)));
  const radius = Math.sqrt(-2 * Math.log(alpha));
  const boundary = range(0, 120)
    .map((step) => (step * Math.PI) / 60)
    .map((angle) => multiplyVector(factor, Float64Array.of(Math.cos(angle), Math.sin(angle))));
  const centre = weights.slice(-2);
  const [x, y] = [0, 1].map((j) => boundary.map((point) => centre[j] + radius * point[j]));
  return {
    id: `${measure === 'shortfall' ? 'shortfall' : 'value-at-risk'}-weight-region`,
    title: `Weights in the combined ${measure === 'shortfall' ? 'shortfall' : 'value at risk'}`,
    size: problem.shortfall ? 'half' : 'full',
    note: 'The asymptotic region is too small in samples of usual size.',
    x: { label: tests[0].name },
    y: { label: tests[1].name },
    layers: [
      { kind: 'line', name: `${formatLevelPercent(1 - alpha)} region`, colour: 'muted', x, y },
      { kind: 'points', name: 'Estimate', colour: 'ink', x: [centre[0]], y: [centre[1]] },
      ...tests.map(({ name }, m): Layer => ({ kind: 'points', name: `${name} alone`, colour: m, x: [1 - m], y: [m] })),
    ],
  };
}

export function buildShortfallErrorChart(
  { options, calendar }: EncompassingSample,
  { problem: { outcomes } }: EncompassingComparison,
  models: readonly RiskForecastModel[],
): Chart {
  return {
    id: 'shortfall-errors',
    title: `${getOutcomeLabel(options)} less expected shortfall, at each exceedance`,
    note: `In the periods in which the model's own value at risk was exceeded. ${formatLossSignNote(options)} The points of a right model average zero; ${options.showLosses === 'positive' ? 'above' : 'below'} zero the loss was worse than its shortfall.`,
    x: { frequency: calendar.frequency },
    y: {},
    layers: [
      { kind: 'rule', axis: 'y', at: 0 },
      ...models.map(({ name, valueAtRisk, shortfall }, colour): Layer => {
        const hits = [...outcomes.keys()].filter((t) => isExceedance(outcomes[t], valueAtRisk[t]));
        const y = hits.map((t) => (shortfall ? toDisplayedReturn(options, outcomes[t] - shortfall[t]) : null));
        return { kind: 'points', name, colour, x: hits.map((t) => calendar.periods[t]), y };
      }),
    ],
  };
}

export function buildBandwidthSensitivityCharts(
  sample: EncompassingSample,
  comparison: EncompassingComparison,
  rows: readonly Sensitivity[],
): Chart[] {
  if (!hasChiSquarePValue(comparison.problem)) return [];
  const x = rows.map((_, i) => i);
  const chart: Chart = {
    id: 'p-value-by-bandwidth',
    title: 'Chi-square p-value against bandwidth',
    x: { label: 'Multiple of the bandwidth used', categories: rows.map(({ multiple }) => String(multiple)) },
    y: { label: 'p-value', min: 0 },
    layers: [
      { kind: 'rule', axis: 'y', at: sample.options.alpha, dashed: true, label: 'Level of the test' },
      ...comparison.tests.map(({ name }, m): Layer => ({
        kind: 'line',
        name,
        colour: m,
        markers: true,
        x,
        y: rows.map(({ tests }) => tests[m].chiSquarePValue),
      })),
    ],
  };
  return [chart];
}
