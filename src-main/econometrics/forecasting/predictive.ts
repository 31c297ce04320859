import {
  normalCdf,
  normalLogDensity,
  normalQuantile,
  studentTCdf,
  studentTLogDensity,
  studentTQuantile,
} from '../../numerics/distributions/distributions.ts';
import { mean } from '../../numerics/statistics.ts';

/** A forecast's distribution, as plain data. */
export type Predictive =
  | { readonly kind: 'student-t'; readonly location: number; readonly scale: number; readonly degreesOfFreedom: number }
  /** Equally weighted normals: a Bayesian model gives one for each posterior draw. */
  | { readonly kind: 'normal-mixture'; readonly means: Float64Array; readonly sds: Float64Array };

export function createNormalPredictive(centre: number, sd: number): Predictive {
  return { kind: 'normal-mixture', means: Float64Array.of(centre), sds: Float64Array.of(sd) };
}

export function predictiveCdf(distribution: Predictive, x: number): number {
  if (distribution.kind === 'student-t') {
    return studentTCdf((x - distribution.location) / distribution.scale, distribution.degreesOfFreedom);
  }
  return mean(distribution.means.map((centre, i) => normalCdf((x - centre) / distribution.sds[i])));
}

export function predictiveLogDensity(distribution: Predictive, x: number): number {
  if (distribution.kind === 'student-t') {
    const { location, scale, degreesOfFreedom } = distribution;
    return studentTLogDensity((x - location) / scale, degreesOfFreedom) - Math.log(scale);
  }
  const { means, sds } = distribution;
  const terms = means.map((centre, i) => normalLogDensity((x - centre) / sds[i]) - Math.log(sds[i]));
  const largest = terms.reduce((a, b) => Math.max(a, b));
  return largest + Math.log(mean(terms.map((term) => Math.exp(term - largest))));
}

export function predictiveQuantile(distribution: Predictive, level: number): number {
  if (distribution.kind === 'student-t') {
    return distribution.location + distribution.scale * studentTQuantile(level, distribution.degreesOfFreedom);
  }
  // The mixture's quantile lies between its components'. Newton's steps, with bisection when one leaves the bracket.
  const z = normalQuantile(level);
  const componentQuantiles = distribution.means.map((centre, i) => centre + z * distribution.sds[i]);
  let low = componentQuantiles.reduce((a, b) => Math.min(a, b));
  let high = componentQuantiles.reduce((a, b) => Math.max(a, b));
  let x = mean(componentQuantiles);
  for (let step = 0; step < 100 && low < high; step++) {
    const excess = predictiveCdf(distribution, x) - level;
    if (Math.abs(excess) < 1e-13) break;
    if (excess > 0) high = x;
    else low = x;
    const newton = x - excess / Math.exp(predictiveLogDensity(distribution, x));
    x = newton > low && newton < high ? newton : (low + high) / 2;
  }
  return x;
}

/** Infinite for Student's t with two degrees of freedom or fewer. */
export function predictiveVariance(distribution: Predictive): number {
  if (distribution.kind === 'student-t') {
    const { scale, degreesOfFreedom } = distribution;
    return degreesOfFreedom > 2 ? (scale ** 2 * degreesOfFreedom) / (degreesOfFreedom - 2) : Infinity;
  }
  const centre = mean(distribution.means);
  return mean(distribution.means.map((own, i) => distribution.sds[i] ** 2 + (own - centre) ** 2));
}

/** The distribution of shift + scale · X + e, where e is an independent normal with standard deviation `noise`. */
export function mapMixture(
  mixture: Extract<Predictive, { kind: 'normal-mixture' }>,
  { scale, shift, noise = 0 }: { scale: number; shift: number; noise?: number },
): Predictive {
  return {
    kind: 'normal-mixture',
    means: mixture.means.map((centre) => shift + scale * centre),
    sds: mixture.sds.map((sd) => Math.hypot(scale * sd, noise)),
  };
}

/** A point forecast, which is the distribution's mean, with that distribution. */
export interface Prediction {
  readonly point: number;
  readonly distribution: Predictive;
}
