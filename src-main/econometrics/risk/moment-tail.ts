/** A Pareto tail by the generalised moment estimator, with Diao's (2026) rules for how many values it takes. */
import { AnalysisError } from '../../contract/errors.ts';
import { logGamma } from '../../numerics/distributions/distributions.ts';
import { range } from '../../numerics/statistics.ts';
import { estimateHillTail, type HillTail } from './hill.ts';

/** The distance to the largest values (eq. 5.1) or to their running means (eq. 5.2), or ⌊1.5 (log n)²⌋. */
export type CountRule = 'quantile' | 'shortfall' | 'log-squared';

export interface MomentTail extends HillTail {
  /** From the largest value down, as far as they are positive. */
  readonly largest: Float64Array;
  /** Each exceedance's effect on the index. They add up to 0. */
  readonly influence: Float64Array;
  /** The values of k from which a distance rule chooses, with the index at each; and the distance, if it did. */
  readonly search: {
    readonly counts: readonly number[];
    readonly indices: readonly number[];
    readonly distances?: readonly number[];
  };
}

interface TailSettings {
  /** n, which may exceed the number of values. */
  readonly days: number;
  /** τ_u */
  readonly highestTail: number;
  readonly order: number;
  readonly rule: CountRule;
  readonly count?: number;
}

/** (mean(Lᵃ)/Γ(a + 1))^(1/a) over the k log excesses L, eq. 2.12. At a = 1 it is Hill's estimate. */
function estimateMomentIndex(logs: Float64Array, count: number, order: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += order === 1 ? logs[i] - logs[count] : (logs[i] - logs[count]) ** order;
  return (total / count / Math.exp(logGamma(order + 1))) ** (1 / order);
}

/** The greatest gap, over j = 1 to k_max, between the Pareto tail fitted to `count` values and the sample. */
function computeFitDistance(
  largest: Float64Array,
  logRanks: Float64Array,
  count: number,
  index: number,
  rule: CountRule,
): number {
  if (rule === 'shortfall' && index >= 1) return Infinity;
  let [widest, total] = [0, 0];
  for (let j = 1; j <= logRanks.length; j++) {
    const fitted = largest[count - 1] * Math.exp(index * (logRanks[count - 1] - logRanks[j - 1]));
    total += largest[j - 1];
    widest = Math.max(widest, Math.abs(rule === 'shortfall' ? total / j - fitted / (1 - index) : largest[j] - fitted));
  }
  return widest;
}

/** The search costs k_max² steps. Beyond this many, which takes some 50,000 days, it skips values of k. */
const maxSearchSteps = 5e7;

function createEmptyRangeError(minCount: number, maxCount: number): AnalysisError {
  return new AnalysisError({
    code: 'too-few-exceedances',
    message: `The search range for the number of tail observations is empty: the minimum, ${minCount} (2 × the sample size × highestTail), is not below the maximum, ${maxCount}.`,
    remedy: 'Lower the highest tail probability, lengthen the sample, or give the size of each tail.',
    place: { option: 'highestTail' },
  });
}

/** k runs from 2 n τ_u to 15 n τ_u, and to no more than 15% of n. */
export function fitMomentTail(
  ascending: Float64Array,
  { days, highestTail, order, rule, count: given }: TailSettings,
): MomentTail {
  const largest = ascending.filter((value) => value > 0).reverse();
  const logs = largest.map(Math.log);
  const minCount = Math.max(2, Math.round(2 * days * highestTail));
  const maxCount = Math.min(Math.round(15 * days * Math.min(highestTail, 0.01)), largest.length - 1);
  const stride = Math.ceil(maxCount ** 2 / maxSearchSteps);
  const counts = range(minCount, maxCount).filter((_, i) => i % stride === 0);
  const indices = counts.map((k) => estimateMomentIndex(logs, k, order));
  let count = given ?? Math.floor(1.5 * Math.log(days) ** 2);
  let distances: number[] | undefined;
  if (given === undefined && rule !== 'log-squared') {
    if (minCount >= maxCount) throw createEmptyRangeError(minCount, maxCount);
    const logRanks = Float64Array.from(range(1, maxCount), Math.log);
    const found = counts.map((k, i) => computeFitDistance(largest, logRanks, k, indices[i], rule));
    count = counts[found.reduce((best, value, i) => (value < found[best] ? i : best), 0)];
    distances = found;
  }
  const { threshold } = estimateHillTail(ascending, count);
  const index = estimateMomentIndex(logs, count, order);
  const moment = Math.exp(logGamma(order + 1)) * index ** order;
  const influence = logs
    .slice(0, count)
    .map((log) => (((log - logs[count]) ** order - moment) * index) / (order * moment));
  return { index, threshold, count, share: count / days, largest, influence, search: { counts, indices, distances } };
}
