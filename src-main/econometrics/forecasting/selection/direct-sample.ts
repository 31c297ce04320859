/** The pairs (x(t), y(t + h)) from which a direct forecast is made. */
import { AnalysisError } from '../../../contract/errors.ts';
import { leastSquares, leverage, type LeastSquaresFit } from '../../regression/least-squares.ts';
import { at, buildMatrix, dot, fromColumns, sliceRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { buildLagMatrix } from '../../regression/lag-matrix.ts';
import { averageVariance, getRegressorsAtOrigin, listUsableDates, type Regressor } from '../direct-regression.ts';
import type { Prediction } from '../predictive.ts';

export interface DirectSample {
  readonly x: Matrix;
  readonly y: Float64Array;
  /** The regressors at the origin. */
  readonly latest: Float64Array;
  readonly horizon: number;
  readonly names: readonly string[];
  /** For each pair, the t of its regressors. Incomplete pairs are left out. */
  readonly dates: readonly number[];
}

/** @throws {AnalysisError} If a regressor is missing at the origin. */
export function buildDirectSample(
  target: Float64Array,
  regressors: readonly Regressor[],
  horizon: number,
  constant = true,
): DirectSample {
  const dates = listUsableDates([target], regressors, horizon);
  const intercept = constant ? (['constant'] as const) : [];
  return {
    x: buildLagMatrix([...intercept, ...regressors], dates),
    y: buildLagMatrix([{ values: target, lag: -horizon }], dates).data,
    latest: getRegressorsAtOrigin(regressors).slice(constant ? 0 : 1),
    horizon,
    names: [...intercept, ...regressors.map(({ name }) => name)],
    dates,
  };
}

/** The sample with each row divided by its relative standard deviation. Without `variances` it is returned as it is. */
export function weightSample(sample: DirectSample, variances: Float64Array | undefined): DirectSample {
  if (!variances) return sample;
  const { x, y, dates, horizon } = sample;
  const weights = dates.map((t) => averageVariance(variances, t, horizon) ** -0.5);
  return {
    ...sample,
    x: buildMatrix(x.rows, x.columns, (i, j) => weights[i] * at(x, i, j)),
    y: y.map((value, i) => weights[i] * value),
  };
}

/** @throws {AnalysisError} If the rows from `start` on are too few, or collinear. */
export function fitFromRow({ x, y, names }: DirectSample, start = 0): LeastSquaresFit {
  return leastSquares(sliceRows(x, start), fromColumns([y.subarray(start)]), names);
}

/** The fit to the whole sample. @throws {AnalysisError} Also if it leaves no error, since choices would then rest on rounding. */
export function fitWithNonzeroResiduals(sample: DirectSample): LeastSquaresFit {
  const fit = fitFromRow(sample);
  if (dot(fit.residuals.data, fit.residuals.data) > 1e-24 * dot(sample.y, sample.y)) return fit;
  throw new AnalysisError({
    code: 'perfect-fit',
    message: `The regression on ${sample.names.join(', ')} fits the target exactly (zero residual variance), so the selection criteria are undefined.`,
    remedy: 'Check that the target varies, and is not made from the predictors.',
  });
}

/**
 * A point forecast with the spread of the least-squares prediction interval from the rows from `start` on.
 * @param futureVariance The relative variance of the error that is forecast.
 */
export function buildPredictionAround(point: number, sample: DirectSample, start = 0, futureVariance = 1): Prediction {
  const fit = fitFromRow(sample, start);
  const { degreesOfFreedom, residuals } = fit;
  const scale = Math.sqrt(
    (dot(residuals.data, residuals.data) / degreesOfFreedom) * (futureVariance + leverage(fit, sample.latest)),
  );
  return { point, distribution: { kind: 'student-t', location: point, scale, degreesOfFreedom } };
}
