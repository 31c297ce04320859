import { range, sum } from '../../numerics/statistics.ts';
import type { StandardisedPanel } from './bounds.ts';

export const baiNgCriteria = ['ic1', 'ic2', 'ic3'] as const;
export type BaiNgCriterion = (typeof baiNgCriteria)[number];

/** The penalty for each factor, with n series and T periods. */
export function computeBaiNgPenalty(criterion: BaiNgCriterion, seriesCount: number, periodCount: number): number {
  const [rate, smaller] = [
    (seriesCount + periodCount) / (seriesCount * periodCount),
    Math.min(seriesCount, periodCount),
  ];
  return { ic1: -rate * Math.log(rate), ic2: rate * Math.log(smaller), ic3: Math.log(smaller) / smaller }[criterion];
}

/**
 * log V(k) for k from 0 to `maxCount`, where V(k) is the share of `total` that the first k eigenvalues leave. A share
 * that is within rounding error of zero counts as the machine epsilon.
 */
export function computeLogResidualShares(eigenvalues: Float64Array, total: number, maxCount: number): number[] {
  return range(0, maxCount).map((k) => {
    const share = 1 - sum(eigenvalues.subarray(0, k)) / total;
    return Math.log(share > 1e-13 ? share : Number.EPSILON);
  });
}

/** The k that minimises fit(k) + k · penalty; the smallest, if several do. */
export function selectPenalisedCount(fit: readonly number[], penalty: number): number {
  let best = 0;
  for (let k = 1; k < fit.length; k++) if (fit[k] + k * penalty < fit[best] + best * penalty) best = k;
  return best;
}

/** Bai and Ng's (2002) criterion IC(k) = log V(k) + k · penalty, for k from 0 to `most`, and its minimiser. */
export function countFactorsByBaiNg(
  { x, variances }: StandardisedPanel,
  criterion: BaiNgCriterion,
  maxCount: number,
): { count: number; values: number[] } {
  const fit = computeLogResidualShares(variances, sum(variances), maxCount);
  const penalty = computeBaiNgPenalty(criterion, x.columns, x.rows);
  return { count: selectPenalisedCount(fit, penalty), values: fit.map((value, k) => value + k * penalty) };
}
