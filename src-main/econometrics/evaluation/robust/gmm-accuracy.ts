/** Mayer, Liu and Dang's (2016) test that two non-nested regressions, on an expanding window, have the same MSE. */
import { AnalysisError } from '../../../contract/errors.ts';
import { choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../../numerics/linear-algebra/eigen.ts';
import { neweyWestBandwidth } from '../../regression/hac.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  dot,
  fromColumns,
  multiply,
  row,
  sliceRows,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { mean, range, standardDeviation } from '../../../numerics/statistics.ts';
import { computeSquaredLossDifference } from '../accuracy.ts';
import { requireVaryingDifference } from '../errors.ts';
import { computeTwoSidedPValue, estimateCovariance, estimateVariance, type VarianceEstimator } from '../inference.ts';
import { computeWaldPValue } from '../../regression/wald-test.ts';
import { computeSchemeWeights } from '../nested/estimation-error.ts';
import { replayRegression } from '../out-of-sample.ts';

/** The two models' rows end at the same date; one with fewer lags may start earlier. */
export interface GmmModel {
  readonly x: Matrix;
  readonly y: Float64Array;
  /** The columns of x that the other model has too, the constant aside. */
  readonly common: readonly number[];
}

/** A model's path through the last P rows, each with the coefficients of its own origin. */
export interface RecursivePath {
  readonly model: GmmModel;
  readonly firstRows: number;
  readonly x: Matrix;
  readonly forecasts: Float64Array;
  readonly errors: Float64Array;
  /** g: the part of the forecast that comes from the common regressors. */
  readonly commonParts: Float64Array;
  /** Row t is (B h)′, with B = (X′X/T)⁻¹ and the score h = x e. */
  readonly influence: Matrix;
}

export function computeRecursivePath(model: GmmModel, count: number, horizon: number): RecursivePath {
  const [first, response] = [model.x.rows - count, fromColumns([model.y])];
  const [x, firstRows] = [sliceRows(model.x, first), first - horizon + 1];
  const [forecasts, commonParts] = [new Float64Array(count), new Float64Array(count)];
  replayRegression(model.x, response, { scheme: 'expanding', firstRows, horizon }, (regression, t) => {
    forecasts[t - first] = regression.predict(model.x, t);
    for (const j of model.common) commonParts[t - first] += at(model.x, t, j) * regression.coefficients.data[j];
  });
  const errors = forecasts.map((forecast, t) => model.y[first + t] - forecast);
  const scores = buildMatrix(count, x.columns, (t, j) => model.x.rows * at(x, t, j) * errors[t]);
  const influence = multiply(scores, choleskySolve(leastSquares(model.x, response).crossFactor));
  return { model, firstRows, x, forecasts, errors, commonParts, influence };
}

export type MomentCount = 4 | 13;
type Pair = readonly [RecursivePath, RecursivePath];

/** One linear combination of the paper's moments. */
interface Contrast {
  readonly values: Float64Array;
  /** For each model, the mean derivative in its coefficients: a row of F. */
  readonly derivatives: readonly Float64Array[];
}

/** The mean of weight(t) x(t), in the columns given. */
function computeWeightedMean(
  x: Matrix,
  weights: Float64Array,
  scale: number,
  columns = range(0, x.columns - 1),
): Float64Array {
  const means = new Float64Array(x.columns);
  for (const j of columns) for (let t = 0; t < x.rows; t++) means[j] += (scale * weights[t] * at(x, t, j)) / x.rows;
  return means;
}

/** A model's errors times a combination of regressors: a constant, or a forecast or its common part, of `source`. */
function buildOrthogonalityContrast(
  paths: Pair,
  modelIndex: number,
  part: 'constant' | 'forecast' | 'common',
  source = modelIndex,
): Contrast {
  const { errors } = paths[modelIndex];
  const { x, forecasts, commonParts, model } = paths[source];
  const instrument = part === 'constant' ? errors.map(() => 1) : part === 'forecast' ? forecasts : commonParts;
  const derivatives = paths.map((path, i) => computeWeightedMean(path.x, instrument, i === modelIndex ? -1 : 0));
  if (part !== 'constant') {
    const moving = computeWeightedMean(x, errors, 1, part === 'common' ? [...model.common] : undefined);
    derivatives[source] = derivatives[source].map((value, j) => value + moving[j]);
  }
  return { values: errors.map((error, t) => error * instrument[t]), derivatives };
}

/** Q m, for the moments (14) or (15). Formed from the errors, since the raw moments cancel badly when y has a large mean. */
function buildRestrictions(paths: Pair, moments: MomentCount): Contrast[] {
  return [0, 1].flatMap((modelIndex) => [
    buildOrthogonalityContrast(paths, modelIndex, 'forecast'),
    ...(moments === 4
      ? []
      : [
          buildOrthogonalityContrast(paths, modelIndex, 'constant'),
          ...[0, 1].map((i) => buildOrthogonalityContrast(paths, modelIndex, 'common', i)),
        ]),
  ]);
}

/** c m = e₁² − e₂² */
function buildLossContrast(paths: Pair): Contrast {
  const values = computeSquaredLossDifference(paths[0].errors, paths[1].errors);
  requireVaryingDifference(values);
  return { values, derivatives: paths.map(({ x, errors }, i) => computeWeightedMean(x, errors, i === 0 ? -2 : 2)) };
}

/**
 * Newey and West's (1994) lag, on the sum of the squared errors and the restrictions. The paper does not give its
 * weights; each series is standardised here, so that the lag depends neither on units nor on the models' order.
 */
export function chooseGmmLags(paths: Pair, moments: MomentCount): number {
  const losses = paths.map(({ errors }) => errors.map((error) => error ** 2));
  const total = new Float64Array(losses[0].length);
  for (const series of [...losses, ...buildRestrictions(paths, moments).map(({ values }) => values)]) {
    const sd = standardDeviation(series);
    for (let t = 0; sd > 0 && t < total.length; t++) total[t] += series[t] / sd;
  }
  return Math.min(Math.floor(neweyWestBandwidth(total)) || 0, total.length - 2);
}

export interface AccuracyEstimate extends VarianceEstimator {
  /** θ, the first model's MSE less the second's. */
  readonly estimate: number;
  readonly standardError: number;
  readonly statistic: number;
  /** Two-sided. */
  readonly pValue: number;
}

export interface RestrictedEstimate extends AccuracyEstimate {
  /** J, for the null that the errors are orthogonal to the regressors out of sample, which the estimate takes for granted. */
  readonly orthogonality: { readonly statistic: number; readonly degreesOfFreedom: number; readonly pValue: number };
}

function buildAccuracyEstimate(
  estimate: number,
  variance: number,
  count: number,
  estimator: VarianceEstimator,
): AccuracyEstimate {
  const standardError = Math.sqrt(variance / count);
  const statistic = estimate / standardError;
  return { estimate, standardError, statistic, pValue: computeTwoSidedPValue(statistic, estimator), ...estimator };
}

/** The Diebold–Mariano–West test, (10) and (12). Estimation error drops out, as the models minimise the loss tested. */
export function estimateMseDifference(paths: Pair, estimator: VarianceEstimator): AccuracyEstimate {
  const { values } = buildLossContrast(paths);
  return buildAccuracyEstimate(mean(values), estimateVariance(values, estimator), values.length, estimator);
}

/** Proposition 1's Ω = V_mm + Π (F B V_mh′ + V_mh B F′) + 2Π F B V_hh B F′, as a sum of two covariances. */
function estimateContrastCovariance(paths: Pair, contrasts: readonly Contrast[], estimator: VarianceEstimator): Matrix {
  const count = paths[0].errors.length;
  const weight = computeSchemeWeights('expanding', count / Math.min(paths[0].firstRows, paths[1].firstRows)).cross;
  const noise = paths
    .map(({ influence }, i) => multiply(influence, fromColumns(contrasts.map(({ derivatives }) => derivatives[i]))))
    .reduce((total, part) => add(total, part));
  const shifted = add(fromColumns(contrasts.map(({ values }) => values)), noise, weight);
  return add(estimateCovariance(shifted, estimator), estimateCovariance(noise, estimator), weight * (2 - weight));
}

/**
 * W with W S W′ = I, for the block S of Ω after its first row and column. Directions that S lacks are dropped: with one
 * common regressor, two of the eight restrictions repeat others but for the movement of the coefficients.
 */
function computeWhiteningMatrix(omega: Matrix): Matrix {
  const size = omega.rows - 1;
  const scales = range(1, size).map((i) => (at(omega, i, i) > 0 ? 1 / Math.sqrt(at(omega, i, i)) : 0));
  const { values, vectors } = symmetricEigen(
    buildMatrix(size, size, (i, j) => scales[i] * scales[j] * at(omega, i + 1, j + 1)),
  );
  const whitener = zeros(values.filter((value) => value > 1e-10 * values[0]).length, size);
  for (let i = 0; i < whitener.rows; i++)
    row(whitener, i).set(column(vectors, i).map((value, j) => (value * scales[j]) / Math.sqrt(values[i])));
  return whitener;
}

/**
 * Efficient GMM under the restrictions Q μ = 0, (8), (9), (11) and (13). With a = Q Ω c′ and S = Q Ω Q′:
 *
 *     θ = c μ − a′ S⁻¹ Q μ,   variance (c Ω c′ − a′ S⁻¹ a) / P,   J = P (Q μ)′ S⁻¹ Q μ
 *
 * A cosine estimator gets one more cosine for each restriction. With ν cosines and q restrictions, the variance is the residual
 * variance of a regression on q of ν terms, so it is multiplied by ν/(ν − q), and t has ν − q degrees of freedom.
 */
export function estimateRestrictedMseDifference(
  paths: Pair,
  moments: MomentCount,
  { lags, cosineCount }: VarianceEstimator,
): RestrictedEstimate {
  const loss = buildLossContrast(paths);
  // The loss difference's derivative is zero in population. In a short sample its estimate only inflates the variance.
  const derivatives = cosineCount ? loss.derivatives.map((values) => values.map(() => 0)) : loss.derivatives;
  const contrasts = [{ ...loss, derivatives }, ...buildRestrictions(paths, moments)];
  const count = contrasts[0].values.length;
  const estimator = { lags, cosineCount: cosineCount && Math.min(count - 1, cosineCount + contrasts.length - 1) };
  const omega = estimateContrastCovariance(paths, contrasts, estimator);
  const [difference, ...restrictionMeans] = contrasts.map(({ values }) => mean(values));
  const whitener = computeWhiteningMatrix(omega);
  const [whitenedCovariances, whitenedMeans] = [row(omega, 0).subarray(1), restrictionMeans].map((vector) =>
    range(0, whitener.rows - 1).map((i) => dot(row(whitener, i), vector)),
  );
  const variance = at(omega, 0, 0) - dot(whitenedCovariances, whitenedCovariances);
  if (!(variance > 1e-10 * at(omega, 0, 0))) {
    throw new AnalysisError({
      code: 'singular-covariance',
      message: `With ${moments} moments the covariance is singular: the restrictions explain the whole loss difference.`,
      remedy: 'Use more forecasts or fewer moments, and check that neither model can reproduce the other.',
    });
  }
  const [statistic, degreesOfFreedom] = [count * dot(whitenedMeans, whitenedMeans), whitener.rows];
  const residualDegrees = estimator.cosineCount && estimator.cosineCount - degreesOfFreedom;
  const varianceFactor = residualDegrees ? 1 + degreesOfFreedom / residualDegrees : 1;
  return {
    ...buildAccuracyEstimate(difference - dot(whitenedCovariances, whitenedMeans), varianceFactor * variance, count, {
      lags,
      cosineCount: residualDegrees,
    }),
    orthogonality: { statistic, degreesOfFreedom, pValue: computeWaldPValue(statistic, degreesOfFreedom, estimator) },
  };
}
