/** What estimating the coefficients adds to the variance of an out-of-sample mean (West 1996). */
import { choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { longRunVariance } from '../../regression/hac.ts';
import type { LeastSquaresFit } from '../../regression/least-squares.ts';
import { dot, scaleMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { estimateVariance, type VarianceEstimator } from '../inference.ts';
import type { Scheme } from '../out-of-sample.ts';

/** B = (mean of x x′)⁻¹ */
export function computeInverseMoments({ crossFactor, residuals }: LeastSquaresFit): Matrix {
  return scaleMatrix(choleskySolve(crossFactor), residuals.rows);
}

/**
 * λ_fh and λ_hh, in Ω = S_ff + 2 λ_fh F B S_fh′ + λ_hh F B S_hh B′F′.
 * @param ratio π = P / R: the periods forecast over those in the first window.
 */
export function computeSchemeWeights(scheme: Scheme, ratio: number): { cross: number; estimation: number } {
  if (scheme === 'fixed') return { cross: 0, estimation: ratio };
  if (scheme === 'expanding') {
    const cross = 1 - Math.log1p(ratio) / ratio;
    return { cross, estimation: 2 * cross };
  }
  return ratio <= 1
    ? { cross: ratio / 2, estimation: ratio - ratio ** 2 / 3 }
    : { cross: 1 - 1 / (2 * ratio), estimation: 1 - 1 / (3 * ratio) };
}

/** Bartlett's long-run covariance of f, centred, with q = F B h at the same origins: leads and lags both count. */
export function estimateLongRunCrossCovariance(moment: Float64Array, influence: Float64Array, lags: number): number {
  const centre = mean(moment);
  const size = Math.sqrt(longRunVariance(moment, 0) / longRunVariance(influence, 0, 'bartlett', 0));
  if (!(size > 0 && size < Infinity)) return 0;
  // 4 cov(a, b) = var(a + b) − var(a − b), with b brought to the size of a so that no digits are lost.
  const [plus, minus] = [size, -size].map((weight) =>
    longRunVariance(
      moment.map((value, t) => value + weight * influence[t]),
      lags,
      'bartlett',
      centre,
    ),
  );
  return (plus - minus) / (4 * size);
}

/**
 * West's S_ff + 2 λ_fh S_fg + λ_hh S_gg, where g is the noise that estimation adds to f. It is computed as a sum of two
 * variances, which rounding cannot make negative.
 */
export function estimateWestVariance(
  values: Float64Array,
  noise: Float64Array,
  { cross, estimation }: { readonly cross: number; readonly estimation: number },
  estimator: VarianceEstimator,
): number {
  const shifted = values.slice();
  for (let t = 0; t < shifted.length; t++) shifted[t] += cross * noise[t];
  return estimateVariance(shifted, estimator) + (estimation - cross ** 2) * estimateVariance(noise, estimator);
}

/**
 * F is a sample mean, and its sampling error inflates the variance of q = F B h. Replacing that mean by each of its
 * cosine coefficients measures the inflation; the factor returned removes it from q.
 * @param computeInfluence Gives q, with `weigh` applied to each series of terms that F averages.
 */
export function computeShrinkage(
  computeInfluence: (weigh: (terms: Float64Array) => Float64Array) => Float64Array,
  cosineCount: number,
): number {
  const [total, ...errorSquares] = range(0, cosineCount).map((j) => {
    const influence = computeInfluence((terms) =>
      j === 0 ? terms : terms.map((term, t) => Math.SQRT2 * Math.cos((Math.PI * j * (t + 0.5)) / terms.length) * term),
    );
    return dot(influence, influence);
  });
  return total > 0 ? Math.sqrt(Math.max(0, 1 - mean(errorSquares) / total)) : 0;
}
