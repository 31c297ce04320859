/** West's (1996) t-tests on the errors of least-squares VARs, as in Clark and McCracken (2013, eq. 10–12). */
import { longRunVariance } from '../../regression/hac.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import {
  at,
  buildMatrix,
  multiply,
  multiplyVector,
  row,
  transpose,
  fromRows,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { computeTwoSidedPValue, estimateVariance, type VarianceEstimator } from '../inference.ts';
import {
  computeShrinkage,
  computeInverseMoments,
  estimateLongRunCrossCovariance,
  computeSchemeWeights,
  estimateWestVariance,
} from './estimation-error.ts';
import {
  advanceState,
  applyCoefficients,
  buildLaggedVarRegression,
  type VarComparison,
  type VarModel,
} from './system.ts';

/** Φ(0), …, Φ(count − 1), as [step][shock]: how one series responds to a unit shock to each. */
function computeUnitResponses(coefficients: Matrix, seriesIndex: number, count: number): number[][] {
  const n = coefficients.columns;
  const byShock = range(0, n - 1).map((shock) => {
    const [state, next] = [new Float64Array(coefficients.rows), new Float64Array(n)];
    next[shock] = 1;
    return range(1, count).map(() => {
      const response = next[seriesIndex];
      advanceState(state, next);
      applyCoefficients(coefficients, state, next);
      return response;
    });
  });
  return range(0, count - 1).map((step) => byShock.map((path) => path[step]));
}

/** The derivative of one series' iterated forecast, Σ x̂(t + h − 1 − i) ⊗ Φ(i), laid out as the coefficients are. */
function createForecastGradient(
  coefficients: Matrix,
  seriesIndex: number,
  steps: number,
): (latest: Float64Array) => Float64Array {
  const { rows: k, columns: n } = coefficients;
  const responses = computeUnitResponses(coefficients, seriesIndex, steps);
  return (latest) => {
    const [gradient, state, next] = [new Float64Array(k * n), latest.slice(), new Float64Array(n)];
    for (let step = steps - 1; step >= 0; step--) {
      for (let i = 0; i < k; i++) for (let j = 0; j < n; j++) gradient[i * n + j] += state[i] * responses[step][j];
      applyCoefficients(coefficients, state, next);
      advanceState(state, next);
    }
    return gradient;
  };
}

/** One model's forecasts of one series at one horizon. */
export interface EstimatedForecasts {
  readonly errors: Float64Array;
  readonly forecasts: Float64Array;
  /** ∂forecast/∂β, with a column for each origin. */
  readonly gradients: Matrix;
  /** Rows B h(t), over the whole sample. */
  readonly influence: Matrix;
  /** The row of `influence` at the first origin. */
  readonly firstOrigin: number;
}

export function buildEstimatedForecasts(
  comparison: VarComparison,
  model: VarModel,
  { target, horizon, errors }: { target: number; horizon: number; errors: Float64Array },
): EstimatedForecasts {
  const [lead, steps] = model.method === 'direct' ? [horizon, 1] : [1, horizon];
  const { x, y, first } = buildLaggedVarRegression(comparison.data, model, lead);
  const fit = leastSquares(x, y);
  const weighted = multiply(x, computeInverseMoments(fit));
  const computeGradient = createForecastGradient(fit.coefficients, model.series.indexOf(target), steps);
  const [n, firstOrigin] = [y.columns, comparison.firstWindow - 1 - first];
  return {
    errors,
    forecasts: errors.map((error, t) => at(comparison.data, comparison.firstWindow - 1 + t + horizon, target) - error),
    gradients: transpose(fromRows(Array.from(errors, (_, t) => computeGradient(row(x, firstOrigin + t))))),
    influence: buildMatrix(
      x.rows,
      x.columns * n,
      (t, j) => at(weighted, t, Math.floor(j / n)) * at(fit.residuals, t, j % n),
    ),
    firstOrigin,
  };
}

/** A series f whose mean is tested. It ends at the last origin. */
export interface Moment {
  readonly values: Float64Array;
  /** For each model whose estimation matters: the derivative of Σf with respect to each of its forecasts. */
  readonly slopes: readonly (readonly [EstimatedForecasts, Float64Array])[];
}

