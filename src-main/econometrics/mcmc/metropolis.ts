/** Adaptive Metropolis, in segments whose state is plain data, so that a chain can be stored, resumed and extended. */
import { multiply, scaleMatrix, transpose, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Objective } from '../../numerics/optimization/maximise.ts';
import type { Random } from '../../numerics/random/random.ts';
import { createEmptyScatter, addToScatter, mergeScatters, fitNormalShape, type Scatter } from './scatter.ts';
import {
  displacePoint,
  getInitialScale,
  getMaxScale,
  getTargetAcceptanceRate,
  MetropolisKernel,
  type Move,
  type Shape,
} from './kernel.ts';

export interface ChainPlan {
  /** Steps in which the proposal is tuned. They are discarded. */
  readonly burnIn: number;
  /** Steps after those, with the proposal fixed. */
  readonly draws: number;
  /** Every `thinning`-th of them is stored. */
  readonly thinning: number;
}

/** The state of an adaptive proposal during the burn-in. */
interface ProposalAdaptation {
  readonly move: Move;
  readonly shape: Shape;
  /** The prior weight of `shape`, as a number of steps. */
  readonly trust: number;
  /** The steps since `shape` was last revised. */
  readonly recent?: Scatter;
}

export interface ChainState {
  readonly point: Float64Array;
  /** Multiplies the proposal's standard deviations. */
  readonly scale: number;
  readonly steps: number;
  /** Since the burn-in. */
  readonly accepted: number;
  /** Without it the chain is a random walk of which only the scale is tuned. */
  readonly learning?: ProposalAdaptation;
}

export interface Segment {
  readonly state: ChainState;
  /** A row for each stored draw. */
  readonly draws: Matrix;
  /** At each of them. */
  readonly logDensities: Float64Array;
}

/** The shares of the burn-in after which the proposal's shape is revised. The rest tunes the scale to the last one. */
const refitShares = [0.05, 0.1, 0.2, 0.35, 0.6, 0.9];

export function planChain(draws: number, runBurnIn: number, maxStored: number): ChainPlan {
  return { draws, burnIn: runBurnIn, thinning: Math.max(1, Math.ceil(draws / maxStored)) };
}

/** Starts at a draw from `shape` with its standard deviations times `dispersion`, or nearer if the density is zero. */
export function startChain(
  logDensity: Objective,
  { centre, factor }: Shape,
  dispersion: number,
  random: Random,
): ChainState {
  const point = centre.slice();
  for (let currentDispersion = dispersion; currentDispersion > 0;) {
    const size = currentDispersion < 1e-3 ? 0 : currentDispersion;
    const step = random.normals(point.length).map((z) => size * z);
    displacePoint(centre, factor, step, point);
    currentDispersion = logDensity(point) > -Infinity ? 0 : 0.8 * size;
  }
  return { point, scale: getInitialScale('random-walk', centre.length), steps: 0, accepted: 0 };
}

/**
 * Makes a new chain learn its proposal's covariance in the burn-in, starting from `shape`. A random walk in n
 * dimensions needs about 3n steps for one independent draw, and a covariance several times n of those.
 * @param reliable Whether `shape` is the curvature at a proper peak, or only a guess.
 */
export function enableAdaptation(
  state: ChainState,
  move: Move,
  { centre, factor }: Shape,
  isReliable: boolean,
): ChainState {
  const n = centre.length;
  const trust = (isReliable ? 1 : 0.25) * (50 + 6 * n * n);
  return { ...state, scale: getInitialScale(move, n), learning: { move, shape: { centre, factor }, trust } };
}

