import type { Chart, Layer } from '../../../contract/chart.ts';
import { computeCriticalValue, createCosineEstimator } from '../../../econometrics/evaluation/inference.ts';
import type { CommonFactors } from '../../../econometrics/evaluation/panel/panel-diagnostics.ts';
import { computeDateMeans } from '../../../econometrics/evaluation/panel/panel-tests.ts';
import { column } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import type { BalancedPanel } from './inputs.ts';
import { getForecasterLabels } from './tables.ts';
import { usesSmallSampleTests, type GroupResult } from './test-suite.ts';

const maxLabelledUnits = 40;

export function buildPanelUnitsChart(panel: BalancedPanel, results: readonly GroupResult[]): Chart {
  const clusters = panel.clusters.length > 0 ? panel.clusters : [{ name: undefined, units: [...panel.units.keys()] }];
  const order = clusters.flatMap(({ units }) => units.toSorted((i, j) => results[i].mean - results[j].mean));
  const hasUnitLabels = order.length <= maxLabelledUnits;
  const estimator = usesSmallSampleTests(panel)
    ? createCosineEstimator(panel.dates.length, panel.options.horizon)
    : { lags: 0 };
  const criticalValue = computeCriticalValue(0.95, estimator);
  const layers = clusters.flatMap(({ name, units }, colour): Layer[] => [
    ...(hasUnitLabels ? units : []).map((i): Layer => {
      const y = [-criticalValue, criticalValue].map((z) => results[i].mean + z * (results[i].standardError ?? 0));
      return { kind: 'line', x: y.map(() => order.indexOf(i)), y, colour, weight: 'thin' };
    }),
    { kind: 'points', name, x: units.map((i) => order.indexOf(i)), y: units.map((i) => results[i].mean), colour },
  ]);
  return {
    id: 'loss-difference-by-unit',
    title: `Above the line, ${getForecasterLabels(panel)[1]} did better`,
    subtitle: `Mean loss difference by unit${hasUnitLabels ? ', with 95% intervals' : ''}`,
    x: hasUnitLabels ? { categories: order.map((i) => panel.units[i]) } : { label: 'Units, in order', integer: true },
    y: {},
    layers: [...layers, { kind: 'rule', axis: 'y', at: 0 }],
  };
}

export function buildPanelTimeCharts(panel: BalancedPanel, { count, factors }: CommonFactors): Chart[] {
  if (panel.dates.length === 1) return [];
  const buildChart = (id: string, title: string, layers: Layer[], note?: string): Chart => ({
    id,
    title,
    note,
    size: count > 0 ? 'half' : 'full',
    x: { frequency: panel.frequency },
    y: {},
    layers: [...layers, { kind: 'rule', axis: 'y', at: 0 }],
  });
  const lines = range(0, Math.min(count, 3) - 1).map((j): Layer => ({
    kind: 'line',
    name: `Factor ${j + 1}`,
    x: panel.dates,
    y: column(factors, j),
    colour: j,
  }));
  return [
    buildChart('loss-difference-by-date', 'Mean loss difference by date', [
      { kind: 'bars', x: panel.dates, y: computeDateMeans(panel), colour: 0 },
    ]),
    ...(count > 0
      ? [buildChart('common-factors', 'The first common factors', lines, 'Their signs are arbitrary.')]
      : []),
  ];
}
