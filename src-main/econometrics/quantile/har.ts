/** Tomorrow's expected shortfall from realised volatility (Barendse 2017, eqs. 28 to 31). */
import {
  normalDensity,
  normalQuantile,
  studentTLogDensity,
  studentTQuantile,
} from '../../numerics/distributions/distributions.ts';
import { orderStatistic } from '../../numerics/optimization/quantile-kernels.ts';
import { mean, range } from '../../numerics/statistics.ts';

/** The mean of the last `length` values; NaN until there are that many. */
export function computeTrailingMean(values: Float64Array, length: number): Float64Array {
  return values.map((_, t) => (t + 1 < length ? NaN : mean(values.subarray(t + 1 - length, t + 1))));
}

/** The τ-quantile of the return over its volatility, and the mean below it. */
export interface TailFactors {
  readonly quantile: number;
  readonly shortfall: number;
}

export function computeNormalTailFactors(tau: number): TailFactors {
  const quantile = normalQuantile(tau);
  return { quantile, shortfall: -normalDensity(quantile) / tau };
}

/** Of Student's t scaled to unit variance. */
export function computeStudentTailFactors(tau: number, nu: number): TailFactors {
  const [t, scale] = [studentTQuantile(tau, nu), Math.sqrt((nu - 2) / nu)];
  return {
    quantile: scale * t,
    shortfall: (-scale * Math.exp(studentTLogDensity(t, nu)) * (nu + t * t)) / (tau * (nu - 1)),
  };
}

export function computeEmpiricalTailFactors(tau: number, standardised: Float64Array): TailFactors {
  const quantile = orderStatistic(standardised, tau);
  return { quantile, shortfall: mean(standardised.filter((value) => value <= quantile)) };
}

/** The maximum-likelihood degrees of freedom of a t with unit variance, on a grid from 2.2 to about 200. */
export function estimateStudentDegreesOfFreedom(standardised: Float64Array): number {
  const grid = range(0, 72).map((step) => 2 + 0.2 * 1.1 ** step);
  const likelihoods = grid.map((nu) => {
    const constant = studentTLogDensity(0, nu) - Math.log((nu - 2) / nu) / 2;
    return constant - ((nu + 1) / 2) * mean(standardised.map((z) => Math.log1p((z * z) / (nu - 2))));
  });
  return grid[likelihoods.indexOf(Math.max(...likelihoods))];
}
