/** Finds the posterior mode (Dynare's `mode_compute`), or the maximum likelihood estimate if there are no priors. */
import { maximise, type Maximum } from '../../../numerics/optimization/maximise.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { Posterior } from './posterior.ts';

export interface PosteriorMode {
  readonly values: Float64Array;
  readonly logKernel: number;
  readonly converged: boolean;
  /** See `findCentre`. */
  readonly centre: Float64Array;
}

/**
 * `values` in free coordinates; or, if the posterior is zero there, the best of some draws from the prior.
 * @throws {AnalysisError} With the reason that the likelihood is undefined at `values`, if no draw is feasible.
 */
export function findFeasibleStart(posterior: Posterior, values: Float64Array, random: Random): Float64Array {
  const { space } = posterior;
  const requested = space.toFree(values);
  if (posterior.logDensityOfFree(requested) > -Infinity) return requested;
  const drawn = drawRandomStart(posterior, 300, random);
  if (!drawn) posterior.likelihood.evaluate(posterior.getCalibration(space.convertToValues(requested)));
  return drawn ?? requested;
}

/**
 * The maximum of the density of the free coordinates. Their Jacobian vanishes at the bounds, so this lies inside them
 * even when the mode does not: it is a safe intermediate point in the search for the mode, and a sampler's centre.
 */
export function findCentre(posterior: Posterior, start: Float64Array): Maximum {
  return maximise(posterior.logDensityOfFree, start, { tolerance: 1e-3 });
}

/**
 * The local maximum of the posterior that is reached from `start`, in free coordinates.
 * @param centre The result of `findCentre` from the same start. Without priors that density may have no maximum.
 */
export function findPosteriorMode(
  posterior: Posterior,
  start: Float64Array,
  centre = posterior.space.hasPriors ? findCentre(posterior, start).point : start,
): PosteriorMode {
  const maximiseKernel = (from: Float64Array): Maximum => maximise(posterior.logKernelAtFree, from);
  const viaCentre = maximiseKernel(centre);
  const { point, value, converged } =
    viaCentre.value >= posterior.logKernelAtFree(start) ? viaCentre : maximiseKernel(start);
  return { values: posterior.space.convertToValues(point), logKernel: value, converged, centre };
}

/** A restart begins at the best of this many prior draws: enough to avoid implausible starts, too few to favour one mode. */
export const restartDrawCount = 20;

/** The best of `attempts` draws from the prior, in free coordinates; undefined if the posterior is zero at all of them. */
export function drawRandomStart(posterior: Posterior, attempts: number, random: Random): Float64Array | undefined {
  let best: { free?: Float64Array; value: number } = { value: -Infinity };
  for (let attempt = 0; attempt < attempts; attempt++) {
    const free = posterior.space.toFree(posterior.space.draw(random));
    const value = posterior.logDensityOfFree(free);
    if (value > best.value) best = { free, value };
  }
  return best.free;
}
