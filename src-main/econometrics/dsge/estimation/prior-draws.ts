/** Draws from the prior, rejecting those at which the log likelihood is not finite. */
import { AnalysisError } from '../../../contract/errors.ts';
import { row, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { Posterior } from './posterior.ts';
import type { Particles } from '../../mcmc/smc.ts';

/** The limit on the average number of attempts for each accepted draw. */
const maxAttemptsPerDraw = 500;

/**
 * `count` draws in free coordinates, and how many were tried to get them.
 * @throws {AnalysisError} If the attempts exceed `maxAttemptsPerDraw` on average.
 */
export function drawParticles(posterior: Posterior, count: number, random: Random): Particles & { tried: number } {
  const { space } = posterior;
  const [points, logLikelihoods] = [zeros(count, space.parameters.length), new Float64Array(count)];
  let tried = 0;
  for (let acceptedCount = 0; acceptedCount < count;) {
    if (++tried > maxAttemptsPerDraw * (acceptedCount + 4)) {
      throw new AnalysisError({
        code: 'prior-rarely-solvable',
        message: `The log likelihood is finite at only ${acceptedCount} of ${tried - 1} draws from the prior, too few to initialise ${count} SMC particles.`,
        remedy: 'Move the priors to where the model has a unique stable solution, or use the Metropolis sampler.',
        place: { option: 'sampler' },
      });
    }
    const free = space.toFree(space.draw(random));
    logLikelihoods[acceptedCount] = posterior.logLikelihoodAtFree(free);
    if (logLikelihoods[acceptedCount] > -Infinity) row(points, acceptedCount++).set(free);
  }
  return { points, logLikelihoods, tried };
}
