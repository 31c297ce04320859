/** The two bootstraps of Clark and McCracken (2013, sections 4.1.1 and 4.1.2), for a rival that nests the benchmark. */
import { centreColumns } from '../../regression/hac.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  multiply,
  sliceRows,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { createConjugatePosterior } from '../../var/conjugate-posterior.ts';
import { buildVarDesign, computeDesignResiduals } from '../../var/design.ts';
import { computeComparisonStatistics, type PointStatistics } from './point-statistics.ts';
import {
  advanceState,
  applyCoefficients,
  fitWholeSample,
  buildLaggedVarRegression,
  type VarComparison,
  type VarModel,
} from './system.ts';
import { fitMovingAverage, computeWildError } from './wild-errors.ts';

/** One draw of the statistics under the null, in the order of `computeComparisonStatistics`. */
export type SystemBootstrap = (random: Random) => PointStatistics[];

/** The benchmark, and an autoregression for each series that it leaves out, as one VAR in all the data's columns. */
function fitRestrictedSystem(
  { data, benchmark, rival }: VarComparison,
  horizon: number,
): { coefficients: Matrix; residuals: Matrix } {
  const n = data.columns;
  const others = rival.series.filter((series) => !benchmark.some((model) => model.series.includes(series)));
  const models = [...benchmark, ...others.map((series): VarModel => ({ ...rival, series: [series] }))];
  const coefficients = zeros(1 + n * rival.lags, n);
  for (const model of models) {
    const modelCoefficients = fitWholeSample(data, model, horizon).coefficients;
    const rowIndices = [
      0,
      ...range(0, model.lags - 1).flatMap((lag) => model.series.map((series) => 1 + lag * n + series)),
    ];
    for (const [i, rowIndex] of rowIndices.entries())
      for (const [j, series] of model.series.entries())
        coefficients.data[rowIndex * n + series] = at(modelCoefficients, i, j);
  }
  const { x, y } = buildLaggedVarRegression(data, { ...rival, series: range(0, n - 1) }, horizon);
  return { coefficients, residuals: add(y, multiply(x, coefficients), -1) };
}

/** Rebuilds the data from the restricted system and whole rows of its residuals, starting from actual data at a random date. */
export function createRestrictedVarBootstrap(comparison: VarComparison): SystemBootstrap {
  const { data, rival } = comparison;
  const { coefficients, residuals } = fitRestrictedSystem(comparison, 1);
  const shocks = centreColumns(residuals);
  const n = data.columns;
  const [simulated, state, next] = [zeros(data.rows, n), new Float64Array(coefficients.rows), new Float64Array(n)];
  state[0] = 1;
  return (random) => {
    const start = random.integer(data.rows - rival.lags + 1);
    for (let t = 0; t < data.rows; t++) {
      const isGiven = t < rival.lags;
      const source = isGiven ? start + t : random.integer(shocks.rows);
      applyCoefficients(coefficients, state, next);
      for (let j = 0; j < n; j++)
        simulated.data[t * n + j] = next[j] = isGiven ? at(data, source, j) : next[j] + at(shocks, source, j);
      advanceState(state, next);
    }
    return computeComparisonStatistics({ ...comparison, data: simulated });
  };
}

/** The rival's residuals on the whole sample, in the order of the data's columns. */
function computeRivalResiduals({ data, rival }: VarComparison, horizon: number): Matrix {
  const model = { ...rival, series: range(0, data.columns - 1) };
  if (!rival.prior) return fitWholeSample(data, model, horizon).residuals;
  const series = model.series.map((j) => ({ name: `number ${j + 1}`, values: column(data, j) }));
  const design = buildVarDesign({ series, lags: rival.lags }, { ownLag: rival.prior.ownLag });
  return computeDesignResiduals(design, createConjugatePosterior(design).computeMean(rival.prior));
}

/** Makes y* = the restricted fit + the rival's residuals times weights that all series share. Earlier rows stay as they are. */
function createWildResponseGenerator(comparison: VarComparison, horizon: number): (weights: Float64Array) => Matrix {
  const { data } = comparison;
  const residuals = computeRivalResiduals(comparison, horizon);
  const start = data.rows - residuals.rows;
  const fitted = add(sliceRows(data, start), fitRestrictedSystem(comparison, horizon).residuals, -1);
  const errors = range(0, data.columns - 1).map((j) => fitMovingAverage(column(residuals, j), horizon - 1));
  return (weights) =>
    buildMatrix(data.rows, data.columns, (t, j) =>
      t < start ? at(data, t, j) : at(fitted, t - start, j) + computeWildError(errors[j], weights, t - start),
    );
}

/**
 * Keeps the observed lags as regressors and resamples the dependent variables. Both models must forecast by the same
 * method.
 */
export function createFixedRegressorBootstrap(comparison: VarComparison): SystemBootstrap {
  const { data, horizons, rival } = comparison;
  const generators = (rival.method === 'direct' ? horizons : [1]).map((horizon) =>
    createWildResponseGenerator(comparison, horizon),
  );
  return (random) => {
    const weights = random.normals(data.rows);
    const responses = generators.map((generateResponses) => generateResponses(weights));
    return computeComparisonStatistics(
      comparison,
      horizons.map((_, h) => responses[h] ?? responses[0]),
    );
  };
}
