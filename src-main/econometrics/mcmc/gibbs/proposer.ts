/** Proposals for the Metropolis block of a Gibbs sampler. */
import type { Random } from '../../../numerics/random/random.ts';
import { Transport, type TransportMap } from '../adaptive/transport-map.ts';
import { proposeCrankNicolson, type Move } from '../kernel.ts';

export interface Candidate {
  readonly point: Float64Array;
  /** The log of the Hastings ratio, which is added to the gain in log density. */
  readonly logCorrection: number;
}

/** `hamiltonian` requires the block's gradient, and a linear map. */
export type BlockMove = Move | 'hamiltonian';

/** Of the block's log density. Undefined where the density is zero. */
export type Gradient = (point: Float64Array) => Float64Array | undefined;

export interface BlockProposer {
  /** The step size, which the burn-in tunes towards `targetRate`. */
  scale: number;
  readonly targetRate: number;
  propose(current: Float64Array, random: Random, computeGradient?: Gradient): Candidate;
  /** Decides on the last candidate, given its gain in log density plus its `logCorrection`. */
  accept(logRatio: number, random: Random): boolean;
}

/** Steps in the latent coordinates of a transport map that approximates the block's marginal posterior. */
export class MapProposer implements BlockProposer {
  readonly targetRate = 0.25;
  scale: number;
  readonly #move: Move;
  readonly #transport: Transport;
  readonly #from: Float64Array;
  readonly #to: Float64Array;

  constructor(map: TransportMap, move: Move, scale: number) {
    this.scale = scale;
    this.#move = move;
    this.#transport = new Transport(map);
    this.#from = new Float64Array(map.order.length);
    this.#to = new Float64Array(map.order.length);
  }

  propose(current: Float64Array, random: Random): Candidate {
    const [from, to, point] = [this.#from, this.#to, new Float64Array(current.length)];
    let logCorrection = -this.#transport.apply(from, current, false);
    if (this.#move === 'random-walk') {
      for (let i = 0; i < to.length; i++) to[i] = from[i] + this.scale * random.normal();
    } else {
      // A random step size keeps the chain moving where the map fits badly. A size of 1 is an independent draw.
      const stepSize = Math.min(1, this.scale * Math.sqrt(random.uniform()));
      logCorrection += proposeCrankNicolson(from, to, stepSize, 4 + to.length, random);
    }
    logCorrection += this.#transport.apply(to, point, true);
    return { point, logCorrection };
  }

  accept(logRatio: number, random: Random): boolean {
    return Math.log(random.uniform()) < logRatio;
  }
}
