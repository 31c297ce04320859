import { mean, range, standardDeviation } from '../../numerics/statistics.ts';
import type { Predictive } from './predictive.ts';

const maxComponentCount = 200;
/** The standard deviation of a point mass, relative to the sample's. */
const pointMassWidth = 1e-8;
/** A component's mean is at least this many of its standard deviations from a bound. */
const minBoundDistance = 5;

/**
 * A kernel estimate of a simulated distribution, as a normal mixture over groups of neighbouring values. A repeated
 * smallest or largest value is a bound with a point mass, and the kernels narrow so that they do not cross it.
 */
export function smoothBoundedSample(values: Float64Array): Predictive {
  const sorted = values.toSorted();
  const [count, sd] = [Math.min(maxComponentCount, sorted.length), standardDeviation(sorted)];
  const findBound = (end: number, neighbour: number): number =>
    Math.abs(sorted[end] - sorted[neighbour]) <= pointMassWidth * sd ? sorted[end] : Infinity;
  const bounds = [findBound(0, 1), findBound(sorted.length - 1, sorted.length - 2)];
  const groups = range(0, count - 1).map((k) =>
    sorted.subarray(Math.floor((k * sorted.length) / count), Math.floor(((k + 1) * sorted.length) / count)),
  );
  // Silverman's rule, with the interquartile range unless a point mass makes that zero.
  const quartileSpread = (sorted[Math.floor(0.75 * sorted.length)] - sorted[Math.floor(0.25 * sorted.length)]) / 1.34;
  const bandwidth =
    0.9 * Math.min(sd, quartileSpread > pointMassWidth * sd ? quartileSpread : sd) * sorted.length ** -0.2;
  const margin = minBoundDistance * pointMassWidth * sd;
  const [lower, upper] = [Number.isFinite(bounds[0]) ? bounds[0] + margin : -Infinity, bounds[1] - margin];
  const means = Float64Array.from(groups, (group) => Math.min(upper, Math.max(lower, mean(group))));
  const sds = means.map((centre, k) => {
    const width = Math.max(bandwidth, (groups[k][groups[k].length - 1] - groups[k][0]) / 2);
    const distance = Math.min(...bounds.map((bound) => Math.abs(centre - bound)));
    return Math.max(pointMassWidth * sd, Math.min(width, distance / minBoundDistance));
  });
  return { kind: 'normal-mixture', means, sds };
}
