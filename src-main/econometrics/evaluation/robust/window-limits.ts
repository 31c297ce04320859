/**
 * The limits of Rossi and Inoue's (2011) statistics, by simulation. The paper's tables are not used: its Table 3 is not
 * the distribution of its (27) and (28), and its averages are means over the windows, not the bare integrals that it prints.
 */
import { createFourierTransform } from '../../../numerics/fourier.ts';
import type { Random } from '../../../numerics/random/random.ts';

/** With G(μ) = B(1) − B(μ): |G|, G, G′G, and ENC-NEW's stochastic integrals under each scheme. */
export type LimitProcess = 'absolute' | 'signed' | 'wald' | 'enc-new-rolling' | 'enc-new-expanding';

export interface Limit {
  readonly process: LimitProcess;
  /** The moments tested, or for ENC-NEW the extra coefficients. */
  readonly dimension: number;
  /** The smallest and the largest window, as shares of the sample. */
  readonly shares: readonly [number, number];
}

export interface LimitDraws {
  readonly sup: Float64Array;
  readonly average: Float64Array;
}

export const limitSteps = 1000;
const transformLength = 2048;
const transform = createFourierTransform(transformLength);

/** Adds to `path[r]` the sum over j ≥ r of weight(j) B(j) w(j), where B(j) sums the increments before j. */
function addTailIntegrals(path: Float64Array, increments: Float64Array, recursive: boolean): void {
  let level = 0;
  for (let j = 0; j < limitSteps; j++) level += increments[j];
  for (let j = limitSteps - 1, tail = 0; j > 0; j--) {
    level -= increments[j];
    tail += (level * increments[j]) / (recursive ? j : 1);
    path[j] += tail;
  }
}

/**
 * ENC-NEW's limit for every window r, from `dimension` series of standard normal increments w: (45) if the window
 * expands, and (21) if it rolls:
 *
 *     Σ B(j)′ w(j) / j,     (1/r) Σ (B(j) − B(j − r))′ w(j),     both over j ≥ r
 *
 * Σ B(j − r)′ w(j) is the sum of w's autocovariances beyond lag r, so one periodogram serves every r.
 */
export function computeEncNewPath(
  scheme: 'rolling' | 'expanding',
  dimension: number,
  drawIncrements: () => Float64Array,
  { path, real, imaginary, power } = createWorkspace(),
): Float64Array {
  path.fill(0);
  power.fill(0);
  // Two real series share one complex transform: the real part of its autocovariance is the sum of theirs.
  for (let done = 0; done < dimension; done += 2) {
    real.fill(0).set(drawIncrements());
    imaginary.fill(0).set(done + 1 < dimension ? drawIncrements() : []);
    for (const increments of [real, imaginary]) addTailIntegrals(path, increments, scheme === 'expanding');
    if (scheme === 'expanding') continue;
    transform(real, imaginary);
    for (let i = 0; i < transformLength; i++) power[i] += real[i] * real[i] + imaginary[i] * imaginary[i];
  }
  if (scheme === 'expanding') return path;
  transform(power, imaginary.fill(0));
  for (let r = limitSteps - 1, beyond = 0; r > 0; r--) {
    path[r] = (path[r] - beyond) / r;
    beyond += power[r] / transformLength;
  }
  return path;
}

function createWorkspace(): Record<'path' | 'real' | 'imaginary' | 'power', Float64Array> {
  const [real, imaginary, power] = [0, 1, 2].map(() => new Float64Array(transformLength));
  return { path: new Float64Array(limitSteps), real, imaginary, power };
}

/** G is a Brownian motion run backwards from 1, so the steps after `last` are drawn as one and those before `first` not at all. */
function simulateBrownianPath(
  limit: Limit,
  first: number,
  last: number,
  random: Random,
  path: Float64Array,
): Float64Array {
  const [step, squared, absolute] = [Math.sqrt(1 / limitSteps), limit.process === 'wald', limit.process === 'absolute'];
  path.fill(0);
  for (let component = 0; component < limit.dimension; component++) {
    let level = Math.sqrt(1 - last / limitSteps) * random.normal();
    for (let r = last; r >= first; r--) {
      path[r] += squared ? level * level : absolute ? Math.abs(level) : level;
      level += step * random.normal();
    }
  }
  return path;
}

/** The maximum and the mean over the windows of `count` paths. */
export function drawWindowLimits(limit: Limit, count: number, random: Random): LimitDraws {
  const { process, dimension, shares } = limit;
  const [first, last] = shares.map((share) => Math.min(limitSteps - 1, Math.max(1, Math.round(share * limitSteps))));
  const [sup, average] = [new Float64Array(count).fill(-Infinity), new Float64Array(count)];
  const [workspace, increments] = [createWorkspace(), new Float64Array(limitSteps)];
  const drawIncrements = (): Float64Array => {
    for (let j = 0; j < limitSteps; j++) increments[j] = random.normal();
    return increments;
  };
  for (let draw = 0; draw < count; draw++) {
    const path = process.startsWith('enc-new')
      ? computeEncNewPath(process === 'enc-new-rolling' ? 'rolling' : 'expanding', dimension, drawIncrements, workspace)
      : simulateBrownianPath(limit, first, last, random, workspace.path);
    for (let r = first; r <= last; r++) {
      if (path[r] > sup[draw]) sup[draw] = path[r];
      average[draw] += path[r] / (last - first + 1);
    }
  }
  return { sup, average };
}