/** Pools the recent steps with the shape so far. A random walk's tuned scale says how wide that shape should have been. */
function reviseProposal(
  { move, shape, trust }: ProposalAdaptation,
  recent: Scatter,
  scale: number,
): Pick<ChainState, 'scale'> & ProposalAdaptation {
  const stretch = move === 'random-walk' ? scale / getInitialScale(move, recent.mean.length) : 1;
  const products = scaleMatrix(multiply(shape.factor, transpose(shape.factor)), trust * stretch ** 2);
  const pooled = mergeScatters({ count: trust, mean: recent.mean, products }, recent);
  const revised = fitNormalShape(pooled);
  if (!revised) return { move, shape, trust, scale };
  // A mean is learnt from far fewer steps than a covariance.
  const weight = recent.count / (recent.count + trust / 12);
  const centre = shape.centre.map((old, i) => old + weight * (recent.mean[i] - old));
  return { move, shape: { centre, factor: revised.factor }, trust, scale: scale / stretch };
}

function createKernel(logDensity: Objective, factor: Matrix, { point, learning }: ChainState): MetropolisKernel {
  const shape = learning?.shape ?? { centre: point, factor };
  return new MetropolisKernel(logDensity, learning?.move ?? 'random-walk', shape, { point, value: logDensity(point) });
}

/** Takes the burn-in to step `end`, tuning the scale by stochastic approximation. No revision lies in between. */
function tuneScale(kernel: MetropolisKernel, state: ChainState, end: number, random: Random): ChainState {
  const { learning, point } = state;
  const recent = learning && structuredClone(learning.recent ?? createEmptyScatter(point.length));
  const [target, maxScale] = [getTargetAcceptanceRate(point.length), getMaxScale(learning?.move ?? 'random-walk')];
  let { scale, steps } = state;
  while (steps < end) {
    kernel.advance(scale, random);
    scale = Math.min(maxScale, scale * Math.exp((kernel.probability - target) / (++steps + 10) ** 0.6));
    if (recent) addToScatter(recent, kernel.point);
  }
  return { ...state, point: kernel.point, scale, steps, learning: learning && { ...learning, recent } };
}

function runBurnIn(logDensity: Objective, chain: Chain, end: number, random: Random): ChainState {
  let { state } = chain;
  const stops = state.learning ? refitShares.map((share) => Math.ceil(share * chain.plan.burnIn)) : [];
  while (state.steps < end) {
    const { steps } = state;
    const stop = stops.find((step) => step > steps) ?? Infinity;
    state = tuneScale(createKernel(logDensity, chain.factor, state), state, Math.min(stop, end), random);
    if (state.steps !== stop || !state.learning?.recent) continue;
    const { scale, ...learning } = reviseProposal(state.learning, state.learning.recent, state.scale);
    state = { ...state, scale, learning };
  }
  return state;
}

export interface Chain {
  readonly state: ChainState;
  /** Of the random walk's covariance, for a chain that does not learn its own. */
  readonly factor: Matrix;
  readonly plan: ChainPlan;
}

/** Advances a chain by `length` steps, or to the end of its plan. After the burn-in it is a fixed Markov chain. */
export function advanceChain(logDensity: Objective, chain: Chain, length: number, random: Random): Segment {
  const { plan } = chain;
  const end = Math.min(chain.state.steps + length, plan.burnIn + plan.draws);
  const state = runBurnIn(logDensity, chain, Math.min(end, plan.burnIn), random);
  const countStoredDraws = (step: number): number => Math.floor(Math.max(0, step - plan.burnIn) / plan.thinning);
  const draws = zeros(countStoredDraws(end) - countStoredDraws(state.steps), state.point.length);
  const logDensities = new Float64Array(draws.rows);
  if (state.steps >= end) return { state, draws, logDensities };
  const kernel = createKernel(logDensity, chain.factor, state);
  let { steps, accepted } = state;
  for (let stored = 0; steps < end;) {
    if (kernel.advance(state.scale, random)) accepted++;
    if ((++steps - plan.burnIn) % plan.thinning !== 0) continue;
    draws.data.set(kernel.point, draws.columns * stored);
    logDensities[stored++] = kernel.value;
  }
  return { state: { ...state, point: kernel.point, steps, accepted }, draws, logDensities };
}
