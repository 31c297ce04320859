/** An estimation by the adaptive mixture sampler, as tasks. */
import { convertDrawsToValues } from '../../../econometrics/dsge/estimation/draws.ts';
import type {
  MixtureChainState,
  MixtureProposal,
  MixtureSegment,
} from '../../../econometrics/mcmc/adaptive/mixture-kernel.ts';
import { measureParameterShortfall } from '../../../econometrics/mcmc/adaptive/settings.ts';
import { approximatePeak, type Peak } from '../../../econometrics/mcmc/peaks.ts';
import { defineAdaptiveChains } from '../../tasks/adaptive-chains.ts';
import type { Runner, Task } from '../../definition.ts';
import { sumTimings } from '../../tasks/timing.ts';
import { getSearchCost } from './mode-tasks.ts';
import {
  getHessianCost,
  joinSegments,
  maxStoredDraws,
  segmentLength,
  type Chain,
  type DsgeEstimation,
  type ChainRun,
} from './estimation.ts';

export type AdaptiveChainRun = ChainRun<MixtureProposal, MixtureChainState>;

const peakTask: Task<DsgeEstimation, Float64Array, Peak> = {
  name: 'peak',
  execute: ({ posterior }, centre) => approximatePeak(posterior.logDensityOfFree, centre),
};

const chains = defineAdaptiveChains<DsgeEstimation>(
  ({ posterior }) => ({ logDensity: posterior.logDensityOfFree, counter: posterior.likelihood }),
  segmentLength,
);

export const adaptiveTasks = [peakTask, chains.task];

function convertToChain(
  { posterior }: DsgeEstimation,
  { state, draws, logDensities }: MixtureSegment,
): Chain<MixtureChainState> {
  return { state, logDensities, draws: convertDrawsToValues(posterior.space, draws) };
}

/** @param centres The posterior's peaks, in free coordinates. */
export async function runAdaptiveChains(
  estimation: DsgeEstimation,
  centres: readonly Float64Array[],
  runner: Runner<DsgeEstimation>,
): Promise<AdaptiveChainRun> {
  const cost = getHessianCost(estimation);
  const peaks = await Promise.all(
    centres.map((input, i) => runner.perform(peakTask, { key: `peak/${i + 1}`, input, cost, stage: 'Sampling' })),
  );
  const sample = await chains.run(estimation, runner, {
    peaks,
    settings: {
      chainCount: estimation.chains,
      burnIn: estimation.plan.burnIn,
      draws: estimation.plan.draws,
      maxDraws: estimation.maxDraws,
      maxStoredDraws,
      // Convergence is assessed on the untransformed parameters, because the folded R-hat depends on the coordinates.
      measureShortfall: (segments) =>
        measureParameterShortfall(segments.map((each) => convertToChain(estimation, each))),
    },
    otherCost: getSearchCost(estimation) + peaks.length * cost,
  });
  return { ...sample, chains: sample.chains.map((chain) => convertToChain(estimation, chain)) };
}

/** Continues the chains of an earlier run with its proposal. */
export async function extendAdaptiveChains(
  estimation: DsgeEstimation,
  earlier: AdaptiveChainRun,
  runner: Runner<DsgeEstimation>,
): Promise<AdaptiveChainRun> {
  const { plan } = estimation;
  const totalSteps = plan.burnIn + plan.draws;
  runner.expectCost(estimation.chains * (totalSteps - earlier.chains[0].state.steps));
  const segments = await chains.runRound(runner, {
    setup: { proposal: earlier.proposal, firstStep: plan.burnIn, thinning: plan.thinning },
    initialStates: earlier.chains.map(({ state }) => state),
    totalSteps,
  });
  return {
    proposal: earlier.proposal,
    plan,
    timing: sumTimings(segments.flat()),
    chains: segments.map((parts, i) =>
      joinSegments([earlier.chains[i], ...parts.map((part) => convertToChain(estimation, part))]),
    ),
  };
}
