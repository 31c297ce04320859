/** Giacomini and Rossi's (2010) fluctuation test: were two forecasts equally accurate at every date? */
import { longRunVariance } from '../regression/hac.ts';
import type { Random } from '../../numerics/random/random.ts';
import { maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import { requireForecasts, requireVaryingDifference } from './errors.ts';

/** The sums of each `window` consecutive values, over √window. */
function computeRollingSums(values: Float64Array, window: number): Float64Array {
  const sums = new Float64Array(values.length - window + 1);
  let total = 0;
  for (let t = 0; t < values.length; t++) {
    total += values[t] - (t < window ? 0 : values[t - window]);
    if (t >= window - 1) sums[t - window + 1] = total / Math.sqrt(window);
  }
  return sums;
}

/**
 * F(t) = Σ d / (σ √m) over each window of m loss differences. σ² is their Newey–West variance over the whole sample,
 * about zero, their mean under the null. The statistic is the largest |F(t)|.
 */
export function computeFluctuationPath(differences: Float64Array, window: number, lags: number): Float64Array {
  requireForecasts(differences.length, Math.max(20, window + 1, lags + 2));
  requireVaryingDifference(differences);
  const sd = Math.sqrt(longRunVariance(differences, lags, 'bartlett', 0));
  return computeRollingSums(differences, window).map((value) => value / sd);
}

/** Draws of the statistic under the null: Brownian increments, on a grid of the sample's own dates. */
export function drawFluctuationLimits(sampleSize: number, window: number, count: number, random: Random): Float64Array {
  return new Float64Array(count).map(() => maxAbsoluteValue(computeRollingSums(random.normals(sampleSize), window)));
}

/**
 * Draws of the statistic in a sample of this size, with its variance estimated. The loss difference of two equally
 * accurate forecasts is (e₁ + e₂)(e₁ − e₂), so each draw multiplies two independent sums of `horizon` normal shocks.
 * The Brownian limit ignores that the estimate shrinks large values, and then almost never rejects past one step.
 */
export function simulateFluctuationStatistics(
  { size, window, lags, horizon }: Readonly<Record<'size' | 'window' | 'lags' | 'horizon', number>>,
  count: number,
  random: Random,
): Float64Array {
  const drawErrors = (): Float64Array => computeRollingSums(random.normals(size + horizon - 1), horizon);
  return new Float64Array(count).map(() => {
    const [differences, factor] = [drawErrors(), drawErrors()];
    for (let t = 0; t < size; t++) differences[t] *= factor[t];
    return maxAbsoluteValue(computeFluctuationPath(differences, window, lags));
  });
}
