import { z } from 'zod';
import type { Warning } from '../../contract/result.ts';
import { computePosteriorPredictive } from '../../econometrics/dsge/estimation/draws.ts';
import { countChainSteps, defaultLengths, planLengths } from '../../econometrics/mcmc/adaptive/settings.ts';
import { findFeasibleStart, findPosteriorMode } from '../../econometrics/dsge/estimation/posterior-mode.ts';
import { buildCalibration, getFileValues, ParameterSpace } from '../../econometrics/dsge/estimation/parameter-space.ts';
import { Posterior } from '../../econometrics/dsge/estimation/posterior.ts';
import { readModel } from '../../econometrics/dsge/model/read-model.ts';
import { requireValues } from '../../econometrics/dsge/solution/solution-errors.ts';
import type { Random } from '../../numerics/random/random.ts';
import { formatCount } from '../../presentation/text.ts';
import { defineModel, createModelOptions, type FittedModel, type SamplingWorkload } from '../definition.ts';
import { advanced, choice, modelReference, option } from '../../contract/options.ts';
import { listDsgeInputWarnings } from './input-warnings.ts';
import { findObservedDataRows, observablesOption, resolveObservedColumns, createDsgeSample } from './sample.ts';
import { describeForecastStoppingRule, estimateLikelihoodCost } from './chain-assessment.ts';
import { forecastDrawCount, sampleWindow, type WindowFit, type WindowProblem } from './sample-window.ts';
import {
  createTargetConverter,
  formatTargetFormulas,
  mapForecast,
  mapTargets,
  targetsOption,
} from './target-mapping.ts';
import { estimateShockScales } from './shock-scales.ts';
import { findColumn, findRowAtOrAfter } from '../../series/frame.ts';
import { getWindow, type InformationSet } from '../information-set.ts';
import { nonRegressionStructure } from '../structure.ts';
import { smetsWoutersReference } from './references.ts';
import { requirePathsAvoidKinks } from '../../econometrics/dsge/policy/kinks.ts';
import { selectSpacedDraws } from '../../econometrics/mcmc/draws.ts';
import { add, fromColumns, fromRows } from '../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../numerics/statistics.ts';
import { createConstrainedSystem, forecastUnderConstraints, maxConstrainedDraws } from './constrained-fit.ts';

type Fitter = (problem: WindowProblem, random: Random) => WindowFit;

const fitAsCalibrated: Fitter = ({ start, predict }) => ({ draws: [start], forecasts: predict([start]) });

const fitAtMode: Fitter = ({ posterior, start, predict }) => {
  const { values, logKernel, converged } = findPosteriorMode(posterior, start);
  const convergenceWarning = {
    code: 'mode-not-found',
    message: 'The optimiser stopped before the search for the mode had converged.',
  };
  return {
    draws: [values],
    forecasts: predict([values]),
    choices: { [posterior.space.hasPriors ? 'Log posterior kernel at the mode' : 'Log likelihood']: logKernel },
    warnings: converged ? [] : [convergenceWarning],
  };
};

/** The effect of revisions is averaged over at most this many parameter draws. */
const maxRevisionDraws = 100;

const lookAheadWarning: Warning = {
  code: 'start-may-see-future',
  message:
    "The file's parameter values are used. If they were estimated on later data, the forecasts have seen the future.",
};

const constraintNote = ` Estimation is at first order, without the occasionally binding constraints. The state at the origin and the simulated forecasts respect them, at up to ${maxConstrainedDraws} parameter draws.`;

