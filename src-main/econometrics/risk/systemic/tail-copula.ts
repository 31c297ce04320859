/** The empirical tail copula of two series of losses: how often their largest values fall on the same days. */
import type { Random } from '../../../numerics/random/random.ts';
import { computeHillPath } from '../hill.ts';

/** Losses, positive in the upper tail, with their order. */
export interface Margin {
  readonly values: Float64Array;
  readonly ascending: Float64Array;
  /** The days, from the largest loss down. */
  readonly order: Int32Array;
  /** n + ½ − rank, so ½ for the largest. Ties share their mean rank. */
  readonly depths: Float64Array;
}

export function buildRankedMargin(values: Float64Array): Margin {
  const order = Int32Array.from(values, (_, day) => day).sort((a, b) => values[b] - values[a]);
  const depths = new Float64Array(values.length);
  for (let first = 0, end = 1; first < order.length; first = end++) {
    while (end < order.length && values[order[end]] === values[order[first]]) end++;
    for (let i = first; i < end; i++) depths[order[i]] = (first + end) / 2;
  }
  return { values, ascending: values.slice().sort(), order, depths };
}

/** The points (a, b) = depths ÷ m of the days on which X is among its m largest, by rising b. */
export interface TailCopula {
  readonly count: number;
  readonly points: readonly (readonly [number, number])[];
}

export function buildEmpiricalTailCopula(x: Margin, y: Margin, count: number): TailCopula {
  const days = y.order.filter((day) => x.depths[day] <= count);
  return { count, points: Array.from(days, (day) => [x.depths[day] / count, y.depths[day] / count]) };
}

/** R̂(1, s), eq. 2.9 of Nolde, Zhou and Zhou. At s = 1 it is the coefficient of tail dependence. */
export function evaluateEmpiricalSection({ count, points }: TailCopula, s: number): number {
  return points.filter(([, b]) => b <= s).length / count;
}

/** The integrals of R, x R and y R over the unit square. */
export type TailMoments = readonly [number, number, number];

/** R̂ is a step function, so its integrals are exact sums. */
export function computeEmpiricalTailMoments({ count, points }: TailCopula): TailMoments {
  let [plain, byX, byY] = [0, 0, 0];
  for (const [a, b] of points) {
    const area = ((1 - a) * Math.max(0, 1 - b)) / count;
    plain += area;
    byX += (area * (1 + a)) / 2;
    byY += (area * (1 + b)) / 2;
  }
  return [plain, byX, byY];
}

const minDependenceCoefficient = 0.1;

/** R̂(1, 1) must reach 0.1, and lie above m/n, its value for independent series, at the one-sided 1% level. */
export function computeMinTailDependence(count: number, days: number): number {
  const share = count / days;
  return Math.max(minDependenceCoefficient, share + 2.326 * Math.sqrt((share * (1 - share)) / count));
}

function drawUnitPoisson(random: Random): number {
  let count = 0;
  for (let mass = Math.exp(-1), remaining = random.uniform() - mass; remaining > 0 && mass > 0; remaining -= mass)
    mass /= ++count;
  return count;
}

/**
 * Bootstrap draws of R̂(1, 1). Each day enters a resample a Poisson(1) number of times, so that a draw need visit only
 * the days that reach either tail.
 */
export function drawTailDependence(x: Margin, y: Margin, count: number, draws: number, random: Random): Float64Array {
  const [drawnIn, copies, inTailOfX] = [0, 1, 2].map(() => new Int32Array(x.order.length));
  return new Float64Array(draws).map((_, index) => {
    const draw = index + 1;
    for (let i = 0, remaining = count; remaining > 0 && i < x.order.length; i++) {
      const day = x.order[i];
      drawnIn[day] = draw;
      copies[day] = drawUnitPoisson(random);
      inTailOfX[day] = Math.min(remaining, copies[day]);
      remaining -= copies[day];
    }
    let joint = 0;
    for (let i = 0, remaining = count; remaining > 0 && i < y.order.length; i++) {
      const day = y.order[i];
      if (drawnIn[day] === draw) joint += Math.min(remaining, inTailOfX[day]);
      remaining -= drawnIn[day] === draw ? copies[day] : drawUnitPoisson(random);
    }
    return joint / count;
  });
}

/**
 * Whether the pair is asymptotically independent, as is a normal pair however correlated. It is so if
 * Ledford and Tawn's (1996) η, Hill's estimate for the smaller of two Pareto scores, is below 1 at the 1% level.
 */
export function isAsymptoticallyIndependent(x: Margin, y: Margin, count: number): boolean {
  const scores = x.depths.map((depth, day) => 1 / Math.max(depth, y.depths[day])).sort();
  return computeHillPath(scores, count)[count - 1] < 1 - 2.326 / Math.sqrt(count);
}
