/**
 * Surrogate transitions (Liu 2001, section 9.4.3). The conventional posterior costs a fraction of the likelihood of all
 * the releases, and is close to θ's marginal posterior. So a proposal for θ is the end of a subchain that is reversible
 * for it, and is accepted by the ratio of the two densities. The surrogate affects the mixing, and not the target.
 */
import { column } from '../../../numerics/linear-algebra/matrix.ts';
import type { Objective } from '../../../numerics/optimization/maximise.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { SubchainProposal } from '../../mcmc/adaptive/mixture-kernel.ts';
import { saturate } from '../../mcmc/adaptive/transport-map.ts';
import type { BlockProposer } from '../../mcmc/gibbs/proposer.ts';
import { standardisePoint, type Shape } from '../../mcmc/kernel.ts';

export interface Surrogate {
  /** Of θ in free coordinates. */
  readonly logDensity: Objective;
  readonly subchainLength: number;
}

/** A chain needs more steps to cross a posterior of more parameters. */
export function getSubchainLength(dimension: number): number {
  return Math.max(1, Math.ceil(dimension / 3));
}

/** The slopes of `logRatio`, the exact less the conventional log density, along each column of the shape's factor. */
export function fitSurrogateSlopes(logRatio: Objective, { centre, factor }: Shape): Float64Array {
  return centre.map((_, j) => {
    const axis = column(factor, j);
    const [upper, lower] = [1, -1].map((sign) => logRatio(centre.map((value, i) => value + sign * axis[i])));
    return Number.isFinite(upper - lower) ? (upper - lower) / 2 : 0;
  });
}

/** The conventional log density plus the fitted slopes. That term is bounded, so the surrogate stays proper. */
export function createSurrogate(conventional: Objective, shape: Shape, slopes: Float64Array): Surrogate {
  return {
    logDensity: (point) =>
      standardisePoint(shape, point).reduce(
        (total, score, j) => total + slopes[j] * saturate(score),
        conventional(point),
      ),
    subchainLength: getSubchainLength(slopes.length),
  };
}

/** Takes Metropolis–Hastings steps on the surrogate from `first`. */
export function runSubchain(
  { logDensity, subchainLength }: Surrogate,
  proposer: BlockProposer,
  first: Float64Array,
  random: Random,
): SubchainProposal {
  const firstValue = logDensity(first);
  let [point, value, acceptedCount] = [first, firstValue, 0];
  for (let i = 0; i < subchainLength; i++) {
    const candidate = proposer.propose(point, random);
    const proposed = logDensity(candidate.point);
    if (!proposer.accept(proposed - value + candidate.logCorrection, random)) continue;
    [point, value] = [candidate.point, proposed];
    acceptedCount++;
  }
  return { point, logCorrection: firstValue - value, acceptedShare: acceptedCount / subchainLength };
}
