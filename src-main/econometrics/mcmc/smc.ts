/**
 * Tempered sequential Monte Carlo (Herbst and Schorfheide 2014), for any prior and likelihood. Particles go from the
 * prior to the posterior through the densities prior × likelihood^φ; each stage reweights, resamples and mutates them.
 */
import {
  dot,
  identity,
  row,
  scaleMatrix,
  selectRows,
  sliceRows,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import type { Objective } from '../../numerics/optimization/maximise.ts';
import type { Random } from '../../numerics/random/random.ts';
import { resampleSystematically } from '../../numerics/random/resampling.ts';
import { range, sum } from '../../numerics/statistics.ts';
import { concatenate, pickElements } from '../../numerics/linear-algebra/vectors.ts';
import { findPositiveRoot } from '../../numerics/optimization/roots.ts';
import { stackDraws } from './draws.ts';
import { logMeanExp } from './marginal-likelihood.ts';
import { mergeScatters, computeScatter, fitNormalShape } from './scatter.ts';
import { getInitialScale, getTargetAcceptanceRate, MetropolisKernel, type Shape } from './kernel.ts';

export interface TemperedTarget {
  readonly logPrior: Objective;
  /** Evaluated only where the prior density is positive. */
  readonly logLikelihood: Objective;
}

/** Equally weighted. Resampling keeps their order, so particles with a common ancestor stay adjacent. */
export interface Particles {
  readonly points: Matrix;
  readonly logLikelihoods: Float64Array;
}

/** All that is needed to mutate one block of particles, in any process. */
export interface Mutation {
  readonly particles: Particles;
  readonly temperature: number;
  readonly shape: Shape;
  readonly scale: number;
  readonly steps: number;
}

export interface Mutated extends Particles {
  readonly accepted: number;
}

export interface Stage {
  /** φ */
  readonly temperature: number;
  readonly acceptanceRate: number;
  readonly scale: number;
}

export interface Population extends Particles {
  readonly stages: readonly Stage[];
  /** The log of the likelihood's mean over the distribution that the particles started from. */
  readonly logEvidence: number;
}

/** Each stage raises φ until the weights' effective sample is this share of the particles. */
export const targetEssShare = 0.8;
/** The last stage's particles are the result, so they are moved this many times as often. */
const finalMutationFactor = 3;

/** The sizes of the blocks that are drawn or mutated apart. They do not depend on the number of workers. */
export function planParticleBlocks(particles: number): number[] {
  const count = Math.min(32, Math.max(4, Math.ceil(particles / 500)));
  return range(1, count).map((i) => Math.floor((i * particles) / count) - Math.floor(((i - 1) * particles) / count));
}

export function joinParticles(parts: readonly Particles[]): Particles {
  return {
    points: stackDraws(parts.map(({ points }) => points)),
    logLikelihoods: concatenate(parts.map(({ logLikelihoods }) => logLikelihoods)),
  };
}

function computeWeights(logLikelihoods: Float64Array, increment: number): Float64Array {
  const highest = logLikelihoods.reduce((a, b) => Math.max(a, b));
  return logLikelihoods.map((value) => Math.exp(increment * (value - highest)));
}

/** By bisection of its logarithm: under a vague prior the first rise can be tiny. */
function findTemperatureIncrement(logLikelihoods: Float64Array, maxIncrement: number): number {
  const meetsTargetEss = (increment: number): boolean => {
    const weights = computeWeights(logLikelihoods, increment);
    return sum(weights) ** 2 >= targetEssShare * weights.length * dot(weights, weights);
  };
  if (meetsTargetEss(maxIncrement)) return maxIncrement;
  return findPositiveRoot((increment) => (meetsTargetEss(increment) ? 1 : -1), 1e-100, maxIncrement, Infinity, 1.001);
}

function resampleParticles({ points, logLikelihoods }: Particles, weights: Float64Array, random: Random): Particles {
  const parents = resampleSystematically(weights, random.uniform());
  return { points: selectRows(points, parents), logLikelihoods: pickElements(logLikelihoods, parents) };
}

/** Each block's proposal is fitted to the other blocks: one fitted to the particles that it moves would bias them. */
function splitIntoBlocks({ points, logLikelihoods }: Particles): Pick<Mutation, 'particles' | 'shape'>[] {
  let end = 0;
  const blocks = planParticleBlocks(points.rows).map((size) => {
    end += size;
    return { points: sliceRows(points, end - size, end), logLikelihoods: logLikelihoods.subarray(end - size, end) };
  });
  const scatters = blocks.map((block) => computeScatter(block.points));
  return blocks.map((particles, i) => {
    const others = scatters.filter((_, j) => j !== i).reduce(mergeScatters);
    const collapsed = { centre: others.mean, factor: scaleMatrix(identity(points.columns), 0.1) };
    return { particles, shape: fitNormalShape(others, points.columns / others.count) ?? collapsed };
  });
}

/** Moves each particle by Metropolis–Hastings steps that leave prior × likelihood^φ as it is. */
export function mutateParticles(target: TemperedTarget, mutation: Mutation, random: Random): Mutated {
  const { particles, temperature, shape, scale, steps } = mutation;
  const points = zeros(particles.points.rows, particles.points.columns);
  const logLikelihoods = particles.logLikelihoods.slice();
  let [accepted, latest] = [0, NaN];
  const computeTemperedLogDensity: Objective = (point) => {
    const logPrior = target.logPrior(point);
    if (!Number.isFinite(logPrior)) return -Infinity;
    latest = target.logLikelihood(point);
    return logPrior + temperature * latest;
  };
  for (let i = 0; i < points.rows; i++) {
    const point = row(particles.points, i);
    const value = target.logPrior(point) + temperature * logLikelihoods[i];
    const kernel = new MetropolisKernel(computeTemperedLogDensity, 'crank-nicolson', shape, { point, value });
    for (let step = 0; step < steps; step++) {
      if (!kernel.advance(scale, random)) continue;
      logLikelihoods[i] = latest;
      accepted++;
    }
    row(points, i).set(kernel.point);
  }
  return { points, logLikelihoods, accepted };
}

/**
 * Takes draws from the prior, each with a finite likelihood, to the posterior.
 * @param steps Of each particle in each stage.
 * @param perform Calls `mutateParticles`, in this process or a worker. Stages and blocks count from 1.
 */
export async function runTemperedSmc(
  start: Particles,
  steps: number,
  random: Random,
  perform: (mutation: Mutation, stage: number, block: number) => Mutated | Promise<Mutated>,
): Promise<Population> {
  const { rows: count, columns: dimension } = start.points;
  const stages: Stage[] = [];
  let [particles, temperature, logEvidence] = [start, 0, 0];
  let scale = getInitialScale('crank-nicolson', dimension);
  while (temperature < 1) {
    const increment = findTemperatureIncrement(particles.logLikelihoods, 1 - temperature);
    temperature = increment === 1 - temperature ? 1 : temperature + increment;
    logEvidence += logMeanExp(particles.logLikelihoods.map((value) => increment * value));
    const resampled = resampleParticles(particles, computeWeights(particles.logLikelihoods, increment), random);
    const common = { temperature, scale, steps: temperature < 1 ? steps : finalMutationFactor * steps };
    const blocks = await Promise.all(
      splitIntoBlocks(resampled).map(async (block, i) => perform({ ...block, ...common }, stages.length + 1, i + 1)),
    );
    const acceptanceRate = sum(blocks.map(({ accepted }) => accepted)) / (count * common.steps);
    stages.push({ temperature, acceptanceRate, scale });
    particles = joinParticles(blocks);
    scale = Math.min(1, scale * Math.exp(2 * (acceptanceRate - getTargetAcceptanceRate(dimension))));
  }
  return { ...particles, stages, logEvidence };
}
