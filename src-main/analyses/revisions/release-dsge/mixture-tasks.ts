/** Runs the default sampler of `release-dsge` through the chain driver. */
import type { MixtureChainState, MixtureSegment } from '../../../econometrics/mcmc/adaptive/mixture-kernel.ts';
import {
  scheduleRounds,
  type AdaptiveSample,
  type AdaptiveSettings,
} from '../../../econometrics/mcmc/adaptive/sampler.ts';
import {
  advanceReleaseMixtureChain,
  type ReleaseMixtureSetup,
} from '../../../econometrics/revisions/release/mixture-chain.ts';
import type { ReleasePosterior } from '../../../econometrics/revisions/release/posterior.ts';
import type { ReleaseStart } from '../../../econometrics/revisions/release/sampler.ts';
import { runChainRounds, type SegmentInput } from '../../tasks/chain-driver.ts';
import type { Runner, Task } from '../../definition.ts';
import type { GibbsRequest } from '../../tasks/gibbs-chains.ts';
import type { ReleaseSetup } from '../../../models/release/setup.ts';

interface Inputs {
  readonly design: ReleaseSetup;
  readonly posterior: ReleasePosterior;
}

/** Sweeps in one task. */
export const segmentLength = 1000;

export const mixtureTask: Task<Inputs, SegmentInput<ReleaseMixtureSetup, MixtureChainState>, MixtureSegment> = {
  name: 'mixture segment',
  execute({ posterior }, { setup, state, stepCount }, random) {
    if (!state) throw new Error('The input of a mixture chain segment has no state: initialStates is required.');
    return advanceReleaseMixtureChain(posterior, setup, state, stepCount, random);
  },
};

export function runMixtureChains<Prepared extends Inputs>(
  { design, posterior }: Prepared,
  runner: Runner<Prepared>,
  request: Omit<GibbsRequest<ReleaseStart>, 'schedule'> & { readonly settings: AdaptiveSettings },
): Promise<AdaptiveSample> {
  const { start, settings, costs } = request;
  const { logDensityOfFree } = posterior.conventional;
  const peak = { ...start.shape, logDensity: logDensityOfFree(start.shape.centre) };
  const rounds = scheduleRounds(logDensityOfFree, [peak], settings, runner.random.split('starts'));
  const sharedSetup = { start, proposalsPerSweep: design.settings.proposals };
  return runChainRounds(runner, mixtureTask, rounds, {
    sharedSetup,
    segmentLength,
    minSteps: settings.burnIn + settings.draws,
    costs,
  });
}
