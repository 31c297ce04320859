/**
 * The rounds of an adaptive Metropolis-within-Gibbs sampler. The proposal is refitted between rounds, and only the last
 * round is kept, so the result comes from ordinary Markov chains.
 */
import { column, fromRows, selectRows, sliceColumns } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { fitTransportMap } from '../adaptive/fit-transport-map.ts';
import type { ChainLengths } from '../adaptive/settings.ts';
import { createLinearMap, type TransportMap } from '../adaptive/transport-map.ts';
import { computeEffectiveSize } from '../convergence.ts';
import { selectSpacedDraws, stackDraws } from '../draws.ts';
import { getInitialScale, type Shape } from '../kernel.ts';
import type { ChainPlan, ChainState } from '../metropolis.ts';
import { computeScatter, mergeScatters, shrinkShape } from '../scatter.ts';
import { fitInverseMass } from './mass-matrix.ts';
import type { BlockMove } from './proposer.ts';
import { advanceGibbsChain, type ChainFactory, type GibbsSegment, type GibbsSetup } from './segment.ts';

export interface GibbsStart {
  /** The first guess at the posterior of the Metropolis block. */
  readonly shape: Shape;
  /** Each chain's first point. */
  readonly points: readonly Float64Array[];
  /** A random walk keeps the covariance of `shape`, and only its scale is tuned. */
  readonly move: BlockMove;
}

export interface GibbsSample {
  /** The lengths that were used. */
  readonly plan: ChainPlan;
  readonly chains: readonly GibbsSegment[];
}

/** Lengths are in sweeps of each chain. */
export interface GibbsSchedule extends Omit<ChainLengths, 'chainCount'> {
  readonly maxStoredDraws: number;
  /** Returns the required chain length divided by the current length. Sampling stops at 1 or less. */
  measureShortfall(sample: GibbsSample): number;
}

/** Asks for each chain to be advanced from its state until it has `totalSteps`. */
interface GibbsRound {
  readonly setup: GibbsSetup;
  readonly initialStates: readonly ChainState[];
  readonly totalSteps: number;
}

/** Yields each round to run, and receives that round's segments, by chain. */
type Rounds<Result> = Generator<GibbsRound, Result, readonly (readonly GibbsSegment[])[]>;

/** The shares of the burn-in after which the proposal is refitted. */
const refitShares = [0.1, 0.25, 0.5, 1];
/** Below this effective sample size, only the proposal's centre is refitted. */
const minEffectiveSize = 25;
const trainingRowsPerEffectiveDraw = 5;
/** Above this ratio of required to current length, refitting the proposal costs less than extending the chains. */
const refitLengthRatio = 4;

export function computeAcceptanceRates({ chains, plan }: GibbsSample): number[] {
  return chains.map(({ state }) => state.accepted / plan.draws);
}

function joinSegments(parts: readonly GibbsSegment[]): GibbsSegment {
  return {
    state: parts[parts.length - 1].state,
    draws: stackDraws(parts.map(({ draws }) => draws)),
    gradients: parts.map(({ gradients }) => gradients).reduce(mergeScatters),
  };
}

/** Keeps every `stride`-th stored draw. */
function thinSegment({ draws, ...segment }: GibbsSegment, stride: number): GibbsSegment {
  const rows = range(1, Math.floor(draws.rows / stride)).map((i) => i * stride - 1);
  return { ...segment, draws: selectRows(draws, rows) };
}

/** Undefined if the map is to be kept: for a random walk, an empty block or too few draws. */
function refitMap({ shape, move }: GibbsStart, segments: readonly GibbsSegment[]): TransportMap | undefined {
  const chains = segments.map(({ draws }) => draws);
  const indices = range(0, shape.centre.length - 1);
  if (move === 'random-walk' || indices.length === 0 || chains[0].rows < minEffectiveSize) return undefined;
  const pooled = sliceColumns(stackDraws(chains), 0, indices.length);
  const halfLength = Math.floor(chains[0].rows / 2);
  const splitInHalves = (values: Float64Array): Float64Array[] => [
    values.subarray(0, halfLength),
    values.subarray(-halfLength),
  ];
  const sizes = indices.map((j) => computeEffectiveSize(chains.flatMap((draws) => splitInHalves(column(draws, j)))));
  const size = Math.min(pooled.rows, mean(sizes));
  if (move === 'hamiltonian') {
    const marginal = shrinkShape(computeScatter(pooled), shape, indices.length / (indices.length + size));
    return createLinearMap(fitInverseMass(marginal, segments.map(({ gradients }) => gradients).reduce(mergeScatters)));
  }
  if (size < minEffectiveSize)
    return createLinearMap({ ...shape, centre: Float64Array.from(indices, (j) => mean(column(pooled, j))) });
  return fitTransportMap(
    fromRows(selectSpacedDraws(pooled, Math.ceil(trainingRowsPerEffectiveDraw * size))),
    size,
    shape,
  );
}

