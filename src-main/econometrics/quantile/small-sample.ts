/**
 * Sandwich covariances of quantile and band regressions that keep their coverage in short, dependent samples. The
 * scores' covariance is that of a working model, raised in any direction in which Newey–West's estimate is clearly
 * larger. Statistics are referred to Student's t. The constants were chosen by simulation; see docs/calibration.md.
 */
import { cholesky, choleskySolve, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { normalDensity, normalQuantile } from '../../numerics/distributions/distributions.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import {
  add,
  at,
  buildMatrix,
  dot,
  multiply,
  multiplyVector,
  sandwich,
  scaleMatrix,
  transpose,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { mean, quantiles, range, sum } from '../../numerics/statistics.ts';
import {
  computeHallSheatherBandwidth,
  invertHessian,
  computeMeanGram,
  estimatePowellDensities,
  computeStackedScoreCovariance,
  type RowDependence,
} from './sandwich.ts';
import {
  computeBandShares,
  computeQuantileShares,
  computeScoreAutocorrelations,
  computeToeplitzGram,
  estimateSerialDependence,
  independentErrors,
  type SerialDependence,
} from './score-autocorrelation.ts';
import {
  solveStandardisedLeastSquares,
  computeRegressionResiduals,
  type StandardisedRegression,
} from './standardise.ts';

/** What the equations of one regression share. */
export interface WorkingModel extends RowDependence, SerialDependence {
  /** The errors' scale in each row, linear in the predictors, with a mean of about 1. */
  readonly scales: Float64Array;
  /** 1 / (1 − tr(H R)/n), at most 2: undoes the shrinkage of residuals with hat matrix H and autocorrelations R. */
  readonly varianceFactor: number;
}

/** The covariance of one equation's standardised coefficients is `bread` × `meat` × `bread` / n. */
export interface SandwichParts {
  readonly bread: Matrix;
  readonly meat: Matrix;
  /** Of Student's t. 0 if the sample supports no test or interval. */
  readonly degreesOfFreedom: number;
}

/** How many rows must be expected in a tail or band for tests and intervals on `coefficientCount` coefficients. */
export function getMinTailCount(coefficientCount: number): number {
  return Math.max(5, 2 * coefficientCount + 2);
}

/** The smallest sample in which the share `tailShare` of the rows reaches `getMinTailCount`. */
export function getMinRowCount(coefficientCount: number, tailShare: number): number {
  return Math.ceil(getMinTailCount(coefficientCount) / tailShare - 1e-6);
}

/** @param dependence With `lags` = 0 the rows are independent; otherwise they are a time series. */
export function fitWorkingModel(problem: StandardisedRegression, { lags, positions }: RowDependence): WorkingModel {
  const { x, gramFactor } = problem;
  const residuals = computeRegressionResiduals(problem, solveStandardisedLeastSquares(problem));
  const serial = lags > 0 ? estimateSerialDependence(residuals, x.columns) : independentErrors;
  const sizes = residuals.map(Math.abs);
  const meanSize = mean(sizes) || 1;
  const errorAutocorrelations = computeScoreAutocorrelations(computeBandShares(0, 1), serial);
  const leverage =
    lags > 0 ? choleskySolve(gramFactor, computeToeplitzGram(x, errorAutocorrelations, positions)) : undefined;
  const trace = sum(range(0, x.columns - 1).map((j) => (leverage ? at(leverage, j, j) : 1)));
  return {
    ...serial,
    lags,
    positions,
    scales: multiplyVector(x, solveStandardisedLeastSquares(problem, sizes)).map((size) =>
      Math.max(size / meanSize, 0.4),
    ),
    varianceFactor: 1 / (1 - Math.min(0.5, trace / x.rows)),
  };
}

/**
 * In the basis that diagonalises both matrices, the larger diagonal element of the working model's meat and of the
 * kernel estimate. The latter is first divided by 1 plus its approximate relative standard error.
 */
function combineMeats(base: Matrix, kernelEstimate: Matrix, lags: number, tailCount: number): Matrix {
  const other = scaleMatrix(kernelEstimate, 1 / (1 + Math.sqrt((lags + 1) / tailCount)));
  const factor = cholesky(base);
  if (!factor) return other;
  const { values, vectors } = symmetricEigen(solveLower(factor, transpose(solveLower(factor, other))));
  const diagonal = buildMatrix(base.rows, base.rows, (i, j) => (i === j ? Math.max(1, values[i]) : 0));
  return sandwich(multiply(factor, vectors), diagonal);
}

function hasInference(x: Matrix, model: WorkingModel, tailShare: number): boolean {
  return !model.isNearUnitRoot && x.rows >= getMinRowCount(x.columns, tailShare);
}

function getSparsityBandwidth(rowCount: number, tau: number): number {
  return Math.min(0.8 * Math.min(tau, 1 - tau), computeHallSheatherBandwidth(rowCount, tau));
}

/**
 * 1 / density of the residuals at their τ-quantile, from the distance between the quantiles at τ ± a bandwidth. The
 * difference quotient is taken against normal scores, which removes the bias that a tail's curvature causes.
 */
export function estimateSparsity(residuals: Float64Array, tau: number): number {
  const bandwidth = getSparsityBandwidth(residuals.length, tau);
  // The rows that an exact fit interpolates would form a spurious mass point.
  const free = residuals.filter((residual) => residual !== 0);
  const count = free.length;
  if (count < 2) return 0;
  const levels = [tau - bandwidth, tau + bandwidth].map((level) =>
    Math.min(count / (count + 1), Math.max(1 / (count + 1), level)),
  );
  const [lower, upper] = quantiles(
    free,
    levels.map((level) => Math.min(1, Math.max(0, (level * (count + 1) - 1) / (count - 1)))),
  );
  return (upper - lower) / (normalQuantile(levels[1]) - normalQuantile(levels[0])) / normalDensity(normalQuantile(tau));
}

/** @throws {AnalysisError} `no-density`. */
export function computeQuantileSandwich(
  { x, gram }: StandardisedRegression,
  model: WorkingModel,
  tau: number,
  residuals: Float64Array,
): SandwichParts {
  const tailShare = Math.min(tau, 1 - tau);
  const bandwidth = getSparsityBandwidth(x.rows, tau);
  const densities = estimatePowellDensities(residuals, tau);
  const densityFactor = 1 / (mean(densities) * estimateSparsity(residuals, tau));
  const bread = invertHessian(
    scaleMatrix(computeMeanGram(x, densities), Number.isFinite(densityFactor) ? densityFactor : 0),
    tau,
  );
  let meat = scaleMatrix(gram, tau * (1 - tau));
  const autocorrelations = computeScoreAutocorrelations(computeQuantileShares(tau), model);
  if (model.lags > 0) {
    const scores = residuals.map((residual) => (residual === 0 ? 0 : Number(residual < 0) - tau));
    meat = combineMeats(
      scaleMatrix(computeToeplitzGram(x, autocorrelations, model.positions), tau * (1 - tau)),
      computeStackedScoreCovariance(x, [scores], model),
      model.lags,
      x.rows * tailShare,
    );
  }
  return {
    bread,
    // The sparsity already leaves out the interpolated rows.
    meat: scaleMatrix(meat, model.varianceFactor * Math.max(0.5, 1 - x.columns / x.rows)),
    degreesOfFreedom: hasInference(x, model, tailShare)
      ? (6 * x.rows * bandwidth) / Math.sqrt(1 + 2 * sum(autocorrelations))
      : 0,
  };
}

/** For the mean between the quantiles `lower` and `upper`, given the `residuals` of its pseudo-response. */
export function computeBandSandwich(
  { x, gram, gramFactor }: StandardisedRegression,
  model: WorkingModel,
  { lower, upper, residuals }: { readonly lower: number; readonly upper: number; readonly residuals: Float64Array },
): SandwichParts {
  const { scales } = model;
  const autocorrelations = computeScoreAutocorrelations(computeBandShares(lower, upper), model);
  const scaledRows = buildMatrix(x.rows, x.columns, (t, j) => scales[t] * at(x, t, j));
  // An interior band's score is bounded, and varies in every row that is not beyond its nearer end.
  const tailShare = Math.min(upper, 1 - lower);
  const tailCount = x.rows * tailShare;
  const meat = combineMeats(
    scaleMatrix(
      computeToeplitzGram(scaledRows, autocorrelations, model.positions),
      dot(residuals, residuals) / dot(scales, scales),
    ),
    computeStackedScoreCovariance(x, [residuals], model),
    model.lags,
    tailCount,
  );
  // A tail's mean is biased towards the centre and skewed, so the fit at the mean predictors gets a larger variance.
  const isTail = (lower === 0) !== (upper === 1);
  const levelVariance = isTail ? (at(meat, 0, 0) * 9 * Math.sqrt(1 + 2 * sum(autocorrelations))) / tailCount : 0;
  const level = buildMatrix(x.columns, x.columns, (i, j) => at(gram, 0, i) * at(gram, 0, j));
  return {
    bread: choleskySolve(gramFactor),
    meat: scaleMatrix(add(meat, level, levelVariance), model.varianceFactor),
    degreesOfFreedom: hasInference(x, model, tailShare) ? 0.6 * tailCount : 0,
  };
}
