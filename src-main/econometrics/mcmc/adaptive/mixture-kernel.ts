/** A Metropolis–Hastings kernel whose proposals are reversible for a fitted mixture q, and so are accepted by p/q alone. */
import { dot, row, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import type { Objective } from '../../../numerics/optimization/maximise.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { proposeCrankNicolson } from '../kernel.ts';
import { logMeanExp, type DrawsWithDensities } from '../marginal-likelihood.ts';
import { Transport, type TransportMap } from './transport-map.ts';

/** Plain data. Each component is a standard Student's t pushed through its map. */
export interface MixtureProposal {
  /** The weights sum to one. */
  readonly components: readonly { readonly weight: number; readonly map: TransportMap }[];
  /** The probability of an independent draw from the mixture, as against a local step, where log p/q is low. */
  readonly independenceShare: number;
  /** Above this log p/q local steps take over: independent draws are seldom accepted there. */
  readonly switchLogRatio: number;
  /** The Crank–Nicolson scale of local steps, in a component's latent coordinates. */
  readonly localScale: number;
}

export interface MixtureChainState {
  readonly point: Float64Array;
  readonly steps: number;
  /** Since `MixtureSetup.firstStep`. */
  readonly accepted: number;
}

export interface MoveCounts {
  proposed: number;
  accepted: number;
}

export interface MixtureSegment extends DrawsWithDensities {
  readonly state: MixtureChainState;
  /** For each stored draw, a component drawn from its conditional probabilities there. */
  readonly labels: Int32Array;
  /** log p/q at each stored draw, up to a constant. */
  readonly logRatios: Float64Array;
  readonly independent: MoveCounts;
  readonly local: MoveCounts;
}

/** What is fixed while a chain advances. */
export interface MixtureSetup {
  readonly proposal: MixtureProposal;
  /** The state after step `firstStep + k · thinning` is stored, for k = 1, 2, … */
  readonly firstStep: number;
  readonly thinning: number;
}

/** The end of a subchain that is reversible for a surrogate density, as a proposal for another density. */
export interface SubchainProposal {
  readonly point: Float64Array;
  /** The log of the Hastings ratio: the log surrogate at the subchain's start less that at its end. */
  readonly logCorrection: number;
  /** Of the subchain's steps. */
  readonly acceptedShare: number;
}

/** A chain with a target of its own, which takes its proposals from subchains of the mixture kernel. */
export interface OuterChain {
  readonly subchainLength: number;
  /** Takes one step, and returns the share of the subchains' steps that it kept. */
  sweep(propose: (current: Float64Array) => SubchainProposal): number;
  /** The mixture's coordinates, then any others. */
  getPoint(): Float64Array;
}

/** A point with its latent coordinates and weighted log density under each component. */
interface Position {
  readonly point: Float64Array;
  readonly latents: readonly Float64Array[];
  readonly logTerms: Float64Array;
  /** log p and log p/q, each up to a constant. */
  logTarget: number;
  logRatio: number;
  independenceShare: number;
}

const minIndependenceShare = 0.1;

function drawIndex(logWeights: Float64Array, random: Random): number {
  if (logWeights.length === 1) return 0;
  const logTotal = logMeanExp(logWeights) + Math.log(logWeights.length);
  let remaining = random.uniform();
  const index = logWeights.findIndex((logWeight) => (remaining -= Math.exp(logWeight - logTotal)) <= 0);
  return Math.max(0, index);
}

class MixtureDensity {
  /**
   * The t's degrees of freedom. They grow with the dimension, where heavy tails would put most draws at the wrong
   * radius.
   */
  readonly degrees: number;
  readonly logWeights: Float64Array;
  readonly #transports: Transport[];

  constructor(components: MixtureProposal['components']) {
    this.degrees = 4 + components[0].map.order.length;
    this.logWeights = Float64Array.from(components, ({ weight }) => Math.log(weight));
    this.#transports = components.map(({ map }) => new Transport(map));
  }

  createPosition(point: Float64Array): Position {
    const latents = this.#transports.map(() => new Float64Array(point.length));
    const logTerms = new Float64Array(latents.length);
    return { point: point.slice(), latents, logTerms, logTarget: NaN, logRatio: NaN, independenceShare: NaN };
  }

  /** Completes the coordinates from the point, or from the latent ones of component `source`, and returns log q. */
  evaluate({ point, latents, logTerms }: Position, source = -1): number {
    const sourceJacobian = source < 0 ? 0 : this.#transports[source].apply(latents[source], point, true);
    for (let k = 0; k < latents.length; k++) {
      const logJacobian = k === source ? sourceJacobian : this.#transports[k].apply(latents[k], point, false);
      const logKernel = -0.5 * (this.degrees + point.length) * Math.log1p(dot(latents[k], latents[k]) / this.degrees);
      logTerms[k] = this.logWeights[k] + logKernel - logJacobian;
    }
    return logTerms.length === 1 ? logTerms[0] : logMeanExp(logTerms);
  }
}

/** log p/q at each draw, with the constant that a chain uses. */
export function computeLogRatios(
  components: MixtureProposal['components'],
  { draws, logDensities }: DrawsWithDensities,
): Float64Array {
  const density = new MixtureDensity(components);
  const position = density.createPosition(row(draws, 0));
  return logDensities.map((logTarget, t) => {
    position.point.set(row(draws, t));
    return logTarget - density.evaluate(position);
  });
}

class MixtureKernel {
  current: Position;
  #candidate: Position;
  readonly #logDensity: Objective;
  readonly #proposal: MixtureProposal;
  readonly #density: MixtureDensity;

  constructor(logDensity: Objective, proposal: MixtureProposal, start: Float64Array) {
    this.#logDensity = logDensity;
    this.#proposal = proposal;
    this.#density = new MixtureDensity(proposal.components);
    this.current = this.#density.createPosition(start);
    this.#candidate = this.#density.createPosition(start);
    this.#evaluate(this.current);
  }

  #evaluate(position: Position, source?: number): void {
    const { independenceShare, switchLogRatio } = this.#proposal;
    const logProposal = this.#density.evaluate(position, source);
    position.logTarget = this.#logDensity(position.point);
    position.logRatio = position.logTarget - logProposal;
    const decline = 1 + Math.exp(1.5 * (position.logRatio - switchLogRatio));
    position.independenceShare = minIndependenceShare + (independenceShare - minIndependenceShare) / decline;
  }

  /** Writes the candidate's latent coordinates under one component, and returns that component's index. */
  #propose(isIndependent: boolean, random: Random): number {
    const { degrees, logWeights } = this.#density;
    const source = drawIndex(isIndependent ? logWeights : this.current.logTerms, random);
    const latent = this.#candidate.latents[source];
    if (isIndependent) {
      const radiusScale = Math.sqrt(degrees / random.chiSquare(degrees));
      for (let i = 0; i < latent.length; i++) latent[i] = radiusScale * random.normal();
    } else {
      const scale = this.#proposal.localScale * Math.sqrt(random.uniform());
      proposeCrankNicolson(this.current.latents[source], latent, scale, degrees, random);
    }
    return source;
  }

  /** Returns whether the chain moved. The kind of step depends on the position, so its probability enters the ratio. */
  step(isIndependent: boolean, random: Random): boolean {
    const [current, candidate] = [this.current, this.#candidate];
    this.#evaluate(candidate, this.#propose(isIndependent, random));
    const selectionRatio = isIndependent
      ? candidate.independenceShare / current.independenceShare
      : (1 - candidate.independenceShare) / (1 - current.independenceShare);
    if (!(random.uniform() < selectionRatio * Math.exp(candidate.logRatio - current.logRatio))) return false;
    [this.current, this.#candidate] = [candidate, current];
    return true;
  }

  moveTo(point: Float64Array): void {
    if (point.every((value, i) => value === this.current.point[i])) return;
    this.current.point.set(point);
    this.#evaluate(this.current);
  }
}

/**
 * Takes `stepCount` steps of a fixed Markov chain. Each costs one evaluation of `logDensity`.
 * @param outer If given, the steps and the draws are its own, and `logDensity` is its surrogate.
 */
export function advanceMixtureChain(
  logDensity: Objective,
  { proposal, firstStep, thinning }: MixtureSetup,
  state: MixtureChainState,
  stepCount: number,
  random: Random,
  outer?: OuterChain,
): MixtureSegment {
  const dimension = proposal.components[0].map.order.length;
  const kernel = new MixtureKernel(logDensity, proposal, state.point.subarray(0, dimension));
  const getPoint = (): Float64Array => outer?.getPoint() ?? kernel.current.point;
  const steps = state.steps + stepCount;
  const rowCount = Math.floor((steps - firstStep) / thinning) - Math.floor((state.steps - firstStep) / thinning);
  const draws = zeros(rowCount, state.point.length);
  const [logDensities, logRatios] = [new Float64Array(rowCount), new Float64Array(rowCount)];
  const labels = new Int32Array(rowCount);
  const [independent, local] = [0, 1].map(() => ({ proposed: 0, accepted: 0 }));
  const labelStream = random.split('labels');
  const takeStep = (): number => {
    const counts = random.uniform() < kernel.current.independenceShare ? independent : local;
    const moveCount = Number(kernel.step(counts === independent, random));
    counts.proposed++;
    counts.accepted += moveCount;
    return moveCount;
  };
  const takeOuterStep = (chain: OuterChain): number => {
    const share = chain.sweep((current) => {
      kernel.moveTo(current);
      const firstValue = kernel.current.logTarget;
      let moveCount = 0;
      for (let i = 0; i < chain.subchainLength; i++) moveCount += takeStep();
      const { point, logTarget } = kernel.current;
      return { point, logCorrection: firstValue - logTarget, acceptedShare: moveCount / chain.subchainLength };
    });
    kernel.moveTo(chain.getPoint().subarray(0, dimension));
    return share;
  };
  let { accepted } = state;
  for (let step = state.steps + 1, stored = 0; step <= steps; step++) {
    accepted += outer ? takeOuterStep(outer) : takeStep();
    if ((step - firstStep) % thinning !== 0) continue;
    draws.data.set(getPoint(), stored * draws.columns);
    labels[stored] = drawIndex(kernel.current.logTerms, labelStream);
    logRatios[stored] = kernel.current.logRatio;
    logDensities[stored++] = kernel.current.logTarget;
  }
  return {
    state: { point: getPoint(), steps, accepted },
    draws,
    logDensities,
    logRatios,
    labels,
    independent,
    local,
  };
}
