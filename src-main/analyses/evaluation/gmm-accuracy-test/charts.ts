import type { Chart, Layer } from '../../../contract/chart.ts';
import { computeCriticalValue } from '../../../econometrics/evaluation/inference.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { type GmmTestResults, labelEstimates } from './estimates.ts';
import type { GmmDesign } from './inputs.ts';

export function buildGmmIntervalsChart({ set, options }: GmmDesign, { estimates }: GmmTestResults): Chart {
  const shown = labelEstimates(estimates);
  return {
    id: 'mse-difference-intervals',
    title: `The MSE of ${set.forecasts[0].label} less that of ${set.forecasts[1].label}`,
    subtitle: formatSeriesTitle(set.target),
    note: `Estimates with ${formatLevelPercent(1 - options.level)} intervals.`,
    x: { categories: shown.map(([label]) => label) },
    y: {},
    layers: [
      ...shown.flatMap(([, { estimate, standardError, ...estimator }], i): Layer[] => [
        {
          kind: 'line',
          x: [i, i],
          y: [-1, 1].map(
            (sign) => estimate + sign * computeCriticalValue(1 - options.level, estimator) * standardError,
          ),
          colour: 0,
        },
        { kind: 'points', x: [i], y: [estimate], colour: 0 },
      ]),
      { kind: 'rule', axis: 'y', at: 0 },
    ],
  };
}
