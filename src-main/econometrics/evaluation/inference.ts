/** The long-run variance of a test of means, and the reference distribution that belongs to it. */
import {
  normalCdf,
  normalQuantile,
  studentTCdf,
  studentTQuantile,
} from '../../numerics/distributions/distributions.ts';
import { column, columnMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { isConstant, mean, range } from '../../numerics/statistics.ts';
import { chooseCosineCount, estimateCosineCovariance } from '../regression/cosine-variance.ts';
import { bartlettCovariance, centreColumns, longRunVariance } from '../regression/hac.ts';
import { type WaldTest, computeWaldTest } from '../regression/wald-test.ts';

/** `asymptotic` is the procedure as published. `small-sample` keeps its size on the samples of docs/calibration.md. */
export type Inference = 'small-sample' | 'asymptotic';

/**
 * With `cosineCount`: the equal-weighted cosine variance, with t and F distributions; `lags` is then unused.
 * Without it: the Newey–West variance with `lags` lags, with normal and χ² distributions.
 */
export interface VarianceEstimator {
  readonly lags: number;
  readonly cosineCount?: number;
}

/** Below this number of forecasts no test keeps its size, and none gives a verdict. */
export function getMinForecastCount(horizon: number): number {
  return Math.max(10, 5 * horizon);
}

export function createCosineEstimator(sampleSize: number, horizon: number, restrictionCount = 1): VarianceEstimator {
  return { lags: 0, cosineCount: chooseCosineCount(sampleSize, horizon, restrictionCount) };
}

/** Each restriction adds a cosine. With more than twice the cosines of a single test, the covariance is too biased. */
export function supportsRestrictions(sampleSize: number, horizon: number, restrictionCount: number): boolean {
  return restrictionCount - 1 <= chooseCosineCount(sampleSize, horizon);
}

/** About the sample mean. */
export function estimateVariance(values: Float64Array, { lags, cosineCount }: VarianceEstimator): number {
  return cosineCount
    ? estimateCosineCovariance(columnMatrix(values), cosineCount).data[0]
    : longRunVariance(values, lags);
}

/** About the column means. */
export function estimateCovariance(series: Matrix, { lags, cosineCount }: VarianceEstimator): Matrix {
  return cosineCount ? estimateCosineCovariance(series, cosineCount) : bartlettCovariance(centreColumns(series), lags);
}

export function computeUpperPValue(statistic: number, { cosineCount }: VarianceEstimator): number {
  return cosineCount ? studentTCdf(-statistic, cosineCount) : normalCdf(-statistic);
}

export function computeTwoSidedPValue(statistic: number, estimator: VarianceEstimator): number {
  return 2 * computeUpperPValue(Math.abs(statistic), estimator);
}

/** The half-width of a central interval, in standard errors. */
export function computeCriticalValue(coverage: number, { cosineCount }: VarianceEstimator): number {
  const probability = (1 + coverage) / 2;
  return cosineCount ? studentTQuantile(probability, cosineCount) : normalQuantile(probability);
}

export interface MeanTest {
  readonly mean: number;
  readonly standardError: number;
  readonly statistic: number;
  /** Two-sided. */
  readonly pValue: number;
}

/** The t test of a zero mean; undefined if `values` are constant. */
export function testZeroMean(values: Float64Array, estimator: VarianceEstimator): MeanTest | undefined {
  if (isConstant(values)) return undefined;
  const standardError = Math.sqrt(estimateVariance(values, estimator) / values.length);
  const statistic = mean(values) / standardError;
  return { mean: mean(values), standardError, statistic, pValue: computeTwoSidedPValue(statistic, estimator) };
}

/** The Wald test that every column of `moments` has mean zero; undefined if their covariance is singular. */
export function testZeroMeans(moments: Matrix, estimator: VarianceEstimator): WaldTest | undefined {
  const means = range(0, moments.columns - 1).map((j) => mean(column(moments, j)));
  return computeWaldTest(means, estimateCovariance(moments, estimator), moments.rows, estimator);
}
