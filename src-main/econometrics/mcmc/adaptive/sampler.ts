/**
 * The adaptive mixture sampler. Chains advance in rounds, each with a fixed proposal that is fitted to earlier rounds.
 * Only the last round is kept, so the result comes from ordinary Markov chains.
 */
import { selectRows, sliceColumns } from '../../../numerics/linear-algebra/matrix.ts';
import type { Objective } from '../../../numerics/optimization/maximise.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import { concatenate, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { stackDraws } from '../draws.ts';
import { startChain, type ChainPlan } from '../metropolis.ts';
import type { Peak } from '../peaks.ts';
import { adaptProposal, extractProposal, startAdaptation, type Adaptation } from './adapt-proposal.ts';
import {
  advanceMixtureChain,
  type MixtureChainState,
  type MixtureProposal,
  type MixtureSegment,
  type MixtureSetup,
} from './mixture-kernel.ts';

/** Numbers of steps are for each chain. */
export interface AdaptiveSettings {
  readonly chainCount: number;
  /** The first burn-in. It is prolonged if the chains then mix badly. */
  readonly burnIn: number;
  /** The minimum number of steps after the burn-in. */
  readonly draws: number;
  /** The maximum number of steps after the first burn-in. If it equals `draws`, the length is fixed. */
  readonly maxDraws: number;
  readonly maxStoredDraws: number;
  /** Returns the required chain length divided by the current length. Sampling stops at 1 or less. */
  measureShortfall(chains: readonly MixtureSegment[]): number;
}

export interface AdaptiveSample {
  readonly proposal: MixtureProposal;
  /** The lengths that were used. */
  readonly plan: ChainPlan;
  readonly chains: readonly MixtureSegment[];
}

/** Asks for each chain to be advanced from its state until it has `totalSteps`. */
export interface Round {
  readonly setup: MixtureSetup;
  readonly initialStates: readonly MixtureChainState[];
  readonly totalSteps: number;
}

/** Yields each round to run, and receives that round's segments, by chain. */
type Schedule<Result> = Generator<Round, Result, readonly (readonly MixtureSegment[])[]>;

/** The shares of the burn-in after which the proposal is refitted. */
const refitShares = [0.1, 0.27, 0.53, 1];
const maxStoredPerRound = 2500;
/** Above this ratio of required to current length, refitting the proposal costs less than extending the chains. */
const refitLengthRatio = 2.5;

function joinSegments(parts: readonly MixtureSegment[]): MixtureSegment {
  const addCounts = (kind: 'independent' | 'local'): MixtureSegment['local'] => ({
    proposed: sum(parts.map((part) => part[kind].proposed)),
    accepted: sum(parts.map((part) => part[kind].accepted)),
  });
  return {
    state: parts[parts.length - 1].state,
    draws: stackDraws(parts.map((part) => part.draws)),
    logDensities: concatenate(parts.map((part) => part.logDensities)),
    logRatios: concatenate(parts.map((part) => part.logRatios)),
    labels: Int32Array.from(parts.flatMap((part) => [...part.labels])),
    independent: addCounts('independent'),
    local: addCounts('local'),
  };
}

/** Keeps every `stride`-th stored draw. */
function thinChain(chain: MixtureSegment, stride: number): MixtureSegment {
  const rows = range(1, Math.floor(chain.draws.rows / stride)).map((i) => i * stride - 1);
  return {
    ...chain,
    draws: selectRows(chain.draws, rows),
    logDensities: pickElements(chain.logDensities, rows),
    logRatios: pickElements(chain.logRatios, rows),
    labels: Int32Array.from(rows, (t) => chain.labels[t]),
  };
}

function createRound(
  adaptation: Adaptation,
  states: readonly MixtureChainState[],
  stepCount: number,
  maxStored: number,
): Round {
  const firstStep = states[0].steps;
  return {
    setup: { proposal: extractProposal(adaptation), firstStep, thinning: Math.ceil(stepCount / maxStored) },
    initialStates: states.map((state) => ({ ...state, accepted: 0 })),
    totalSteps: firstStep + stepCount,
  };
}

