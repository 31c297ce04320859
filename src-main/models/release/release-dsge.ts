import { countChainSteps } from '../../econometrics/mcmc/adaptive/settings.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { modelReference, option } from '../../contract/options.ts';
import type { Mixture } from '../../econometrics/dsge/estimation/draws.ts';
import { buildCalibration } from '../../econometrics/dsge/estimation/parameter-space.ts';
import { readModel } from '../../econometrics/dsge/model/read-model.ts';
import { requirePathsAvoidKinks } from '../../econometrics/dsge/policy/kinks.ts';
import { requireValues } from '../../econometrics/dsge/solution/solution-errors.ts';
import { predictTruths } from '../../econometrics/revisions/release/predict.ts';
import { listKnownReleases } from '../../series/vintages.ts';
import { defineModel, createModelOptions } from '../definition.ts';
import { estimateLikelihoodCost, describeForecastStoppingRule } from '../dsge/chain-assessment.ts';
import { createMaxDrawsOption, drawsOption } from '../dsge/gibbs-options.ts';
import { listDsgeInputWarnings } from '../dsge/input-warnings.ts';
import { observablesOption, resolveObservedColumns, createDsgeSample } from '../dsge/sample.ts';
import { estimateShockScales } from '../dsge/shock-scales.ts';
import { formatTargetFormulas, mapForecast, mapTargets, targetsOption } from '../dsge/target-mapping.ts';
import { getReleases, getWindow } from '../information-set.ts';
import { nonRegressionStructure } from '../structure.ts';
import { revisionOptions, samplerOptions } from './options.ts';
import { galvaoReference } from './references.ts';
import {
  createReleaseSetup,
  listReleaseWarnings,
  createReleasePosterior,
  listRevisedSeries,
  describeReleaseSampler,
  describeFinalRelease,
  estimateReleaseSamplingCost,
} from './setup.ts';
import { simulateTargetPaths } from './target-paths.ts';
import { fitReleaseWindow, maxWindowDraws } from './window-fit.ts';

export const releaseModel = defineModel({
  options: createModelOptions(
    {
      type: 'release-dsge',
      title: 'Release-based DSGE model',
      description:
        'A Dynare model estimated in each window on every release then known. It forecasts the final release, allowing for the revisions still to come.',
    },
    {
      model: option(modelReference.optional(), 'Model file', "Default: the run's own model."),
      ...revisionOptions,
      draws: drawsOption,
      maxDraws: createMaxDrawsOption(maxWindowDraws),
      ...samplerOptions,
      observables: observablesOption,
      targets: targetsOption,
    },
  ),
  references: [galvaoReference],
  getStructure: () => nonRegressionStructure,
  label: ({ finalRelease }) => `Release-based DSGE (q = ${finalRelease})`,
  listReferences: ({ model }) => ({ models: model === undefined ? [] : [model] }),
  setUp(options, request) {
    const model = readModel(request.resources.model(options.model));
    if (model.estimation.takesLogs) {
      throw new AnalysisError({
        code: 'forecast-in-logarithms',
        message: 'With loglinear the model would forecast the logarithms of the targets, and not the targets.',
        remedy: 'Transform the observed series to "log", and add the option logdata.',
        place: model.estimation.location,
      });
    }
    const columns = resolveObservedColumns(model, options.observables, request.seriesNames);
    const mappings = mapTargets(model, columns, options.targets, request);
    const data = request.resources.data();
    const design = createReleaseSetup(model, { data, columns }, { ...options, ...request.volatility }, 'forecasts');
    // Reject a finalRelease that no vintage reaches once, before any window is estimated.
    listRevisedSeries(design, data, (name, count) =>
      listKnownReleases(data, name, count, { preparation: { transforms: { [name]: 'level' } } }),
    );
    const { space, settings } = design;
    requireValues(model, buildCalibration(model.estimation, space.getPriorMeans()));
    return {
      series: [...new Set([...columns, ...mappings.flatMap(({ plus }) => plus ?? [])])],
      releases: { series: design.revised.map((index) => columns[index]), count: options.finalRelease },
      description:
        `The model in ${model.file}, with ${describeFinalRelease(design)}, estimated in each window from the prior means by ` +
        `${describeReleaseSampler(settings)}. The forecast is the posterior predictive mean. ${describeForecastStoppingRule(settings.lengths, 'sweep')}${formatTargetFormulas(mappings)}`,
      uncertainty: 'future shocks, the revisions still to come, the unobserved state and the parameters',
      cost: estimateReleaseSamplingCost(design, settings) * estimateLikelihoodCost(model),
      sampling: { stepCount: countChainSteps(settings.lengths) },
      fit(informationSet, random) {
        const window = getWindow(informationSet);
        const sample = createDsgeSample(model, window, columns);
        const maxHorizon = Math.max(...request.horizons);
        const volatility = estimateShockScales(model, sample, request.volatility, maxHorizon);
        const posterior = createReleasePosterior(
          design,
          sample,
          (name, count) => getReleases(informationSet, name, count),
          volatility,
        );
        const predict = (draws: readonly Float64Array[]): Mixture[][] => {
          const predictive = predictTruths(posterior, draws, { horizons: maxHorizon });
          return mappings.map(({ index }) => request.horizons.map((horizon) => predictive[index][horizon]));
        };
        const { draws, forecasts, choices, warnings } = fitReleaseWindow(posterior, settings, predict, random);
        requirePathsAvoidKinks({ model, sample, scales: volatility, draws }, maxHorizon);
        const [expected, fitted] = [space.getPriorMeans(), draws[0].subarray(0, space.parameters.length)].map(
          (values) => posterior.conventional.computeObservedMeans(values),
        );
        return {
          predictions: mappings.map((mapping, i) =>
            request.horizons.map((horizon, h) => mapForecast(mapping, forecasts[i][h], window, horizon)),
          ),
          simulatePaths: (pathCount, stream) =>
            simulateTargetPaths({ posterior, draws, mappings, window }, { horizon: maxHorizon, pathCount }, stream),
          extremePeriods: volatility.extremePeriods,
          choices,
          warnings: [
            ...warnings,
            ...listReleaseWarnings(design, posterior),
            ...listDsgeInputWarnings(model, sample, expected, fitted),
          ],
        };
      },
    };
  },
});
