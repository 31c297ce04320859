import type { Mixture } from '../../econometrics/dsge/estimation/draws.ts';
import type { ReleasePosterior } from '../../econometrics/revisions/release/posterior.ts';
import {
  convertPointToValues,
  createReleaseChainFactory,
  findReleaseStart,
  type SamplerSettings,
} from '../../econometrics/revisions/release/sampler.ts';
import { sampleGibbsWindow } from '../dsge/gibbs-window.ts';
import type { Random } from '../../numerics/random/random.ts';
import type { ChainAssessment } from '../dsge/chain-assessment.ts';

/** The default cap on the sweeps of each chain at one origin. */
export const maxWindowDraws = 20_000;

interface ReleaseWindowFit extends ChainAssessment {
  /** Each holds θ and then β. */
  readonly draws: readonly Float64Array[];
  readonly forecasts: readonly (readonly Mixture[])[];
}

/**
 * A whole estimation at one origin. It starts from the prior means, as a file's values are usually estimated on later data.
 * @param predict The distributions whose Monte Carlo error ends the sampling, with one component for each draw.
 */
export function fitReleaseWindow(
  posterior: ReleasePosterior,
  settings: SamplerSettings,
  predict: (draws: readonly Float64Array[]) => Mixture[][],
  random: Random,
): ReleaseWindowFit {
  const start = findReleaseStart(posterior, posterior.space.getPriorMeans(), settings, 1, random.split('start'));
  return sampleGibbsWindow(
    {
      createChain: createReleaseChainFactory(posterior, start, settings),
      start,
      diagnosedCount: start.points[0].length,
      predict(points) {
        const draws = points.map((point) => convertPointToValues(posterior, start, point));
        return { draws, forecasts: predict(draws) };
      },
    },
    settings.lengths,
    random.split('chains'),
  );
}
