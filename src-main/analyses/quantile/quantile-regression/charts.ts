import type { Chart, Layer } from '../../../contract/chart.ts';
import {
  solveStandardisedLeastSquares,
  unstandardiseCoefficients,
} from '../../../econometrics/quantile/standardise.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { buildCoefficientCharts } from '../charts.ts';
import { isBootstrap, type QuantileRegressionInputs } from './inputs.ts';
import { buildSandwichRows, type QuantileRegressionEstimates, describeSandwich } from './levels.ts';

export function buildQuantileProcessCharts(
  inputs: QuantileRegressionInputs,
  { levels, process }: QuantileRegressionEstimates,
): Chart[] {
  const fits =
    process.length > 0
      ? process.map((level) => ({ level: level.fit.tau, rows: buildSandwichRows(inputs, level) }))
      : levels.map(({ fit, rows }) => ({ level: fit.tau, rows }));
  if (fits.length < 2) return [];
  const leastSquares = unstandardiseCoefficients(inputs.problem, solveStandardisedLeastSquares(inputs.problem));
  const x = [Math.min(...fits.map(({ level }) => level)), Math.max(...fits.map(({ level }) => level))];
  const source = process.length > 0 || !isBootstrap(inputs.intervals) ? describeSandwich(inputs) : 'the bootstrap';
  return buildCoefficientCharts(fits, {
    axis: 'Quantile',
    note: `Pointwise ${formatLevelPercent(inputs.options.confidence)} bands from ${source}.`,
    more: (j): Layer[] => [
      { kind: 'line', name: 'Least squares', x, y: [leastSquares[j], leastSquares[j]], colour: 'ink', dashed: true },
    ],
  });
}
