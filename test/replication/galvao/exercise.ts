/** The paper's estimations: on the full sample, and at each of its 38 origins. */
import { z } from 'zod';
import { createReleaseSetup } from '../../../src-main/models/release/setup.ts';
import { revisionOptions, samplerOptions } from '../../../src-main/models/release/options.ts';
import { buildReleaseInputsAtOrigin } from '../../../src-main/analyses/revisions/release-dsge/inputs.ts';
import { fitReleaseWindow } from '../../../src-main/models/release/window-fit.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import { convertDrawsToValues } from '../../../src-main/econometrics/dsge/estimation/draws.ts';
import { selectSpacedDraws } from '../../../src-main/econometrics/mcmc/draws.ts';
import { advanceChain, planChain, startChain } from '../../../src-main/econometrics/mcmc/metropolis.ts';
import { findFeasibleStart, findCentre } from '../../../src-main/econometrics/dsge/estimation/posterior-mode.ts';
import type { Posterior } from '../../../src-main/econometrics/dsge/estimation/posterior.ts';
import { buildHessianProposal } from '../../../src-main/econometrics/mcmc/proposal.ts';
import { getObservedNames } from '../../../src-main/econometrics/dsge/model/model.ts';
import { readModel } from '../../../src-main/econometrics/dsge/model/read-model.ts';
import { predictTruths, simulateTruths } from '../../../src-main/econometrics/revisions/release/predict.ts';
import { volatilityOptions } from '../../../src-main/models/volatility.ts';
import { at } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { smetsWouters } from '../../reference/dsge/cases.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { parseQuarterIndex } from './data.ts';

const model = readModel({ name: 'smets-wouters.mod', text: smetsWouters });
export const columns = getObservedNames(model);
export const revised = ['dy', 'pinfobs', 'dc', 'dinve'];

/** The last periods of the vintages 1999Q1 to 2008Q2. */
export const origins = range(parseQuarterIndex('1998Q4'), parseQuarterIndex('2008Q1'));
/** The four quarters of the presample come before the paper's 1984Q1. */
const from = '1983Q1';

export const draws = { metropolis: 40_000, gibbs: 4000, origin: 400, conventional: 8000 };
const forecastDrawCount = 100;
const gibbs = { revised, backcastFrom: 'all-releases' };

export async function estimateFullSample(data: Frame) {
  const specifications = [
    {
      finalRelease: 2,
      revised: revised.slice(0, 2),
      persistence: true,
      sampler: 'metropolis',
      draws: draws.metropolis,
    },
    { ...gibbs, finalRelease: 2, draws: draws.gibbs },
    { ...gibbs, finalRelease: 8, draws: draws.gibbs },
    { ...gibbs, finalRelease: 8, draws: draws.gibbs, step: 'paper', proposals: 3 },
  ];
  const results = [];
  for (const specification of specifications) {
    const options = { from, to: '2008Q3', volatility: 'constant', ...specification };
    results.push((await runAnalysis('release-dsge', { data, model: 'example:smets-wouters', options })).values);
  }
  return results;
}

function prepareOrigin(data: Frame, given: object, origin: number) {
  const options = {
    ...z
      .object({ ...revisionOptions, ...samplerOptions, ...volatilityOptions })
      .parse({ ...given, volatility: 'constant' }),
    draws: draws.origin,
    maxDraws: draws.origin,
    chains: 1,
  };
  const design = createReleaseSetup(model, { data, columns }, options, 'forecasts');
  return { settings: design.settings, ...buildReleaseInputsAtOrigin({ design, data, preparation: { from } }, origin) };
}

function drawConventionalForecasts(posterior: Posterior, random: Random) {
  const { space, logDensityOfFree: density } = posterior;
  const proposal = buildHessianProposal(
    density,
    findCentre(posterior, findFeasibleStart(posterior, space.getPriorMeans(), random)).point,
  );
  const plan = planChain(draws.conventional, draws.conventional / 4, forecastDrawCount);
  const chain = { state: startChain(density, proposal, 1, random), factor: proposal.factor, plan };
  return selectSpacedDraws(
    convertDrawsToValues(space, advanceChain(density, chain, Infinity, random).draws),
    forecastDrawCount,
  );
}

/** By origin: the predictive distributions of the series and of the gap, from horizon 0 to 4. Without a final release, the conventional approach's. */
export function runRealTimeExercise(data: Frame, finalRelease?: number) {
  const given = finalRelease ? { ...gibbs, finalRelease } : { revised: [] };
  const names = model.variables.map(({ name }) => name);
  const gap = ['y', 'y_f'].map((name, i) => ({ variable: names.indexOf(name), weight: 1 - 2 * i }));
  return origins.map((origin) => {
    const random = new Random(1, `${finalRelease}/${origin}`);
    const { posterior, settings } = prepareOrigin(data, given, origin);
    const predict = (fitted: readonly Float64Array[]) =>
      predictTruths(posterior, fitted, { horizons: 4, tracked: [gap] });
    const fitted = finalRelease
      ? fitReleaseWindow(posterior, settings, predict, random).draws
      : drawConventionalForecasts(posterior.conventional, random);
    // The same draws serve both kinds of backcast, since periods without a final release barely affect the parameters.
    const backcasts = (finalRelease === 8 ? ['all-releases', 'newest-release'] : []).map((backcastFrom) => {
      const backcastPosterior = prepareOrigin(data, { ...given, backcastFrom }, origin).posterior;
      const paths = simulateTruths(backcastPosterior, fitted, { horizons: 0, pairs: 2 }, random);
      return columns.map((_, j) => range(1, 6).map((age) => paths.map((path) => at(path, path.rows - 1 - age, j))));
    });
    return { predictive: predict(fitted), backcasts };
  });
}
