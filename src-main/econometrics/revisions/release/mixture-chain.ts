/** The exact Gibbs sweep, with the adaptive mixture sampler's steps in the subchains on the surrogate. */
import type { Random } from '../../../numerics/random/random.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import {
  advanceMixtureChain,
  type MixtureChainState,
  type MixtureSegment,
  type MixtureSetup,
} from '../../mcmc/adaptive/mixture-kernel.ts';
import { GibbsSampler } from './gibbs.ts';
import type { ReleasePosterior } from './posterior.ts';
import type { ReleaseStart } from './sampler.ts';
import { createSurrogate } from './surrogate.ts';

export interface ReleaseMixtureSetup extends MixtureSetup {
  readonly start: ReleaseStart;
  readonly proposalsPerSweep: number;
}

/** @param state Its point is θ in free coordinates, then β. Without β, the chain starts from that of `setup.start`. */
export function advanceReleaseMixtureChain(
  posterior: ReleasePosterior,
  setup: ReleaseMixtureSetup,
  state: MixtureChainState,
  sweepCount: number,
  random: Random,
): MixtureSegment {
  const { start, proposalsPerSweep } = setup;
  const hasBeta = state.point.length > start.shape.centre.length;
  const point = hasBeta ? state.point : concatenate([state.point, start.beta]);
  const sampler = new GibbsSampler(posterior, start.prior, { step: 'exact', proposals: proposalsPerSweep }, point);
  const surrogate = createSurrogate(posterior.conventional.logDensityOfFree, start.shape, start.surrogateSlopes);
  return advanceMixtureChain(surrogate.logDensity, setup, { ...state, point }, sweepCount, random, {
    subchainLength: surrogate.subchainLength,
    sweep: (propose) => sampler.sweepWithProposals(propose, random),
    getPoint: () => sampler.getPoint(),
  });
}
