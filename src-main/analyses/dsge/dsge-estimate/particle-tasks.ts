/** Sequential Monte Carlo as tasks: blocks of particles are drawn and mutated separately, in independent populations. */
import { convertDrawsToValues } from '../../../econometrics/dsge/estimation/draws.ts';
import type { DrawsWithDensities } from '../../../econometrics/mcmc/marginal-likelihood.ts';
import { drawParticles } from '../../../econometrics/dsge/estimation/prior-draws.ts';
import {
  planParticleBlocks,
  joinParticles,
  mutateParticles,
  runTemperedSmc,
  type Mutated,
  type Mutation,
  type Particles,
  type Stage,
} from '../../../econometrics/mcmc/smc.ts';
import { row } from '../../../numerics/linear-algebra/matrix.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import type { Runner, Task } from '../../definition.ts';
import { measureTiming, sumTimings, type Timing } from '../../tasks/timing.ts';
import type { DsgeEstimation } from './estimation.ts';

/** The draws are the parameters' own values; the log densities are those of their free coordinates. */
export interface FinalPopulation extends Timing, DrawsWithDensities {
  readonly stages: readonly Stage[];
  /** The share of the prior, within the bounds, at which the model has a likelihood. */
  readonly solvableShare: number;
  readonly logMarginalLikelihood: number;
}

const drawTask: Task<DsgeEstimation, number, Particles & Timing & { tried: number }> = {
  name: 'particles',
  execute: ({ posterior }, count, random) =>
    measureTiming(posterior.likelihood, () => drawParticles(posterior, count, random)),
};

const mutationTask: Task<DsgeEstimation, Mutation, Mutated & Timing> = {
  name: 'mutation',
  execute({ posterior }, mutation, random) {
    const target = { logPrior: posterior.logPriorOfFree, logLikelihood: posterior.logLikelihoodAtFree };
    return measureTiming(posterior.likelihood, () => mutateParticles(target, mutation, random));
  },
};

export const particleTasks = [drawTask, mutationTask];

async function runPopulation(
  estimation: DsgeEstimation,
  key: string,
  runner: Runner<DsgeEstimation>,
): Promise<FinalPopulation> {
  const { posterior, plan, mutations } = estimation;
  const drawn = await Promise.all(
    planParticleBlocks(plan.draws).map((size, block) =>
      runner.perform(drawTask, {
        key: `${key}/0/${block + 1}`,
        input: size,
        cost: 5 * size,
        stage: 'Drawing from the prior',
      }),
    ),
  );
  let timing = sumTimings(drawn);
  const perform = async (input: Mutation, stage: number, block: number): Promise<Mutated> => {
    const cost = input.steps * input.particles.points.rows;
    const moved = await runner.perform(mutationTask, {
      key: `${key}/${stage}/${block}`,
      input,
      cost,
      stage: 'Tempering',
    });
    timing = sumTimings([timing, moved]);
    return moved;
  };
  const { points, logLikelihoods, stages, logEvidence } = await runTemperedSmc(
    joinParticles(drawn),
    mutations,
    runner.random.split(key),
    perform,
  );
  const solvableShare = plan.draws / sum(drawn.map(({ tried }) => tried));
  return {
    ...timing,
    draws: convertDrawsToValues(posterior.space, points),
    logDensities: logLikelihoods.map((value, i) => value + posterior.logPriorOfFree(row(points, i))),
    stages,
    solvableShare,
    // SMC starts from the truncated, renormalised prior. Undo the renormalisation, to match Dynare and the other two estimators.
    logMarginalLikelihood: logEvidence + Math.log(solvableShare) + posterior.space.logMassWithinBounds(),
  };
}

/** The likely number of likelihood evaluations, for all populations. */
export function getPopulationCost({ chains, plan, mutations, initial }: DsgeEstimation): number {
  const likelyStages = 9 * Math.sqrt(initial.length);
  return Math.round(chains * plan.draws * (5 + mutations * likelyStages));
}

export function runPopulations(estimation: DsgeEstimation, runner: Runner<DsgeEstimation>): Promise<FinalPopulation[]> {
  runner.expectCost(getPopulationCost(estimation));
  return Promise.all(
    range(1, estimation.chains).map((index) => runPopulation(estimation, `population/${index}`, runner)),
  );
}