function createRound(
  proposal: Pick<GibbsSetup, 'map' | 'move' | 'isTuning'>,
  states: readonly ChainState[],
  stepCount: number,
  maxStoredDraws: number,
): GibbsRound {
  const firstStep = states[0].steps;
  return {
    setup: { ...proposal, firstStep, thinning: Math.ceil(stepCount / maxStoredDraws) },
    initialStates: states.map((state) => ({ ...state, accepted: 0 })),
    totalSteps: firstStep + stepCount,
  };
}

/** Runs a round, and extends it while the required length is moderate or too few steps remain for another round. */
function* extendRound(round: GibbsRound, schedule: GibbsSchedule): Rounds<GibbsSample & { isFinal: boolean }> {
  const lastStep = schedule.burnIn + schedule.maxDraws;
  let { setup } = round;
  for (let chains = (yield round).map(joinSegments); ;) {
    const stride = Math.ceil(chains[0].draws.rows / schedule.maxStoredDraws);
    chains = chains.map((chain) => thinSegment(chain, stride));
    setup = { ...setup, thinning: setup.thinning * stride };
    const { steps } = chains[0].state;
    const plan = { burnIn: setup.firstStep, draws: steps - setup.firstStep, thinning: setup.thinning };
    const lengthRatio = steps < lastStep ? schedule.measureShortfall({ plan, chains }) : 0;
    const isFinal = lengthRatio <= 1;
    if (isFinal || (lengthRatio > refitLengthRatio && lastStep - steps >= 6 * plan.draws))
      return { plan, chains, isFinal };
    const totalSteps = Math.min(lastStep, setup.firstStep + Math.ceil(Math.min(2, 1.25 * lengthRatio) * plan.draws));
    const added = yield { setup, initialStates: chains.map(({ state }) => state), totalSteps };
    chains = chains.map((chain, i) => joinSegments([chain, ...added[i]]));
  }
}

/** The sampler's schedule, which leaves the running of each round to its caller. */
export function* scheduleGibbsRounds(start: GibbsStart, schedule: GibbsSchedule): Rounds<GibbsSample> {
  const { shape, points, move } = start;
  const dimension = Math.max(1, shape.centre.length);
  const scale = move === 'hamiltonian' ? 0.5 * dimension ** -0.25 : getInitialScale(move, dimension);
  let map = createLinearMap(shape);
  let states: readonly ChainState[] = points.map((point) => ({ point, scale, steps: 0, accepted: 0 }));
  const adaptTo = (chains: readonly GibbsSegment[]): void => {
    map = refitMap(start, chains) ?? map;
    states = chains.map(({ state }) => state);
  };
  for (const share of refitShares) {
    const stepCount = Math.ceil(share * schedule.burnIn) - states[0].steps;
    if (stepCount <= 0) continue;
    const round = createRound({ map, move, isTuning: true }, states, stepCount, schedule.maxStoredDraws);
    adaptTo((yield round).map(joinSegments));
  }
  for (let stepCount = schedule.draws; ; stepCount *= 2) {
    const round = createRound({ map, move, isTuning: false }, states, stepCount, schedule.maxStoredDraws);
    const { isFinal, ...sample } = yield* extendRound(round, schedule);
    if (isFinal) return sample;
    adaptTo(sample.chains);
  }
}

/** Runs the whole sampler in this process. `analyses/tasks/gibbs-chains.ts` runs it as resumable tasks. */
export function sampleGibbs(
  createChain: ChainFactory,
  start: GibbsStart,
  schedule: GibbsSchedule,
  random: Random,
): GibbsSample {
  const rounds = scheduleGibbsRounds(start, schedule);
  let next = rounds.next();
  while (!next.done) {
    const { setup, initialStates, totalSteps } = next.value;
    const segments = initialStates.map((state, chain) => [
      advanceGibbsChain(createChain, setup, state, totalSteps - state.steps, random.split(`${chain}/${state.steps}`)),
    ]);
    next = rounds.next(segments);
  }
  return next.value;
}
