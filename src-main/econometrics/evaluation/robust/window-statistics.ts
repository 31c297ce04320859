/**
 * Rossi and Inoue's (2011) statistics for one estimation window. Sums are scaled by the whole sample T, not by the
 * forecasts made, P: each is the usual statistic times √(P/T), or P/T for a Wald statistic. ENC-NEW has no such factor.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { cholesky, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { studentTQuantile } from '../../../numerics/distributions/distributions.ts';
import { bartlettCovariance, centreColumns, longRunVariance } from '../../regression/hac.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import {
  at,
  buildMatrix,
  crossProduct,
  dot,
  fromColumns,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { mean, range, sum } from '../../../numerics/statistics.ts';
import { UpdatingRegression } from '../../regression/updating-regression.ts';
import { requireVaryingDifference } from '../errors.ts';

/** Every window from ⌊μT⌋ to T − ⌊μT⌋. */
export function listTrimmedWindows(sampleSize: number, trimming: number): number[] {
  const smallest = Math.floor(trimming * sampleSize + 1e-9);
  return range(smallest, sampleSize - smallest);
}

/** ΔL(R) = Σz / (σ √T), (2) and (9), for a loss difference z, plain or Clark and West's. */
export function computeScaledMeanStatistic(differences: Float64Array, sampleSize: number, lags: number): number {
  requireVaryingDifference(differences);
  return sum(differences) / Math.sqrt(longRunVariance(differences, lags) * sampleSize);
}

/** Clark and McCracken's ENC-NEW (18): Σ e₁ (e₁ − e₂) / mean(e₂²), where the second model nests the first. */
export function computeEncNewStatistic(smaller: Float64Array, larger: Float64Array): number {
  return (larger.length * (dot(smaller, smaller) - dot(smaller, larger))) / dot(larger, larger);
}

export interface RegressionStatistic {
  /** v g, by date. */
  readonly moments: Matrix;
  readonly statistic: number;
  /** α, of the errors on the instruments. */
  readonly coefficients: Float64Array;
}

/**
 * W(R) = (Σ v g)′ Ω⁻¹ (Σ v g) / T, for the null that the errors v are orthogonal to the instruments g.
 * @param form `moment` (25) centres v g in Ω. `coefficient` (29) tests α = 0, which is the same with Ω not centred.
 */
export function computeOrthogonalityStatistic(
  errors: Float64Array,
  instruments: Matrix,
  { sampleSize, lags, form }: { sampleSize: number; lags: number; form: 'moment' | 'coefficient' },
): RegressionStatistic {
  const moments = buildMatrix(errors.length, instruments.columns, (t, j) => errors[t] * at(instruments, t, j));
  const factor = cholesky(bartlettCovariance(form === 'moment' ? centreColumns(moments) : moments, lags), 1e-11);
  const crossFactor = cholesky(crossProduct(instruments));
  if (!factor || !crossFactor) {
    throw new AnalysisError({
      code: 'singular-covariance',
      message: `The covariance matrix of the ${instruments.columns} moment conditions is singular: the forecast errors are constant, or the instruments are collinear.`,
      remedy: 'Leave out an instrument, or test a forecast that varies over time.',
    });
  }
  const totals = crossProduct(instruments, fromColumns([errors]));
  return {
    moments,
    statistic: dot(totals.data, choleskySolve(factor, totals).data) / sampleSize,
    coefficients: choleskySolve(crossFactor, totals).data,
  };
}

export interface AveragedForecast {
  readonly forecast: number;
  readonly lower: number;
  readonly upper: number;
  readonly standardError: number;
  readonly byWindow: Float64Array;
}

/**
 * The half-width of a prediction interval in regression standard errors, allowing for the error in the coefficients and
 * in that standard error. Overlapping h-step errors make (2h² + 1) / 3h observations count as one.
 */
export function computePredictionMultiplier(
  coverage: number,
  windows: readonly number[],
  coefficientCount: number,
  horizon: number,
): number {
  const overlap = (2 * horizon ** 2 + 1) / (3 * horizon);
  const largestWindow = windows[windows.length - 1];
  const degreesOfFreedom = Math.max(1, largestWindow / overlap - coefficientCount);
  const varianceBias = (degreesOfFreedom * overlap) / (largestWindow - coefficientCount);
  const estimationShare = (coefficientCount * overlap) / mean(windows);
  return studentTQuantile((1 + coverage) / 2, degreesOfFreedom) * Math.sqrt((1 + estimationShare) / varianceBias);
}

/**
 * Section 2.4: the mean of the forecasts from the last R rows, over the windows R, which ascend.
 * @param multiplier The interval's half-width in standard errors.
 * @param latest The regressors at the origin.
 * @param standardError Default: that of the regression on the largest window.
 */
export function computeWindowAveragedForecast(
  { x, y, latest }: { readonly x: Matrix; readonly y: Float64Array; readonly latest: Float64Array },
  windows: readonly number[],
  multiplier: number,
  standardError = computeRegressionStandardError(x, y, windows[windows.length - 1]),
): AveragedForecast {
  const [regression, response] = [new UpdatingRegression(x.columns), fromColumns([y])];
  let rowCount = 0;
  const byWindow = Float64Array.from(windows, (window) => {
    while (rowCount < window) regression.add(x, response, x.rows - ++rowCount);
    if (regression.solve()) return dot(latest, regression.coefficients.data);
    throw new AnalysisError({
      code: 'collinear-regressors',
      message: `The regressors are collinear in the last ${window} observations.`,
      remedy: 'Leave out a predictor that is constant there, or trim more of the windows.',
    });
  });
  const [forecast, halfWidth] = [mean(byWindow), multiplier * standardError];
  return { forecast, lower: forecast - halfWidth, upper: forecast + halfWidth, standardError, byWindow };
}

function computeRegressionStandardError(x: Matrix, y: Float64Array, window: number): number {
  const recent = fromColumns([y.subarray(-window)]);
  const regressors = buildMatrix(window, x.columns, (t, j) => at(x, x.rows - window + t, j));
  const { data } = x.columns > 0 ? leastSquares(regressors, recent).residuals : recent;
  return Math.sqrt(dot(data, data) / (window - x.columns));
}