export const westMoments = {
  /** e */
  bias: (model: EstimatedForecasts): Moment => ({
    values: model.errors,
    slopes: [[model, model.errors.map(() => -1)]],
  }),
  /** e × forecast */
  efficiency: (model: EstimatedForecasts): Moment => ({
    values: model.errors.map((error, t) => error * model.forecasts[t]),
    slopes: [[model, model.errors.map((error, t) => error - model.forecasts[t])]],
  }),
  /** e(t) e(t − h) */
  serialCorrelation: (model: EstimatedForecasts, horizon: number): Moment => ({
    values: model.errors.slice(horizon).map((error, t) => error * model.errors[t]),
    slopes: [[model, model.errors.map((_, t, all) => -(all[t - horizon] ?? 0) - (all[t + horizon] ?? 0))]],
  }),
  /** e₁² − e₂² */
  accuracy: (first: EstimatedForecasts, second: EstimatedForecasts): Moment => ({
    values: first.errors.map((error, t) => error ** 2 - second.errors[t] ** 2),
    slopes: [
      [first, first.errors.map((error) => -2 * error)],
      [second, second.errors.map((error) => 2 * error)],
    ],
  }),
  /** e₁ (e₁ − e₂) */
  encompassing: (first: EstimatedForecasts, second: EstimatedForecasts): Moment => ({
    values: first.errors.map((error, t) => error * (error - second.errors[t])),
    slopes: [
      [first, first.errors.map((error, t) => second.errors[t] - 2 * error)],
      [second, first.errors],
    ],
  }),
};

export interface WestTest {
  readonly statistic: number;
  /** Two-sided. */
  readonly pValue: number;
  readonly mean: number;
  readonly standardError: number;
}

/** Newey–West lags: none one step ahead, else 1.5 times the horizon. */
export const getWestLags = (horizon: number): number => (horizon === 1 ? 0 : Math.floor(1.5 * horizon));

/** q = F B h, summed over the models on the dates that all of them have. The last origin's is at `end` − 1. */
function sumInfluence(slopes: Moment['slopes'], count: number): { values: Float64Array; end: number } {
  const before = Math.min(...slopes.map(([model]) => model.firstOrigin));
  const after = Math.min(...slopes.map(([model]) => model.influence.rows - model.firstOrigin));
  const values = new Float64Array(before + after);
  for (const [{ gradients, influence, firstOrigin }, slope] of slopes) {
    const modelInfluence = multiplyVector(influence, multiplyVector(gradients, slope));
    for (let t = 0; t < values.length; t++) values[t] += modelInfluence[firstOrigin - before + t] / count;
  }
  return { values, end: before + slopes[0][0].errors.length };
}

/**
 * √n f̄ / √Ω; undefined if the estimate of Ω is not positive. The moments of two models
 * of which one nests the other have no such limit.
 */
export function runWestTest(
  { values, slopes }: Moment,
  comparison: VarComparison,
  estimator: VarianceEstimator,
): WestTest | undefined {
  const { lags, cosineCount } = estimator;
  let variance = estimateVariance(values, estimator);
  if (slopes.length > 0) {
    const { values: q, end } = sumInfluence(slopes, values.length);
    const weights = computeSchemeWeights(comparison.scheme, comparison.data.rows / comparison.firstWindow - 1);
    const computeInfluence = (weigh: (terms: Float64Array) => Float64Array): Float64Array =>
      sumInfluence(
        slopes.map(([model, slope]) => [model, weigh(slope)]),
        values.length,
      ).values;
    const shrinkage = cosineCount ? computeShrinkage(computeInfluence, cosineCount) : 1;
    const noise = q.slice(end - values.length, end).map((value) => shrinkage * value);
    variance = cosineCount
      ? estimateWestVariance(values, noise, weights, estimator)
      : variance +
        2 * weights.cross * estimateLongRunCrossCovariance(values, noise, lags) +
        weights.estimation * longRunVariance(q, lags, 'bartlett', 0);
  }
  if (!(variance > 0)) return undefined;
  const standardError = Math.sqrt(variance / values.length);
  const statistic = mean(values) / standardError;
  return { statistic, pValue: computeTwoSidedPValue(statistic, estimator), mean: mean(values), standardError };
}

/** With a constant and an expanding window the two corrections to the variance of the mean error cancel. */
export function runWestBiasTest(
  model: EstimatedForecasts,
  comparison: VarComparison,
  estimator: VarianceEstimator,
): WestTest | undefined {
  const moment = westMoments.bias(model);
  return runWestTest(comparison.scheme === 'expanding' ? { ...moment, slopes: [] } : moment, comparison, estimator);
}