const options = createModelOptions(
  {
    type: 'dsge',
    title: 'DSGE model',
    description:
      'A Dynare model, estimated afresh in each window. The forecast is the mean of its posterior predictive distribution. ' +
      'The chains run until the forecasts have converged, which takes fewer draws than inference on the parameters.',
  },
  {
    model: option(modelReference.optional(), 'Model file', "Default: the run's own model."),
    draws: option(
      z
        .int()
        .min(0)
        .max(10_000_000)
        .refine((draws) => draws === 0 || draws >= 10, 'The number of draws must be 0 or at least 10')
        .optional(),
      'Draws',
      'The number of draws in each chain, after the burn-in. With 0 the forecast is made at the posterior mode alone. Default: as many as the forecasts need.',
    ),
    maxDraws: option(
      z.int().min(10).max(2_000_000).default(defaultLengths.forecasts.maxDraws),
      'Most draws',
      'Unless the number of draws is set, each chain stops after this many, even if the forecasts have not converged.',
      advanced,
    ),
    restarts: option(
      z.int().min(0).max(100).default(0),
      'Restarts',
      'Searches for further peaks from random starts, in each window. The chains sample every peak that is found.',
      advanced,
    ),
    chains: option(z.int().min(1).max(32).default(2), 'Chains', 'Convergence is judged by comparing the chains.'),
    burnIn: option(
      z.int().min(0).max(10_000_000).optional(),
      'Burn-in',
      'Steps that tune the proposal and are discarded. Default: a quarter of the draws if their number is set; otherwise the sampler chooses.',
      advanced,
    ),
    start: option(
      choice({ 'prior-mean': 'The prior means', file: "The file's values" }).default('prior-mean'),
      'Start the search at',
      "A file's values are usually a mode for the whole sample, which would give a window information about later data.",
      advanced,
    ),
    observables: observablesOption,
    targets: targetsOption,
  },
);

/** How the parameters are found in each window, and roughly how many evaluations that takes. */
function selectEstimationMethod(
  settings: z.infer<typeof options>,
  { parameters: { length: count }, hasPriors }: ParameterSpace,
): { fit: Fitter; description: string; evaluations: number; sampling?: SamplingWorkload } {
  if (count === 0) return { fit: fitAsCalibrated, description: 'as calibrated.', evaluations: 1 };
  if (!hasPriors) {
    const description = `with ${formatCount(count, 'parameter')} estimated in each window by maximum likelihood, starting from the file's values.`;
    return { fit: fitAtMode, description, evaluations: 150 * count };
  }
  const from = settings.start === 'file' ? "the file's values" : 'the prior means';
  const opening = `with ${formatCount(count, 'parameter')} estimated in each window, starting from ${from}`;
  if (settings.draws === 0)
    return {
      fit: fitAtMode,
      description: `${opening}; the forecast is made at the posterior mode.`,
      evaluations: 150 * count,
    };
  const lengths = planLengths('forecasts', count, settings);
  const { chainCount, burnIn, draws } = lengths;
  return {
    fit: (problem, random) => sampleWindow(problem, lengths, settings.restarts, random),
    description:
      `${opening}, by the adaptive mixture sampler with ${formatCount(chainCount, 'chain')} of ${formatCount(draws, 'draw')} after a burn-in of ${burnIn.toLocaleString('en')}; ` +
      `the forecast is the posterior predictive mean over up to about ${forecastDrawCount} of them. ${describeForecastStoppingRule(lengths, 'draw')}`,
    evaluations: 150 * count * (1 + settings.restarts) + countChainSteps(lengths),
    sampling: { stepCount: countChainSteps(lengths) },
  };
}

