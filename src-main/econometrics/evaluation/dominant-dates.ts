import { median, dropMissing, sum } from '../../numerics/statistics.ts';

export interface DominantDates {
  /** Ascending indices into the losses. */
  readonly indices: readonly number[];
  /** Their share of the total loss. */
  readonly share: number;
}

/** An error of about 5 standard deviations: the median of a squared standard normal is 0.455. */
const minLossOverMedian = 50;
const minShare = 0.5;
const minDateCount = 10;

/**
 * The few dates that make at least half of the squared error of all models together; undefined if there are none.
 * A date qualifies if its loss is over 50 times the median. At most a tenth of the dates, or two, are returned.
 * @param errors By model, then by date; NaN is missing.
 */
export function findDominantDates(errors: readonly Float64Array[]): DominantDates | undefined {
  const scored = errors.filter((modelErrors) => modelErrors.some((error) => !Number.isNaN(error)));
  if (scored.length === 0) return undefined;
  const losses = scored[0].map((_, t) => sum(scored.map((modelErrors) => modelErrors[t] ** 2)));
  const present = dropMissing(losses);
  const threshold = minLossOverMedian * median(present);
  if (present.length < minDateCount || !(threshold > 0)) return undefined;
  const indices = [...losses.keys()]
    .filter((t) => losses[t] > threshold)
    .sort((a, b) => losses[b] - losses[a])
    .slice(0, Math.max(2, Math.floor(present.length / 10)));
  const share = sum(indices.map((t) => losses[t])) / sum(present);
  return share >= minShare ? { indices: indices.sort((a, b) => a - b), share } : undefined;
}
