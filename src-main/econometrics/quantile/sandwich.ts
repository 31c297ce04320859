/** Covariances of quantile regression coefficients, and Wald tests on them. */
import { AnalysisError } from '../../contract/errors.ts';
import { cholesky, choleskySolve } from '../../numerics/linear-algebra/cholesky.ts';
import {
  chiSquareTail,
  computeFTail,
  normalDensity,
  normalInterval,
  normalQuantile,
  studentTQuantile,
} from '../../numerics/distributions/distributions.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import { bartlettCovariance, getDefaultHacLags } from '../regression/hac.ts';
import {
  at,
  buildMatrix,
  column,
  dot,
  multiplyVector,
  sandwich,
  scaleMatrix,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { weightedGram } from '../../numerics/optimization/quantile-kernels.ts';
import { mean, quantiles, standardDeviation } from '../../numerics/statistics.ts';

/** How rows depend on one another. */
export interface RowDependence {
  /** The number of Newey–West lags; 0 for independent rows. */
  readonly lags: number;
  /** The period index of each row, ascending, so that lags allow for missing rows. Default: consecutive. */
  readonly positions?: Int32Array;
  /** Selects the corrections of small-sample.ts in place of the published sandwich. */
  readonly isSmallSample?: boolean;
}

/** max(h − 1, ⌊4 (n / 100)^(2/9)⌋) */
export function chooseNeweyWestLags(rows: number, horizon: number): number {
  return Math.max(horizon - 1, getDefaultHacLags(rows));
}

/** n⁻¹ Σ wᵢ xᵢ xᵢ′ */
export function computeMeanGram(x: Matrix, weights: Float64Array): Matrix {
  return scaleMatrix(weightedGram(x, weights), 1 / x.rows);
}

/** The long-run covariance of the stacked scores (ψ₁ᵢ xᵢ, ψ₂ᵢ xᵢ, …). */
export function computeStackedScoreCovariance(
  x: Matrix,
  scores: readonly Float64Array[],
  { lags, positions }: RowDependence,
): Matrix {
  const k = x.columns;
  if (lags === 0) {
    const blocks = scores.map((equationScores, a) =>
      scores.slice(0, a + 1).map((other) =>
        computeMeanGram(
          x,
          equationScores.map((value, i) => value * other[i]),
        ),
      ),
    );
    return buildMatrix(k * scores.length, k * scores.length, (i, j) =>
      at(blocks[Math.floor(Math.max(i, j) / k)][Math.floor(Math.min(i, j) / k)], i % k, j % k),
    );
  }
  const getRowIndex = (i: number): number => (positions ? positions[i] - positions[0] : i);
  const stacked = zeros(getRowIndex(x.rows - 1) + 1, k * scores.length);
  scores.forEach((equationScores, block) => {
    for (let i = 0; i < x.rows; i++) {
      for (let j = 0; j < k; j++)
        stacked.data[getRowIndex(i) * stacked.columns + block * k + j] = equationScores[i] * at(x, i, j);
    }
  });
  return bartlettCovariance(stacked, lags, x.rows);
}

/** @throws {AnalysisError} `no-density`, if too few rows lie near the fit. */
export function invertHessian(hessian: Matrix, tau: number): Matrix {
  const factor = cholesky(hessian);
  if (factor) return choleskySolve(factor);
  throw new AnalysisError({
    code: 'no-density',
    message: `The density-weighted Hessian at tau=${tau} is singular: too few distinct observations lie near the fitted quantile to estimate standard errors.`,
    remedy: 'Use more observations, a quantile nearer the median, or a wider bandwidth.',
  });
}

/** Hall and Sheather's bandwidth for 95% intervals, as a probability. */
export function computeHallSheatherBandwidth(rowCount: number, tau: number): number {
  const z = normalQuantile(tau);
  return Math.cbrt((1.5 * (normalQuantile(0.975) * normalDensity(z)) ** 2) / (2 * z * z + 1) / rowCount);
}

/** Hall and Sheather's bandwidth, in the units of the residuals. */
export function computePowellBandwidth(residuals: Float64Array, tau: number): number {
  let halfWidth = computeHallSheatherBandwidth(residuals.length, tau);
  while (halfWidth >= Math.min(tau, 1 - tau)) halfWidth /= 2;
  const [lower, upper] = quantiles(residuals, [0.25, 0.75]);
  const scale = Math.min(standardDeviation(residuals), (upper - lower) / 1.34 || Infinity);
  return (normalQuantile(tau + halfWidth) - normalQuantile(tau - halfWidth)) * scale;
}

/** Powell's estimate of each row's density at its quantile, by a Gaussian kernel. */
export function estimatePowellDensities(
  residuals: Float64Array,
  tau: number,
  bandwidth = computePowellBandwidth(residuals, tau),
): Float64Array {
  return residuals.map((r) => normalDensity(r / bandwidth) / bandwidth);
}

/** Whether the first autocorrelation is significant at 1%. */
export function isAutocorrelated(scores: Float64Array): boolean {
  const centre = mean(scores);
  const deviations = scores.map((value) => value - centre);
  const products = deviations.subarray(1).map((value, t) => value * deviations[t]);
  return Math.abs(mean(products)) * products.length > 2.576 * Math.sqrt(dot(products, products));
}

export interface CoefficientEstimate {
  readonly coefficients: Float64Array;
  readonly covariance: Matrix;
  /** Of Student's t; 0 if the sample supports no test or interval. Default: the normal distribution. */
  readonly degreesOfFreedom?: number;
}

export function extractStandardErrors(covariance: Matrix): Float64Array {
  return new Float64Array(covariance.rows).map((_, j) => Math.sqrt(Math.max(0, at(covariance, j, j))));
}

/** By Student's t or, without `degreesOfFreedom`, the normal. Both limits are NaN if `degreesOfFreedom` is 0. */
export function computeInterval(
  estimate: number,
  standardError: number,
  confidence: number,
  degreesOfFreedom?: number,
): [number, number] {
  if (degreesOfFreedom === undefined) return normalInterval(estimate, standardError, confidence);
  const halfWidth = studentTQuantile((1 + confidence) / 2, degreesOfFreedom) * standardError;
  return [estimate - halfWidth, estimate + halfWidth];
}

export interface RestrictionTest {
  readonly statistic: number;
  readonly degreesOfFreedom: number;
  readonly pValue: number;
}

/**
 * (R b − r)′ (R V R′)⁻ (R b − r), against χ² with as many degrees of freedom as there are independent restrictions.
 * If the estimate has degrees of freedom of its own, the statistic per restriction is referred to F.
 * @returns Undefined if a restriction has no variance, or the sample supports no test.
 */
export function testLinearRestrictions(
  estimate: CoefficientEstimate,
  restrictions: Matrix,
  values?: ArrayLike<number>,
): RestrictionTest | undefined {
  const variance = sandwich(restrictions, estimate.covariance);
  const errors = extractStandardErrors(variance);
  if (estimate.degreesOfFreedom === 0 || !errors.every((error) => error > 0)) return undefined;
  const gaps = multiplyVector(restrictions, estimate.coefficients).map(
    (value, i) => (value - (values?.[i] ?? 0)) / errors[i],
  );
  const correlation = buildMatrix(gaps.length, gaps.length, (i, j) => at(variance, i, j) / (errors[i] * errors[j]));
  const eigen = symmetricEigen(correlation, gaps.length);
  const kept = eigen.values.filter((value) => value > 1e-10);
  const statistic = kept.reduce((total, value, j) => total + dot(column(eigen.vectors, j), gaps) ** 2 / value, 0);
  const pValue =
    estimate.degreesOfFreedom === undefined
      ? chiSquareTail(statistic, kept.length)
      : computeFTail(statistic / kept.length, kept.length, estimate.degreesOfFreedom);
  return { statistic, degreesOfFreedom: kept.length, pValue };
}