export const dsgeModel = defineModel({
  options,
  references: [smetsWoutersReference],
  getStructure: () => nonRegressionStructure,
  label: () => 'DSGE',
  listReferences: ({ model }) => ({ models: model === undefined ? [] : [model] }),
  setUp(settings, request) {
    const model = readModel(request.resources.model(settings.model));
    const columns = resolveObservedColumns(model, settings.observables, request.seriesNames);
    const mappings = mapTargets(model, columns, settings.targets, request);
    const space = new ParameterSpace(model, 'optional');
    const initial = settings.start === 'file' ? getFileValues(model.estimation) : space.getPriorMeans();
    requireValues(model, buildCalibration(model.estimation, initial));
    const { fit, description, evaluations, sampling } = selectEstimationMethod(settings, space);
    const isSampled = settings.draws !== 0 && initial.length > 0 && space.hasPriors;
    // Only heteroskedastic_shocks and trends refer to row numbers, which otherwise stay out of the cache key.
    const getFirstObservation = ({ frames }: InformationSet): number =>
      model.estimation.heteroskedasticShocks.length > 0 || model.estimation.trends
        ? findRowAtOrAfter(request.resources.data(), frames[0].periods[0]) -
          findObservedDataRows(model, request.resources.data(), columns).start +
          1
        : 1;
    return {
      getExternalInputs: (informationSet) => ({ firstObservation: getFirstObservation(informationSet) }),
      series: [...new Set([...columns, ...mappings.flatMap(({ plus }) => plus ?? [])])],
      description: `The model in ${model.file}, ${description}${formatTargetFormulas(mappings)}${model.compiled.regimes ? constraintNote : ''}`,
      uncertainty: isSampled
        ? 'future shocks, the unobserved state and the parameters'
        : 'future shocks and the unobserved state',
      cost: evaluations * estimateLikelihoodCost(model) + (model.compiled.regimes ? 1000 : 0),
      sampling,
      fit(informationSet, random) {
        const window = getWindow(informationSet);
        const sample = createDsgeSample(model, window, columns, getFirstObservation(informationSet));
        const scales = estimateShockScales(model, sample, request.volatility);
        const posterior = new Posterior(model, sample.data, space, scales);
        const start = findFeasibleStart(posterior, initial, random.split('start'));
        const maxHorizon = Math.max(...request.horizons);
        const predict: WindowProblem['predict'] = (draws) => {
          const predictive = computePosteriorPredictive(posterior, draws, maxHorizon);
          return mappings.map(({ index }) => request.horizons.map((horizon) => predictive[index][horizon - 1]));
        };
        const { draws, forecasts, choices, warnings = [] } = fit({ posterior, start, predict }, random);
        requirePathsAvoidKinks({ model, sample, scales, draws }, maxHorizon, [], 'unconstrained');
        const expected = posterior.computeObservedMeans(space.convertToValues(start));
        const convertToTargets = createTargetConverter(mappings, window, maxHorizon);
        const problem = {
          model,
          mappings,
          convertToTargets,
          data: sample.data,
          volatility: scales,
          horizons: request.horizons,
        };
        const linear: FittedModel = {
          predictions: mappings.map((mapping, i) =>
            request.horizons.map((horizon, h) => mapForecast(mapping, forecasts[i][h], window, horizon)),
          ),
          drawCount: draws.length,
          computeRevisionEffects(revisions) {
            const changes = fromColumns(
              columns.map((name) => findColumn(revisions, name).values.subarray(0, sample.data.rows)),
            );
            const selected = selectSpacedDraws(fromRows(draws), maxRevisionDraws);
            const [before, after] = [posterior, new Posterior(model, add(sample.data, changes), space, scales)].map(
              (each) => computePosteriorPredictive(each, selected, maxHorizon),
            );
            return mappings.map(({ index, scale }) =>
              Float64Array.from(after[index], ({ means }, h) => scale * (mean(means) - mean(before[index][h].means))),
            );
          },
          toAnnouncedStateSpace: (draw, cells) =>
            createConstrainedSystem(problem, buildCalibration(model.estimation, draws[draw]), cells),
          toStateSpace(draw) {
            const system = posterior.likelihood.toStateSpace(posterior.getCalibration(draws[draw]));
            return { ...system, model: convertToTargets(system.model) };
          },
        };
        const fitted = model.compiled.regimes
          ? forecastUnderConstraints(
              {
                ...problem,
                calibrations: selectSpacedDraws(fromRows(draws), maxConstrainedDraws).map((values) =>
                  buildCalibration(model.estimation, values),
                ),
              },
              random.split('constraints'),
            )
          : linear;
        return {
          ...fitted,
          shockNames: model.shocks.map(({ name }) => name),
          extremePeriods: scales.extremePeriods,
          choices: { ...choices, ...fitted.choices },
          warnings: [
            ...warnings,
            ...(fitted.warnings ?? []),
            ...listDsgeInputWarnings(model, sample, expected, posterior.computeObservedMeans(draws[0])),
            ...(settings.start === 'file' || initial.length === 0 || !space.hasPriors ? [lookAheadWarning] : []),
          ],
        };
      },
    };
  },
});
