/** How well predictive distributions did: scores, and tests of calibration. */
import { AnalysisError } from '../../contract/errors.ts';
import {
  chiSquareTail,
  logBeta,
  normalCdf,
  normalDensity,
  normalQuantile,
  studentTCdf,
  studentTLogDensity,
} from '../../numerics/distributions/distributions.ts';
import { dot } from '../../numerics/linear-algebra/matrix.ts';
import { isConstant, mean, dropMissing, range, sum } from '../../numerics/statistics.ts';
import type { Predictive } from '../forecasting/predictive.ts';

/** E|X| for a normal X. */
function computeFoldedNormalMean(centre: number, sd: number): number {
  const z = centre / sd;
  return 2 * sd * normalDensity(z) + centre * (2 * normalCdf(z) - 1);
}

/**
 * The continuous ranked probability score, E|X − y| − ½ E|X − X′|, in closed form: lower is better. It is in the
 * outturn's units, and infinite for Student's t with one degree of freedom.
 */
export function crps(distribution: Predictive, outturn: number): number {
  if (distribution.kind === 'student-t') {
    const { location, scale, degreesOfFreedom: nu } = distribution;
    if (nu <= 1) return Infinity;
    const z = (outturn - location) / scale;
    const halfMeanDistance =
      ((2 * Math.sqrt(nu)) / (nu - 1)) * Math.exp(logBeta(0.5, nu - 0.5) - 2 * logBeta(0.5, nu / 2));
    const density = Math.exp(studentTLogDensity(z, nu));
    return scale * (z * (2 * studentTCdf(z, nu) - 1) + (2 * density * (nu + z * z)) / (nu - 1) - halfMeanDistance);
  }
  const { means, sds } = distribution;
  let between = 0;
  for (let i = 0; i < means.length; i++) {
    between += sds[i] / Math.sqrt(Math.PI);
    for (let j = 0; j < i; j++)
      between += computeFoldedNormalMean(means[i] - means[j], Math.sqrt(sds[i] ** 2 + sds[j] ** 2));
  }
  return (
    mean(means.map((centre, i) => computeFoldedNormalMean(centre - outturn, sds[i]))) - between / means.length ** 2
  );
}

export interface BerkowitzTest {
  readonly statistic: number;
  readonly pValue: number;
  readonly degreesOfFreedom: number;
}

/** PITs are clamped to this distance from 0 and 1, about eight standard deviations, so that Φ⁻¹(PIT) is finite. */
const extremeProbability = 1e-15;

/** Φ⁻¹(PIT). @throws {AnalysisError} If there are fewer than 8 PITs, or they do not vary. */
function toNormalScores(pits: Float64Array): Float64Array {
  const z = pits.map((pit) => normalQuantile(Math.min(1 - extremeProbability, Math.max(extremeProbability, pit))));
  const present = dropMissing(z);
  if (present.length >= 8 && !isConstant(present)) return z;
  throw new AnalysisError({
    code: 'too-few-forecasts',
    message: `A test of calibration needs at least 8 forecasts whose PITs vary; there are ${present.length}.`,
    remedy: 'Use more origins.',
  });
}

/**
 * The exact log likelihood of a stationary Gaussian AR(1), without its constant. If `moments` is omitted, the mean and
 * variance are concentrated out.
 */
function computeAr1LogLikelihood(z: Float64Array, rho: number, moments?: { mean: number; variance: number }): number {
  // Each value's innovation is a − b · mean, with variance v · variance. After a gap of k periods, ρ becomes ρ^k.
  const terms: { a: number; b: number; v: number }[] = [];
  let last = -1;
  for (const [t, value] of z.entries()) {
    if (Number.isNaN(value)) continue;
    const carried = last < 0 ? 0 : rho ** (t - last);
    terms.push({ a: value - (last < 0 ? 0 : carried * z[last]), b: 1 - carried, v: 1 - carried ** 2 });
    last = t;
  }
  const centre =
    moments?.mean ?? mean(terms.map(({ a, b, v }) => (a * b) / v)) / mean(terms.map(({ b, v }) => (b * b) / v));
  const squares = mean(terms.map(({ a, b, v }) => (a - b * centre) ** 2 / v));
  const variance = moments?.variance ?? squares;
  return -0.5 * terms.length * (Math.log(variance) + mean(terms.map(({ v }) => Math.log(v))) + squares / variance);
}

