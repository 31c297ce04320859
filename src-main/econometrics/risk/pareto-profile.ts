/** Profile-likelihood intervals for a generalised Pareto tail, and for the losses that it implies. */
import { findBracketedRoot } from '../../numerics/optimization/roots.ts';
import { range } from '../../numerics/statistics.ts';
import { minParetoShape, paretoHazard, type ParetoDistribution } from './generalised-pareto.ts';

export type Interval = [lower: number, upper: number];

const maxShape = 10;
const shapeNodeCount = 24;

/** The nearest zero of f from `start`, where f is positive, towards `limit`; `limit` if there is none. */
function findBoundary(f: (x: number) => number, start: number, limit: number): number {
  let inside = start;
  for (let step = 0.25; ; step *= 2) {
    const next = step < Math.abs(limit - start) ? start + Math.sign(limit - start) * step : limit;
    if (f(next) <= 0) return findBracketedRoot(f, inside, next);
    if (next === limit) return limit;
    inside = next;
  }
}

/** Multiplies a critical value. It is a Bartlett-type correction, chosen by simulation. */
export function getSmallSampleFactor(excessCount: number): number {
  return 1 + 6 / excessCount;
}

/**
 * Points on the boundary of the region where the likelihood-ratio statistic is at most `critical`². The extremes of any
 * function of scale and shape over these points are its profile-likelihood interval. `critical` is multiplied by
 * the small-sample factor.
 * @param excesses Ascending.
 */
export function traceLikelihoodRegion(
  excesses: Float64Array,
  fit: ParetoDistribution,
  critical: number,
): ParetoDistribution[] {
  const largest = excesses[excesses.length - 1];
  const computeLikelihood = (logScale: number, shape: number): number => {
    const scale = Math.exp(logScale);
    let hazard = 0;
    for (const excess of excesses) hazard += paretoHazard(excess / scale, shape);
    return -excesses.length * logScale - (1 + shape) * hazard;
  };
  const centre = Math.log(fit.scale);
  const cutoff = computeLikelihood(centre, fit.shape) - (critical * getSmallSampleFactor(excesses.length)) ** 2 / 2;
  // With a negative shape, the support ends at −scale/shape, which must exceed the largest excess.
  const getMinLogScale = (shape: number): number => (shape < 0 ? Math.log(-shape * largest) + 1e-12 : centre - 40);
  const findBestLogScale = (shape: number): number => {
    const computeScore = (logScale: number): number => {
      const scale = Math.exp(logScale);
      let total = 0;
      for (const excess of excesses) total += excess / (scale + shape * excess);
      return (1 + shape) * total - excesses.length;
    };
    return findBracketedRoot(computeScore, getMinLogScale(shape), Math.log(largest));
  };
  const [lowest, highest] = [minParetoShape, maxShape].map((limit) =>
    findBoundary((shape) => computeLikelihood(findBestLogScale(shape), shape) - cutoff, fit.shape, limit),
  );
  // Chebyshev nodes are equally spaced in angle on an elliptical boundary.
  return range(0, shapeNodeCount).flatMap((node) => {
    const shape = lowest + ((highest - lowest) * (1 - Math.cos((Math.PI * node) / shapeNodeCount))) / 2;
    const best = findBestLogScale(shape);
    const computeMargin = (logScale: number): number => computeLikelihood(logScale, shape) - cutoff;
    if (computeMargin(best) <= 0) return [{ shape, scale: Math.exp(best) }];
    return [getMinLogScale(shape), centre + 40].map((limit) => ({
      shape,
      scale: Math.exp(findBoundary(computeMargin, best, limit)),
    }));
  });
}

export function computeProfileInterval(
  region: readonly ParetoDistribution[],
  measure: (distribution: ParetoDistribution) => number,
): Interval {
  const values = region.map((distribution) => measure(distribution));
  return [Math.min(...values), Math.max(...values)];
}

/**
 * Adds an independent error to an interval: on each side the squared distances from `estimate` are summed (Zou and
 * Donner's method of variance estimates recovery).
 * @param other The interval that the other error would give alone.
 */
export function combineIntervals(estimate: number, interval: readonly number[], other: readonly number[]): Interval {
  const [below, above] = [0, 1].map((side) => Math.hypot(interval[side] - estimate, other[side] - estimate));
  return [estimate - below, estimate + above];
}

/** Adds an independent error that multiplies `estimate` by exp(±`logMargin`). */
export function addRelativeError(estimate: number, interval: readonly number[], logMargin: number): Interval {
  return combineIntervals(estimate, interval, [estimate * Math.exp(-logMargin), estimate * Math.exp(logMargin)]);
}

/** The smallest interval that contains both `interval` and `value`. */
export function extendInterval([lower, upper]: readonly number[], value: number): Interval {
  return [Math.min(lower, value), Math.max(upper, value)];
}
