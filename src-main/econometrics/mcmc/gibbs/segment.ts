/** Metropolis-within-Gibbs chains, in segments whose state is plain data, so that they can be stored and resumed. */
import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { getLinearFactor, type TransportMap } from '../adaptive/transport-map.ts';
import type { ChainState } from '../metropolis.ts';
import { createEmptyScatter, type Scatter } from '../scatter.ts';
import { HamiltonianProposer } from './hamiltonian.ts';
import { MapProposer, type BlockMove, type BlockProposer } from './proposer.ts';

/** One chain of a model. Its point is the Metropolis block in free coordinates, then the other parameters. */
export interface GibbsChain {
  /** Updates every parameter, and returns the share of the proposals that were accepted. */
  sweep(proposer: BlockProposer, random: Random): number;
  getPoint(): Float64Array;
}

export type ChainFactory = (point: Float64Array) => GibbsChain;

/** What is fixed while a chain advances. A step is one sweep. */
export interface GibbsSetup {
  /** Of the Metropolis block. */
  readonly map: TransportMap;
  readonly move: BlockMove;
  /** Whether the proposal's scale adapts, as it may in the burn-in only. */
  readonly isTuning: boolean;
  /** The point after step `firstStep + k · thinning` is stored, for k = 1, 2, … */
  readonly firstStep: number;
  readonly thinning: number;
}

export interface GibbsSegment {
  readonly state: ChainState;
  /** A row for each stored point. */
  readonly draws: Matrix;
  /** Of the Metropolis block's log density. Empty unless the move is `hamiltonian`. */
  readonly gradients: Scatter;
}

/** At this scale nine in ten Crank–Nicolson proposals are independent draws. */
const maxScale = 3;

export function advanceGibbsChain(
  createChain: ChainFactory,
  { map, move, isTuning, firstStep, thinning }: GibbsSetup,
  state: ChainState,
  stepCount: number,
  random: Random,
): GibbsSegment {
  const chain = createChain(state.point);
  const proposer =
    move === 'hamiltonian'
      ? new HamiltonianProposer(getLinearFactor(map), state.scale)
      : new MapProposer(map, move, state.scale);
  const steps = state.steps + stepCount;
  const rowCount = Math.floor((steps - firstStep) / thinning) - Math.floor((state.steps - firstStep) / thinning);
  const draws = zeros(rowCount, state.point.length);
  let { accepted } = state;
  for (let step = state.steps + 1, storedCount = 0; step <= steps; step++) {
    const share = chain.sweep(proposer, random);
    accepted += share;
    if (isTuning) {
      const gain = (step - firstStep + 10) ** -0.7;
      proposer.scale = Math.min(maxScale, proposer.scale * Math.exp(gain * (share - proposer.targetRate)));
    }
    if ((step - firstStep) % thinning === 0) draws.data.set(chain.getPoint(), storedCount++ * draws.columns);
  }
  const gradients = proposer instanceof HamiltonianProposer ? proposer.gradients : createEmptyScatter(0);
  return { state: { point: chain.getPoint(), scale: proposer.scale, steps, accepted }, draws, gradients };
}
