import { AnalysisError } from '../../contract/errors.ts';
import { leastSquares, leverage, type LeastSquaresFit } from '../regression/least-squares.ts';
import { dot, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { mean, range, sum } from '../../numerics/statistics.ts';
import { buildLagMatrix, buildLagRegression, lagValues, listLags } from '../regression/lag-matrix.ts';
import { getForecastScale, poolVariances, type SeriesVolatility } from '../time-series/volatility-scales.ts';
import type { Prediction } from './predictive.ts';

/** A series over the estimation window, whose last element is the forecast origin. NaN is missing. */
export interface Regressor {
  readonly name: string;
  readonly values: Float64Array;
}

/** x(t), x(t − 1), …, x(t − count + 1) for each series, lag by lag. What falls before the window is missing. */
export function buildLaggedRegressors(series: readonly Regressor[], count: number): Regressor[] {
  return listLags(series, count).map(({ name, values, lag }) => ({
    name: lag === 0 ? name : `${name}(−${lag})`,
    values: lagValues(values, lag),
  }));
}

/** The dates t at which every regressor, and every response `horizon` periods later, is observed. */
export function listUsableDates(
  responses: readonly Float64Array[],
  regressors: readonly Regressor[],
  horizon: number,
): number[] {
  const dates: number[] = [];
  for (let t = 0; t + horizon < responses[0].length; t++) {
    // The sum is NaN if any term is.
    let total = 0;
    for (const values of responses) total += values[t + horizon];
    for (const { values } of regressors) total += values[t];
    if (!Number.isNaN(total)) dates.push(t);
  }
  return dates;
}

export interface RegressionRows {
  /** The dates t of the regressors. Default: all that can be used. */
  readonly dates?: readonly number[];
  /** The relative variance of each period's innovation. Default: 1. */
  readonly variances?: Float64Array;
}

/** The relative variance of the error at t + horizon: the mean over the periods after t. */
export function averageVariance(variances: Float64Array, t: number, horizon: number): number {
  if (horizon === 0) return variances[t];
  // This runs for every row of every regression, where a subarray would cost more than the sum.
  let total = 0;
  for (let step = 1; step <= horizon; step++) total += variances[t + step];
  return total / horizon;
}

/** The relative variance of the error `horizon` periods after the last row. */
export function averageForecastVariance(volatility: SeriesVolatility, horizon: number): number {
  return mean(range(1, horizon).map((step) => getForecastScale(volatility, step) ** 2));
}

/** Each response at t + horizon, and a constant and the regressors at t. Rows are divided by their relative standard deviations. */
export function buildRegression(
  responses: readonly Float64Array[],
  regressors: readonly Regressor[],
  horizon: number,
  { dates = listUsableDates(responses, regressors, horizon), variances }: RegressionRows = {},
): { x: Matrix; y: Matrix; names: string[]; dates: readonly number[] } {
  const explained = responses.map((values) => ({ values }));
  const { x, y } = buildLagRegression(explained, regressors, horizon, dates);
  if (variances) {
    dates.forEach((t, i) => {
      const weight = 1 / Math.sqrt(averageVariance(variances, t, horizon));
      if (weight === 1) return;
      for (const { columns, data } of [x, y]) for (let k = i * columns; k < (i + 1) * columns; k++) data[k] *= weight;
    });
  }
  return { x, y, names: ['constant', ...regressors.map(({ name }) => name)], dates };
}

/** Least squares on `buildRegression`. The residuals are those of the weighted rows. */
export function fitDirectRegression(
  responses: readonly Float64Array[],
  regressors: readonly Regressor[],
  horizon: number,
  rows?: RegressionRows,
): LeastSquaresFit {
  const { x, y, names } = buildRegression(responses, regressors, horizon, rows);
  return leastSquares(x, y, names);
}

/**
 * (1, regressors at the origin).
 * @throws {AnalysisError} If one of them is missing there.
 */
export function getRegressorsAtOrigin(regressors: readonly Regressor[]): Float64Array {
  const missing = regressors.find(({ values }) => Number.isNaN(values[values.length - 1]));
  if (!missing) return buildLagMatrix(['constant', ...regressors], [(regressors[0]?.values.length ?? 1) - 1]).data;
  throw new AnalysisError({
    code: 'missing-at-origin',
    message: `The regressor ${missing.name} is missing at the forecast origin.`,
    remedy: 'End the sample earlier, leave that series out, or use a factor or DSGE model, which can fill gaps.',
  });
}

/** How a regression allows for extreme periods. */
export interface RegressionScaling {
  /** They weight the rows. */
  readonly variances: Float64Array;
  /** The target's own. It scales the residual variance and the future innovations. */
  readonly volatility: SeriesVolatility;
  /** The regressors as they enter the forecast. */
  readonly winsorised: readonly Regressor[];
}

/**
 * The direct forecast from y(t + h) = a + b′x(t) + e(t + h), with the regression's usual prediction interval:
 * Student's t with scale s √(1 + x′(X′X)⁻¹x). Past one step the errors overlap, which makes that an approximation.
 */
export function computeDirectForecast(
  target: Float64Array,
  regressors: readonly Regressor[],
  horizon: number,
  scaling?: RegressionScaling,
): Prediction {
  const latest = getRegressorsAtOrigin(scaling?.winsorised ?? regressors);
  const dates = listUsableDates([target], regressors, horizon);
  const fit = fitDirectRegression([target], regressors, horizon, { dates, variances: scaling?.variances });
  const { degreesOfFreedom, residuals } = fit;
  const location = dot(latest, fit.coefficients.data);
  const squares = dot(residuals.data, residuals.data);
  const futureSquares = scaling ? scaleResidualSquares(residuals.data, dates, horizon, scaling) : squares;
  const scale = Math.sqrt((futureSquares + squares * leverage(fit, latest)) / degreesOfFreedom);
  return { point: location, distribution: { kind: 'student-t', location, scale, degreesOfFreedom } };
}

/** The sum of squared residuals at the variance that the target's own scales give the coming `horizon` periods. */
function scaleResidualSquares(
  weighted: Float64Array,
  dates: readonly number[],
  horizon: number,
  { variances, volatility }: RegressionScaling,
): number {
  const own = poolVariances([volatility]);
  const squares = dates.map(
    (t, i) => (weighted[i] ** 2 * averageVariance(variances, t, horizon)) / averageVariance(own, t, horizon),
  );
  return sum(squares) * averageForecastVariance(volatility, horizon);
}
