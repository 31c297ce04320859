/** Intervals from the random weighted bootstrap (Hou, Kang, Lo and Peng, section 2.2). */
import { normalInterval } from '../../../numerics/distributions/distributions.ts';
import { orderStatistic } from '../../../numerics/optimization/quantile-kernels.ts';
import { mean, dropMissing } from '../../../numerics/statistics.ts';

export type IntervalKind = 'pivotal' | 'symmetric' | 'normal';

export interface BootstrapIntervals extends Readonly<Record<IntervalKind, readonly [number, number]>> {
  readonly standardError: number;
}

/**
 * With Δ = draw − estimate, the standard error is √mean(Δ²), `pivotal` is I₁, the estimate less the quantiles of Δ, and
 * `symmetric` is I₂, the estimate ± the quantile of |Δ| at the confidence (the paper misprints 1 − confidence).
 * Infinite draws count, and can make a limit infinite. All is NaN without an estimate or draws.
 */
export function computeBootstrapIntervals(
  estimate: number,
  draws: Float64Array,
  confidence: number,
): BootstrapIntervals {
  const changes = Number.isFinite(estimate) ? dropMissing(draws).map((draw) => draw - estimate) : new Float64Array();
  const computeQuantile = (values: Float64Array, share: number): number =>
    values.length > 0 ? orderStatistic(values, share - 1e-12) : NaN;
  const standardError = Math.sqrt(mean(changes.map((change) => change ** 2)));
  const halfWidth = computeQuantile(changes.map(Math.abs), confidence);
  return {
    standardError,
    pivotal: [
      estimate - computeQuantile(changes, (1 + confidence) / 2),
      estimate - computeQuantile(changes, (1 - confidence) / 2),
    ],
    symmetric: [estimate - halfWidth, estimate + halfWidth],
    normal: normalInterval(estimate, standardError, confidence),
  };
}
