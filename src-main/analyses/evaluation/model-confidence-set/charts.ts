import type { Chart, Layer } from '../../../contract/chart.ts';
import type { Column } from '../../../contract/data.ts';
import {
  computeCriticalValue,
  type MeanTest,
  type VarianceEstimator,
} from '../../../econometrics/evaluation/inference.ts';
import { range } from '../../../numerics/statistics.ts';
import type { LossTable } from './inputs.ts';
import type { ConfidenceSetInputs, RegimeSet } from './regime-sets.ts';
import { formatSetCoverage } from './tables.ts';

export function buildSetPValueChart({ options, table }: ConfidenceSetInputs, sets: readonly RegimeSet[]): Chart {
  const x = table.methods.map((_, i) => i);
  return {
    id: 'confidence-set-p-values',
    title: `Methods that reach the line are in the ${formatSetCoverage(options.alpha)} set`,
    subtitle: 'Confidence-set p-value',
    x: { categories: table.methods.map(({ label }) => label) },
    y: { min: 0, max: 1 },
    layers: [
      ...sets.flatMap(({ name, set }, colour): Layer[] =>
        set ? [{ kind: 'bars', name, x, y: set.pValues, colour }] : [],
      ),
      { kind: 'rule', axis: 'y', at: options.alpha, dashed: true },
    ],
  };
}

/** @param regimes Without the whole sample. */
export function buildRegimeTimelineChart({ frequency, periods }: LossTable, regimes: readonly RegimeSet[]): Chart {
  return {
    id: 'regime-timeline',
    title: 'When each regime held',
    note: 'The regime at the origin, shown at the date of the outturn.',
    x: { frequency },
    y: { categories: regimes.map(({ name }) => name), min: -0.5, max: regimes.length - 0.5 },
    layers: regimes.map(({ name, rows }, l) => ({
      kind: 'points',
      name,
      x: rows.map((t) => periods[t]),
      y: rows.map(() => l),
      colour: l + 1,
    })),
  };
}

export function buildRegionChart(
  tests: readonly MeanTest[],
  names: readonly string[],
  alpha: number,
  estimators: readonly VarianceEstimator[],
): Chart {
  const [x, y] = tests;
  const [band, radius] = [
    estimators.map((estimator) => computeCriticalValue(1 - alpha, estimator)),
    Math.sqrt(-2 * Math.log(alpha)),
  ];
  const angles = range(0, 72).map((step) => (step * Math.PI) / 36);
  const buildOutline = (
    across: number[],
    up: number[],
    [width, height]: number[],
  ): { kind: 'line'; x: number[]; y: number[] } => ({
    kind: 'line',
    x: across.map((value) => value * width * x.standardError),
    y: up.map((value) => value * height * y.standardError),
  });
  return {
    id: 'non-rejection-region',
    title: 'Where the tests do not reject',
    subtitle: 'Mean loss difference in each regime',
    note: 'Each t test accepts between two sides of the box. The ellipse is the large-sample region of the Wald test.',
    x: { label: names[0] },
    y: { label: names[1] },
    layers: [
      { ...buildOutline([-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1], band), name: 't tests', colour: 0 },
      { ...buildOutline(angles.map(Math.cos), angles.map(Math.sin), [radius, radius]), name: 'Wald test', colour: 1 },
      { kind: 'points', name: 'Observed', x: [x.mean], y: [y.mean], colour: 'ink' },
    ],
  };
}

export function buildCombinedForecastsChart(table: LossTable, periods: Int32Array, columns: readonly Column[]): Chart {
  return {
    id: 'combined-forecasts',
    title: 'The average forecast of each set',
    x: { frequency: table.frequency },
    y: {},
    layers: columns.map(({ name, values }, colour) => ({ kind: 'line', name, x: periods, y: values, colour })),
  };
}
