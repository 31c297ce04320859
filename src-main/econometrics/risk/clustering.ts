/** How far the clustering of large losses widens an interval. */
import { studentTQuantile } from '../../numerics/distributions/distributions.ts';
import { longRunVariance } from '../regression/hac.ts';
import { mean, range, variance } from '../../numerics/statistics.ts';

const batchCount = 8;

/**
 * The critical value that replaces the normal one: √D times Student's t with 7 degrees of freedom. The design effect
 * D ≥ 1 is the variance of the means of 8 consecutive batches of `influence`, relative to that which the
 * interval already allows for.
 * Few long batches are used because volatility clusters last for months.
 * @param influence Each observation's effect on the estimate, in time order.
 * @param blockLength Of the bootstrap that made the interval; 1 if it assumes independence.
 */
export function computeClusteredCriticalValue(
  influence: Float64Array,
  confidence: number,
  blockLength: number,
): number {
  const batchLength = influence.length / batchCount;
  const means = range(0, batchCount - 1).map((batch) =>
    mean(influence.subarray(Math.round(batch * batchLength), Math.round((batch + 1) * batchLength))),
  );
  const designEffect = (batchLength * variance(means)) / longRunVariance(influence, blockLength - 1) || 1;
  return Math.sqrt(Math.max(1, designEffect)) * studentTQuantile((1 + confidence) / 2, batchCount - 1);
}
