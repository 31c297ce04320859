import { chiSquareTail, computeFTail } from '../../numerics/distributions/distributions.ts';
import { cholesky, inverseQuadraticForm } from '../../numerics/linear-algebra/cholesky.ts';
import type { Matrix } from '../../numerics/linear-algebra/matrix.ts';

/** `cosineCount` is set if Ω is the equal-weighted cosine covariance. Otherwise the statistic is referred to χ². */
type CovarianceEstimator = { readonly cosineCount?: number };

/** With ν cosines and q restrictions, (ν − q + 1) W / (ν q) is F(q, ν − q + 1). */
export function computeWaldPValue(
  statistic: number,
  restrictionCount: number,
  { cosineCount }: CovarianceEstimator,
): number {
  if (!cosineCount) return chiSquareTail(statistic, restrictionCount);
  const denominator = cosineCount - restrictionCount + 1;
  return computeFTail((denominator * statistic) / (cosineCount * restrictionCount), restrictionCount, denominator);
}

export interface WaldTest {
  readonly statistic: number;
  /** The number of restrictions. */
  readonly degreesOfFreedom: number;
  readonly pValue: number;
}

/** n z̄′ Ω⁻¹ z̄ for the given Ω; undefined unless Ω is positive definite. */
export function computeWaldTest(
  means: ArrayLike<number>,
  covariance: Matrix,
  sampleSize: number,
  estimator: CovarianceEstimator = {},
): WaldTest | undefined {
  const factor = cholesky(covariance, 1e-11);
  if (!factor || means.length === 0 || means.length > (estimator.cosineCount ?? Infinity)) return undefined;
  const statistic = sampleSize * inverseQuadraticForm(factor, means);
  return { statistic, degreesOfFreedom: means.length, pValue: computeWaldPValue(statistic, means.length, estimator) };
}
