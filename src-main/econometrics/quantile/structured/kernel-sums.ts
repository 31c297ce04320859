/**
 * Exact sums of a product Epanechnikov kernel over n points in d dimensions, in O(n log^(d − 1) n) time. Within its
 * window the kernel is a polynomial, so the moments of a set of points give their sum at any target whose window
 * contains them all. A range tree finds those sets on every axis but the first, along which a window slides.
 */
import { range } from '../../../numerics/statistics.ts';

export type KernelOrder = 2 | 4;

/** Distinct points, ascending in their first coordinate, each with its number of rows and their sum. */
export interface KernelPoints {
  readonly coordinates: readonly Float64Array[];
  readonly counts: Float64Array;
  readonly sums: Float64Array;
}

/** Point indices in ascending order. */
type Indices = readonly number[];

/** A set with at most this many points is not split. */
const leafSize = 48;

/**
 * The kernels are scaled to 1 at zero: 1 − u², and (1 − u²)(1 − 7u²/3).
 * @returns For each point, the kernel-weighted totals of `counts` and of `sums`, including its own.
 */
export function computeKernelSums(
  { coordinates, counts, sums }: KernelPoints,
  bandwidth: number,
  order: KernelOrder,
): Float64Array[] {
  const dimension = coordinates.length;
  if (dimension === 0) return [counts, sums];
  const [weights, totals] = [new Float64Array(counts.length), new Float64Array(counts.length)];
  const [leading] = coordinates;
  const [inverse, quartic] = [1 / bandwidth, order === 4 ? 7 / 3 : 0];
  const quadratic = -1 - quartic;
  const termCount = (order + 1) ** dimension;
  /** Moments are taken about a point within a bandwidth of the targets, which limits cancellation. */
  const centres = new Float64Array(dimension);
  const factors = new Float64Array(5);
  let buffers: Float64Array[] | undefined;

  function addPairs(targets: Indices, sources: Indices): void {
    let first = 0;
    for (const a of targets) {
      while (first < sources.length && leading[a] - leading[sources[first]] >= bandwidth) first++;
      for (let k = first; k < sources.length && leading[sources[k]] - leading[a] < bandwidth; k++) {
        const b = sources[k];
        let weight = 1;
        for (let axis = dimension - 1; axis >= 0 && weight !== 0; axis--) {
          const gap = (coordinates[axis][b] - coordinates[axis][a]) * inverse;
          const square = gap * gap;
          weight *= square < 1 ? (1 - square) * (1 - quartic * square) : 0;
        }
        weights[a] += weight * counts[b];
        totals[a] += weight * sums[b];
      }
    }
  }

  /** Writes the monomials of a source, or their coefficients in the kernel of a target. */
  function expandPoint(point: number, isTarget: boolean, terms: Float64Array): void {
    terms[0] = 1;
    for (let axis = 0, size = 1; axis < dimension; axis++, size *= order + 1) {
      const u = (coordinates[axis][point] - centres[axis]) * inverse;
      const square = u * u;
      factors[0] = isTarget ? 1 + square * (quadratic + quartic * square) : 1;
      factors[1] = isTarget ? -u * (2 * quadratic + 4 * quartic * square) : u;
      factors[2] = isTarget ? quadratic + 6 * quartic * square : square;
      factors[3] = isTarget ? -4 * quartic * u : u * square;
      factors[4] = isTarget ? quartic : square * square;
      for (let power = order as number; power >= 0; power--)
        for (let i = 0; i < size; i++) terms[power * size + i] = terms[i] * factors[power];
    }
  }

  /** Every source must be within a bandwidth of every target on all axes but the first. */
  function addMoments(targets: Indices, sources: Indices): void {
    const [terms, countMoments, sumMoments] = (buffers ??= range(1, 3).map(() => new Float64Array(termCount)));
    const updateMoments = (source: number, sign: number): void => {
      expandPoint(source, false, terms);
      for (let i = 0; i < termCount; i++) {
        countMoments[i] += sign * counts[source] * terms[i];
        sumMoments[i] += sign * sums[source] * terms[i];
      }
    };
    let [first, end] = [0, 0];
    centres[0] = -Infinity;
    for (const a of targets) {
      if (leading[a] - centres[0] > bandwidth) {
        centres[0] = leading[a];
        countMoments.fill(0);
        sumMoments.fill(0);
        end = first;
      }
      for (; first < sources.length && leading[a] - leading[sources[first]] >= bandwidth; first++)
        if (first < end) updateMoments(sources[first], -1);
      for (end = Math.max(end, first); end < sources.length && leading[sources[end]] - leading[a] < bandwidth; end++)
        updateMoments(sources[end], 1);
      expandPoint(a, true, terms);
      for (let i = 0; i < termCount; i++) {
        weights[a] += terms[i] * countMoments[i];
        totals[a] += terms[i] * sumMoments[i];
      }
    }
  }

  function countPairs(targets: Indices, sources: Indices): number {
    let [first, end, pairCount] = [0, 0, 0];
    for (const a of targets) {
      while (first < sources.length && leading[a] - leading[sources[first]] >= bandwidth) first++;
      while (end < sources.length && leading[sources[end]] - leading[a] < bandwidth) end++;
      pairCount += end - first;
    }
    return pairCount;
  }

  /** Every source must be within a bandwidth of every target on the axes after `axis`. */
  function addSources(targets: Indices, sources: Indices, axis: number): void {
    if (targets.length === 0) return;
    if (sources.length <= leafSize) return addPairs(targets, sources);
    if (axis === 0) {
      const isDense = dimension * countPairs(targets, sources) > termCount * (targets.length + 3 * sources.length);
      return isDense ? addMoments(targets, sources) : addPairs(targets, sources);
    }
    const values = coordinates[axis];
    let [min, max] = [Infinity, -Infinity];
    for (const b of sources) {
      min = Math.min(min, values[b]);
      max = Math.max(max, values[b]);
    }
    const [covering, overlapping]: number[][] = [[], []];
    for (const a of targets) {
      if (values[a] - min < bandwidth && max - values[a] < bandwidth) covering.push(a);
      else if (values[a] - max < bandwidth && min - values[a] < bandwidth) overlapping.push(a);
    }
    const midpoint = (centres[axis] = (min + max) / 2);
    addSources(covering, sources, axis - 1);
    if (overlapping.length === 0) return;
    const halves: number[][] = [[], []];
    // The midpoint of two adjacent floating-point numbers can round to `max`.
    for (const b of sources) halves[Number(values[b] > midpoint || values[b] === max)].push(b);
    for (const half of halves) addSources(overlapping, half, axis);
  }

  const points = range(0, counts.length - 1);
  addSources(points, points, dimension - 1);
  return [weights, totals];
}
