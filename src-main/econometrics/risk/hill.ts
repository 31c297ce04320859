/** A heavy upper tail, P(X > x) ∝ x^(−1/γ), from the largest values of a sample. Losses are positive here. */
import { AnalysisError } from '../../contract/errors.ts';

export interface HillTail {
  /** The extreme value index γ. Its standard error is γ/√k for independent values. */
  readonly index: number;
  /** X(n−k), the largest value outside the tail. */
  readonly threshold: number;
  /** k */
  readonly count: number;
  /** k/n */
  readonly share: number;
}

/**
 * Hill's (1975) estimates for k = 1 to `maxCount`, or as far as X(n−k) is positive: γ = Σ log(X(n−i)/X(n−k))/k over
 * i = 0 to k − 1. Element k − 1 is that for k.
 */
export function computeHillPath(ascending: Float64Array, maxCount: number): Float64Array {
  const last = ascending.length - 1;
  const path: number[] = [];
  for (let k = 1, total = 0; k <= maxCount && ascending[last - k] > 0; k++) {
    total += k * Math.log(ascending[last - k + 1] / ascending[last - k]);
    path.push(total / k);
  }
  return Float64Array.from(path);
}

/**
 * Hill's estimate from the `count` largest values of a sorted sample.
 * @throws {AnalysisError} `threshold-not-positive`, or `no-tail` if those values are all alike.
 */
export function estimateHillTail(ascending: Float64Array, count: number): HillTail {
  const threshold = ascending[ascending.length - 1 - count];
  if (!(threshold > 0)) {
    throw new AnalysisError({
      code: 'threshold-not-positive',
      message: `Hill's estimator needs a positive threshold below the ${count} largest losses, but only ${ascending.filter((x) => x > 0).length} of the ${ascending.length} values are losses.`,
      remedy: 'Take fewer losses as the tail, and check which way the position loses.',
    });
  }
  const index = computeHillPath(ascending, count)[count - 1];
  if (index > 0) return { index, threshold, count, share: count / ascending.length };
  throw new AnalysisError({
    code: 'no-tail',
    message: `The ${count + 1} largest losses all equal ${threshold}, so Hill's estimate of the tail index is zero.`,
    remedy: 'Use the losses before any limit or rounding was applied.',
  });
}

/** The loss exceeded with a small probability p, by Weissman (1978): X(n−k) (k/np)^γ. */
export function computeWeissmanQuantile(
  { index, threshold, share }: Omit<HillTail, 'count'>,
  probability: number,
): number {
  return threshold * (share / probability) ** index;
}
