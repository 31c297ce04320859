/** The tasks of the Metropolis sampler. */
import { convertDrawsToValues } from '../../../econometrics/dsge/estimation/draws.ts';
import {
  advanceChain,
  startChain,
  enableAdaptation,
  type ChainState,
  type Segment,
} from '../../../econometrics/mcmc/metropolis.ts';
import { buildHessianProposal, type Proposal } from '../../../econometrics/mcmc/proposal.ts';
import type { Runner, Task } from '../../definition.ts';
import { runChainSegments, type SegmentInput } from '../../tasks/chain-driver.ts';
import { measureTiming, sumTimings, type Timing } from '../../tasks/timing.ts';
import { type DsgeEstimation, type ChainRun, segmentLength, getHessianCost, joinSegments } from './estimation.ts';

const proposalTask: Task<DsgeEstimation, Float64Array, Proposal> = {
  name: 'proposal',
  execute: ({ posterior }, centre) => buildHessianProposal(posterior.logDensityOfFree, centre),
};

const segmentTask: Task<DsgeEstimation, SegmentInput<Proposal, ChainState>, Segment & Timing> = {
  name: 'segment',
  execute: ({ posterior, plan, findMode, move }, { setup: proposal, state: earlier, stepCount }, random) =>
    measureTiming(posterior.likelihood, () => {
      const { logDensityOfFree, space } = posterior;
      // Overdispersed starting points let R-hat detect chains that have not mixed.
      const start = (): ChainState => startChain(logDensityOfFree, proposal, findMode ? 1.5 : 0, random);
      const state = earlier ?? enableAdaptation(start(), move, proposal, findMode && !proposal.repaired);
      const segment = advanceChain(logDensityOfFree, { state, factor: proposal.factor, plan }, stepCount, random);
      return { ...segment, draws: convertDrawsToValues(space, segment.draws) };
    }),
};

export const metropolisTasks = [proposalTask, segmentTask];

/** @param centre In free coordinates. */
export async function runMetropolisChains(
  estimation: DsgeEstimation,
  centre: Float64Array,
  runner: Runner<DsgeEstimation>,
): Promise<ChainRun> {
  const taskOptions = { key: 'proposal', input: centre, cost: getHessianCost(estimation), stage: 'Sampling' };
  const earlier = estimation.earlier as ChainRun | undefined;
  const proposal = earlier?.proposal ?? (await runner.perform(proposalTask, taskOptions));
  const segments = await runChainSegments(runner, segmentTask, {
    setup: proposal,
    chainCount: estimation.chains,
    totalSteps: estimation.plan.burnIn + estimation.plan.draws,
    segmentLength,
    initialStates: earlier?.chains.map(({ state }) => state),
  });
  const chains = segments.map((parts, i) => joinSegments(earlier ? [earlier.chains[i], ...parts] : parts));
  return { proposal, plan: estimation.plan, chains, timing: sumTimings(segments.flat()) };
}
