/** The search for the posterior's peaks and its mode, as tasks. */
import { computeModeCurvature, type ModeCurvature } from '../../../econometrics/dsge/estimation/curvature.ts';
import {
  findFeasibleStart,
  findCentre,
  findPosteriorMode,
  drawRandomStart,
  restartDrawCount,
  type PosteriorMode,
} from '../../../econometrics/dsge/estimation/posterior-mode.ts';
import type { Posterior } from '../../../econometrics/dsge/estimation/posterior.ts';
import { isSamePeak, selectDistinctMaxima, type LocalMaximum } from '../../../econometrics/mcmc/peaks.ts';
import { range } from '../../../numerics/statistics.ts';
import type { Runner, Task } from '../../definition.ts';
import { getHessianCost, type BestMode, type DsgeEstimation } from './estimation.ts';

/** The result of a search's first optimisation stage, in free coordinates. */
interface LocalSearch extends LocalMaximum {
  readonly start: Float64Array;
}

/** Costs are in evaluations of the posterior. */
const getLocalSearchCost = ({ initial }: DsgeEstimation): number => 120 * initial.length;

export function getSearchCost(estimation: DsgeEstimation): number {
  const searchCount = estimation.findMode ? 3 + estimation.restarts : 1;
  return searchCount * getLocalSearchCost(estimation) + (estimation.findMode ? getHessianCost(estimation) : 0);
}

const stage = 'Finding the mode';

/** Without priors the density of the free coordinates may have no maximum, so `start` is returned unchanged. */
function searchForCentre(posterior: Posterior, start: Float64Array): LocalSearch {
  const { point, value } = posterior.space.hasPriors ? findCentre(posterior, start) : { point: start, value: NaN };
  return { start, point, value };
}

const searchTask: Task<DsgeEstimation, Float64Array, LocalSearch> = {
  name: 'search',
  execute: ({ posterior }, values, random) => searchForCentre(posterior, findFeasibleStart(posterior, values, random)),
};

const restartTask: Task<DsgeEstimation, null, LocalSearch | null> = {
  name: 'restart',
  execute({ posterior }, _, random) {
    const start = drawRandomStart(posterior, restartDrawCount, random);
    return start ? searchForCentre(posterior, start) : null;
  },
};

const modeTask: Task<DsgeEstimation, LocalSearch, PosteriorMode> = {
  name: 'mode',
  execute: ({ posterior }, { start, point }) => findPosteriorMode(posterior, start, point),
};

const curvatureTask: Task<DsgeEstimation, Float64Array, ModeCurvature> = {
  name: 'curvature',
  execute: ({ posterior }, mode) => computeModeCurvature(posterior, mode),
};

export const searchTasks = [searchTask, restartTask, modeTask, curvatureTask];

export function searchFromFileValues(estimation: DsgeEstimation, runner: Runner<DsgeEstimation>): Promise<LocalSearch> {
  const cost = getLocalSearchCost(estimation);
  return runner.perform(searchTask, { key: 'mode/file', input: estimation.initial, cost, stage });
}

async function searchFromEachStart(
  estimation: DsgeEstimation,
  runner: Runner<DsgeEstimation>,
): Promise<(LocalSearch & { readonly label: string })[]> {
  const { space } = estimation.posterior;
  const taskOptions = { cost: getLocalSearchCost(estimation), stage };
  const pending = new Map<string, Promise<LocalSearch | null>>([
    ["The file's values", searchFromFileValues(estimation, runner)],
  ]);
  if (space.hasPriors)
    pending.set(
      'The prior means',
      runner.perform(searchTask, { key: 'mode/prior', input: space.getPriorMeans(), ...taskOptions }),
    );
  for (const restart of range(1, estimation.restarts))
    pending.set(
      `Random start ${restart}`,
      runner.perform(restartTask, { key: `mode/random/${restart}`, input: null, ...taskOptions }),
    );
  const localSearches = await Promise.all(pending.values());
  return [...pending.keys()].flatMap((label, i) => (localSearches[i] ? [{ ...localSearches[i], label }] : []));
}

/**
 * Maximises from the file's values, the prior means and random starts. Only the distinct local maxima that
 * are not negligible are then refined to a mode. `centres` are those maxima, in free coordinates.
 */
export async function searchForMode(
  estimation: DsgeEstimation,
  runner: Runner<DsgeEstimation>,
): Promise<{ mode: BestMode; centres: Float64Array[] }> {
  const { space, logDensityOfFree, logKernelAtFree } = estimation.posterior;
  const localSearches = await searchFromEachStart(estimation, runner);
  const distinct = space.hasPriors ? selectDistinctMaxima(logDensityOfFree, localSearches) : localSearches;
  const modes = await Promise.all(
    distinct.map((input, i) =>
      runner.perform(modeTask, { key: `mode/refine/${i + 1}`, input, cost: getLocalSearchCost(estimation), stage }),
    ),
  );
  const searches = localSearches.map((localSearch) => {
    const index = distinct.findIndex(
      (peak) => peak === localSearch || (space.hasPriors && isSamePeak(logDensityOfFree, localSearch, peak)),
    );
    return {
      start: localSearch.label,
      logKernel: index < 0 ? logKernelAtFree(localSearch.point) : modes[index].logKernel,
    };
  });
  const best = modes.reduce((a, b) => (b.logKernel > a.logKernel ? b : a));
  const taskOptions = { key: 'curvature', input: best.values, cost: getHessianCost(estimation), stage };
  const curvature = await runner.perform(curvatureTask, taskOptions);
  return { mode: { ...best, ...curvature, searches }, centres: distinct.map(({ point }) => point) };
}