/** Runs a round, and extends it while the required length is moderate or too few steps remain for another round. */
function* sampleWithFixedProposal(
  round: Round,
  settings: AdaptiveSettings,
): Schedule<AdaptiveSample & { isFinal: boolean }> {
  const { setup } = round;
  const lastStep = settings.burnIn + settings.maxDraws;
  for (let joinedChains = (yield round).map(joinSegments); ;) {
    const { steps } = joinedChains[0].state;
    const draws = steps - setup.firstStep;
    const stride = Math.ceil(joinedChains[0].draws.rows / settings.maxStoredDraws);
    const chains = joinedChains.map((chain) => thinChain(chain, stride));
    const lengthRatio = steps < lastStep ? settings.measureShortfall(chains) : 0;
    const isFinal = lengthRatio <= 1;
    if (isFinal || (lengthRatio > refitLengthRatio && lastStep - steps >= 3 * draws)) {
      const plan = { burnIn: setup.firstStep, draws, thinning: setup.thinning * stride };
      return { proposal: setup.proposal, plan, chains, isFinal };
    }
    const growth = Math.min(3, 1.25 * lengthRatio);
    const totalSteps = Math.min(lastStep, setup.firstStep + roundUpLength(growth * draws));
    const added = yield { setup, initialStates: joinedChains.map(({ state }) => state), totalSteps };
    joinedChains = joinedChains.map((chain, i) => joinSegments([chain, ...added[i]]));
  }
}

export function roundUpLength(steps: number): number {
  return 100 * Math.ceil(steps / 100);
}

/**
 * The sampler's schedule, which leaves the running of each round to its caller.
 * @param peaks At least one. Chains start around them in turn, so that R-hat detects a failure to mix between modes.
 */
export function* scheduleRounds(
  logDensity: Objective,
  peaks: readonly Peak[],
  settings: AdaptiveSettings,
  random: Random,
): Schedule<AdaptiveSample> {
  let adaptation = startAdaptation(peaks);
  let states: readonly MixtureChainState[] = range(0, settings.chainCount - 1).map((chain) => {
    const { prior } = adaptation.components[chain % adaptation.components.length];
    return { point: startChain(logDensity, prior, 1, random).point, steps: 0, accepted: 0 };
  });
  const adaptTo = (chains: readonly MixtureSegment[]): void => {
    // The proposal excludes the extra coordinates of an `OuterChain`.
    const proposed = chains.map((chain) => ({ ...chain, draws: sliceColumns(chain.draws, 0, peaks[0].centre.length) }));
    adaptation = adaptProposal(adaptation, proposed);
    states = chains.map(({ state }) => state);
  };
  for (const share of refitShares) {
    const stepCount = Math.ceil(share * settings.burnIn) - states[0].steps;
    if (stepCount > 0) adaptTo((yield createRound(adaptation, states, stepCount, maxStoredPerRound)).map(joinSegments));
  }
  for (let stepCount = settings.draws; ;) {
    const round = createRound(adaptation, states, stepCount, settings.maxStoredDraws);
    const { isFinal, ...sample } = yield* sampleWithFixedProposal(round, settings);
    if (isFinal) return sample;
    adaptTo(sample.chains);
    stepCount = roundUpLength(1.25 * sample.plan.draws);
  }
}

/** Runs the whole sampler in this process. `analyses/tasks/adaptive-chains.ts` runs it as resumable tasks. */
export function sampleAdaptively(
  logDensity: Objective,
  peaks: readonly Peak[],
  settings: AdaptiveSettings,
  random: Random,
): AdaptiveSample {
  const schedule = scheduleRounds(logDensity, peaks, settings, random.split('starts'));
  let next = schedule.next();
  while (!next.done) {
    const { setup, initialStates, totalSteps } = next.value;
    next = schedule.next(
      initialStates.map((state, chain) => {
        const stream = random.split(`chain/${chain + 1}/${state.steps}`);
        return [advanceMixtureChain(logDensity, setup, state, totalSteps - state.steps, stream)];
      }),
    );
  }
  return next.value;
}
