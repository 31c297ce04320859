/** Sample statistics. None of these skips a missing value: call `dropMissing` first. */

export function dropMissing(values: Float64Array): Float64Array {
  // A typed array's `filter` is much slower than this loop.
  const present = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) present[count++] = values[i];
  return count === values.length ? present : present.slice(0, count);
}

/** As `dropMissing`, but it returns `values` itself if nothing is missing, so the result must not be modified. */
export function getObservedValues(values: Float64Array): Float64Array {
  return Number.isNaN(sum(values)) ? dropMissing(values) : values;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** With divisor n − 1. */
export function covariance(x: ArrayLike<number>, y: ArrayLike<number>): number {
  const [meanX, meanY] = [mean(x), mean(y)];
  let total = 0;
  for (let i = 0; i < x.length; i++) total += (x[i] - meanX) * (y[i] - meanY);
  return total / (x.length - 1);
}

/** With divisor n − 1. */
export function variance(values: ArrayLike<number>): number {
  return covariance(values, values);
}

export function standardDeviation(values: ArrayLike<number>): number {
  return Math.sqrt(variance(values));
}

export function correlation(x: ArrayLike<number>, y: ArrayLike<number>): number {
  return covariance(x, y) / Math.sqrt(variance(x) * variance(y));
}

/** The value of that rank from 0, by Hoare's (1961) selection among the elements `first` to `last`, which it reorders. */
function selectByRank(values: Float64Array, rank: number, first: number, last: number): number {
  for (let low = first, high = last, rounds = 0; low < high; rounds++) {
    // Fall back to sorting if the input order gives quickselect its worst case.
    if (rounds === 64) return values.subarray(first, last + 1).sort()[rank - first];
    const pivot = values[rank];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/**
 * Returns the value of any rank from 0. A counting sort puts the values in bins of equal width, and only the bin that has
 * the rank is searched. `values` must be finite.
 */
function createRankSelector(values: Float64Array): (rank: number) => number {
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  if (min === max) return () => min;
  const binCount = Math.ceil(values.length / 8);
  const scale = Math.min(Number.MAX_VALUE, (binCount - 1) / (max - min));
  const getBin = (value: number): number => ((value - min) * scale) | 0;
  const [starts, binned] = [new Int32Array(binCount + 1), new Float64Array(values.length)];
  for (let i = 0; i < values.length; i++) starts[getBin(values[i])]++;
  for (let bin = 1; bin <= binCount; bin++) starts[bin] += starts[bin - 1];
  for (let i = 0; i < values.length; i++) binned[--starts[getBin(values[i])]] = values[i];
  return (rank) => {
    const bin = getBin(binned[rank]);
    return selectByRank(binned, rank, starts[bin], starts[bin + 1] - 1);
  };
}

/** Returns the value of any rank from 0, by the quickest method for this many values and levels. Reorders `values`. */
function createOrderStatistics(values: Float64Array, levelCount: number): (rank: number) => number {
  const isFinite = Number.isFinite(sum(values));
  if (isFinite && values.length >= 1000) return createRankSelector(values);
  if (isFinite && levelCount <= 3) return (rank) => selectByRank(values, rank, 0, values.length - 1);
  values.sort();
  return (rank) => values[rank];
}

/** Linear interpolation between order statistics: R's type 7 and NumPy's default. */
export function quantiles(values: ArrayLike<number>, levels: readonly number[]): number[] {
  const copy = new Float64Array(values);
  const getOrderStatistic = createOrderStatistics(copy, levels.length);
  return levels.map((level) => {
    const position = level * (copy.length - 1);
    const below = getOrderStatistic(Math.floor(position));
    return below + (position - Math.floor(position)) * (getOrderStatistic(Math.ceil(position)) - below);
  });
}

export function median(values: ArrayLike<number>): number {
  return quantiles(values, [0.5])[0];
}

/** Whether the values differ by no more than rounding. */
export function isConstant(values: ArrayLike<number>): boolean {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
  }
  return !(max - min > 1e-12 * Math.max(Math.abs(min), Math.abs(max)));
}

/** `from`, `from` + 1, …, `to`. */
export function range(from: number, to: number): number[] {
  const values: number[] = [];
  for (let i = 0; i <= to - from; i++) values.push(from + i);
  return values;
}