/** The maximum of `likelihood` over ρ in (−1, 1), by successively finer grid searches. */
function maximiseOverRho(likelihood: (rho: number) => number): number {
  let [best, highest] = [0, likelihood(0)];
  for (let step = 0.1; step > 1e-7; step /= 10) {
    const centre = best;
    for (let k = -9; k <= 9; k++) {
      const rho = centre + k * step;
      const value = Math.abs(rho) < 1 ? likelihood(rho) : -Infinity;
      if (value > highest) [best, highest] = [rho, value];
    }
  }
  return highest;
}

/**
 * Berkowitz's (2001) likelihood-ratio test that z = Φ⁻¹(PIT) is standard normal, against an AR(1) with any mean and
 * variance. With `independence` the null also has ρ = 0, which holds only one step ahead. Without it, ρ is free under
 * both hypotheses, and so allows roughly for the overlap of longer forecasts.
 * @param pits At consecutive origins; NaN where there is none.
 */
export function runBerkowitzTest(pits: Float64Array, { independence }: { independence: boolean }): BerkowitzTest {
  const z = toNormalScores(pits);
  const computeNullLogLikelihood = (rho: number): number => computeAr1LogLikelihood(z, rho, { mean: 0, variance: 1 });
  const free = maximiseOverRho((rho) => computeAr1LogLikelihood(z, rho));
  const statistic = Math.max(
    0,
    2 * (free - (independence ? computeNullLogLikelihood(0) : maximiseOverRho(computeNullLogLikelihood))),
  );
  const degreesOfFreedom = independence ? 3 : 2;
  return { statistic, pValue: chiSquareTail(statistic, degreesOfFreedom), degreesOfFreedom };
}

/**
 * Tests that z = Φ⁻¹(PIT) has mean 0 and variance 1. One step ahead this is Berkowitz's test. Beyond that z is an
 * MA(h − 1), which an AR(1) describes badly, so each part of the likelihood ratio gets its effective sample size:
 *
 *     LR = n z̄² / Σ ρ(k) + n (m − 1 − ln m) / Σ ρ(k)²,   m = mean(z²),   ρ(k) about zero, summed over |k| < h
 */
export function testCalibration(pits: Float64Array, horizon: number): BerkowitzTest {
  if (horizon === 1) return runBerkowitzTest(pits, { independence: false });
  const z = toNormalScores(pits);
  const present = dropMissing(z);
  const meanSquare = mean(present.map((value) => value ** 2));
  const filled = z.map((value) => (Number.isNaN(value) ? 0 : value));
  const autocorrelations = range(1, Math.min(horizon, z.length) - 1).map(
    (lag) => dot(filled.subarray(lag), filled.subarray(0, -lag)) / (present.length * meanSquare),
  );
  const meanPart = mean(present) ** 2 / Math.max(1, 1 + 2 * sum(autocorrelations));
  const variancePart = (meanSquare - 1 - Math.log(meanSquare)) / (1 + 2 * dot(autocorrelations, autocorrelations));
  const statistic = present.length * (meanPart + variancePart);
  return { statistic, pValue: chiSquareTail(statistic, 2), degreesOfFreedom: 2 };
}

/** The share of outturns inside the central interval of this probability. */
export function computePitCoverage(pits: Float64Array, probability: number): number {
  return mean(dropMissing(pits).map((pit) => Number(Math.abs(pit - 0.5) <= probability / 2)));
}

/** The share of the PITs in each of `bins` equal parts of [0, 1]. */
export function computePitHistogram(pits: Float64Array, bins: number): Float64Array {
  const present = dropMissing(pits);
  const counts = new Float64Array(bins);
  for (const pit of present) counts[Math.min(bins - 1, Math.floor(pit * bins))]++;
  return counts.map((count) => count / present.length);
}
