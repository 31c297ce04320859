import { z } from 'zod';
import { advanced, modelReference, option } from '../../contract/options.ts';
import {
  createChainFactory,
  decodePoint,
  findDataRichStart,
  listDrawNames,
  equivalentStepsPerSweep,
} from '../../econometrics/dsge/data-rich/chain.ts';
import { EquationLayout } from '../../econometrics/dsge/data-rich/layout.ts';
import { DataRichSampler } from '../../econometrics/dsge/data-rich/sampler.ts';
import {
  createForecastModel,
  computeMeanCommonShares,
  buildSnapshotPredictive,
  takeSnapshots,
  type Snapshot,
} from '../../econometrics/dsge/data-rich/snapshot.ts';
import type { Mixture } from '../../econometrics/dsge/estimation/draws.ts';
import { buildCalibration, ParameterSpace } from '../../econometrics/dsge/estimation/parameter-space.ts';
import { findFeasibleStart, findCentre } from '../../econometrics/dsge/estimation/posterior-mode.ts';
import { Posterior } from '../../econometrics/dsge/estimation/posterior.ts';
import { readModel } from '../../econometrics/dsge/model/read-model.ts';
import { requirePathsAvoidKinks } from '../../econometrics/dsge/policy/kinks.ts';
import { requireValues } from '../../econometrics/dsge/solution/solution-errors.ts';
import { countChainSteps } from '../../econometrics/mcmc/adaptive/settings.ts';
import { planSweeps } from '../../econometrics/mcmc/gibbs/lengths.ts';
import { formatCount } from '../../presentation/text.ts';
import { defineModel, createModelOptions } from '../definition.ts';
import { estimateLikelihoodCost, describeForecastStoppingRule } from '../dsge/chain-assessment.ts';
import { createMaxDrawsOption, drawsOption } from '../dsge/gibbs-options.ts';
import { sampleGibbsWindow } from '../dsge/gibbs-window.ts';
import { listDsgeInputWarnings } from '../dsge/input-warnings.ts';
import { boivinGiannoniReference } from '../dsge/references.ts';
import { observablesOption, createDsgeSample } from '../dsge/sample.ts';
import { estimateShockScales } from '../dsge/shock-scales.ts';
import {
  createTargetConverter,
  formatTargetFormulas,
  mapForecast,
  mapTargets,
  targetsOption,
} from '../dsge/target-mapping.ts';
import { getWindow } from '../information-set.ts';
import { nonRegressionStructure } from '../structure.ts';
import {
  listIndicatorNames,
  createIndicatorSample,
  formatIndicatorCounts,
  indicatorOptions,
  listObservedAnchors,
  readIndicatorMapping,
} from './mapping.ts';
import { listAnchorWarnings, listMeasurementErrorWarnings } from './warnings.ts';

/** Stricter than for the plain model, since the indicators' equations add slowly mixing parameters. */
const maxRHat = 1.1;

/** A sweep takes as long as this many likelihoods of the plain model. */
export const evaluationsPerSweep = 80;

export const dataRichModel = defineModel({
  options: createModelOptions(
    {
      type: 'data-rich-dsge',
      title: 'Data-rich DSGE model',
      description:
        'A Dynare model measured by many imperfect indicators, estimated afresh in each window. The forecast is the mean of its posterior predictive distribution.',
    },
    {
      model: option(modelReference.optional(), 'Model file', "Default: the run's own model."),
      ...indicatorOptions,
      draws: drawsOption,
      maxDraws: createMaxDrawsOption(40_000),
      chains: option(z.int().min(1).max(32).default(2), 'Chains', 'Convergence is judged by comparing the chains.'),
      burnIn: option(
        z.int().min(0).max(10_000_000).optional(),
        'Burn-in',
        'Sweeps that tune the proposal and are discarded. Default: half the draws if their number is set; otherwise the sampler chooses.',
        advanced,
      ),
      observables: observablesOption,
      targets: targetsOption,
    },
  ),
  references: [boivinGiannoniReference],
  getStructure: () => nonRegressionStructure,
  label: () => 'Data-rich DSGE',
  listReferences: ({ model }) => ({ models: model === undefined ? [] : [model] }),
  setUp(settings, request) {
    const model = readModel(request.resources.model(settings.model));
    const design = readIndicatorMapping(model, settings, request.seriesNames);
    const columns = listObservedAnchors(design);
    const mappings = mapTargets(model, columns, settings.targets, request);
    const space = new ParameterSpace(model);
    const initial = space.getPriorMeans();
    requireValues(model, buildCalibration(model.estimation, initial));
    const planned = planSweeps('forecasts', initial.length, equivalentStepsPerSweep, {
      ...settings,
      burnIn: settings.burnIn ?? (settings.draws && Math.ceil(settings.draws / 2)),
    });
    // R-hat takes several times as long to meet its limit as the forecasts do.
    const lengths = { ...planned, draws: Math.min(planned.maxDraws, 3 * planned.draws) };
    const { chainCount, burnIn, draws } = lengths;
    const maxHorizon = Math.max(...request.horizons);
    return {
      series: [...new Set([...listIndicatorNames(design), ...mappings.flatMap(({ plus }) => plus ?? [])])],
      description:
        `The model in ${model.file} on ${formatIndicatorCounts(design)}, with ${formatCount(initial.length, 'parameter')} and the indicators' equations ` +
        `estimated in each window, starting from the prior means, by ${formatCount(chainCount, 'Metropolis-within-Gibbs chain')} of ${formatCount(draws, 'sweep')} ` +
        `after a burn-in of ${burnIn.toLocaleString('en')}; the forecast is the posterior predictive mean. ${describeForecastStoppingRule(lengths, 'sweep', maxRHat)}${formatTargetFormulas(mappings)}`,
      uncertainty: "future shocks, the indicators' errors, the unobserved state and the parameters",
      cost: (250 * initial.length + evaluationsPerSweep * countChainSteps(lengths)) * estimateLikelihoodCost(model),
      sampling: { stepCount: countChainSteps(lengths) },
      fit(informationSet, random) {
        const window = getWindow(informationSet);
        const sample = createDsgeSample(model, window, columns);
        const volatility = estimateShockScales(model, sample, request.volatility, maxHorizon);
        const sampler = new DataRichSampler(
          design,
          space,
          createIndicatorSample(design, window).series,
          volatility.scales,
        );
        const plain = new Posterior(model, sample.data, space, volatility);
        const feasible = findFeasibleStart(plain, initial, random.split('start'));
        const centre = findCentre(plain, feasible).point;
        requirePathsAvoidKinks(
          { model, sample, scales: volatility, draws: [space.convertToValues(centre)] },
          maxHorizon,
        );
        const start = findDataRichStart(sampler, centre, { chainCount, dispersion: 1 }, random.split('indicators'));
        const { priors } = start;
        const predict = (points: readonly Float64Array[]): { snapshots: Snapshot[]; forecasts: Mixture[][] } => {
          const snapshots = takeSnapshots(sampler, priors, points, maxHorizon, random.split('states'));
          const predictive = buildSnapshotPredictive(snapshots);
          const forecasts = mappings.map(({ index }) =>
            request.horizons.map((horizon) => predictive[index][horizon - 1]),
          );
          return { snapshots, forecasts };
        };
        const { points, snapshots, forecasts, choices, warnings } = sampleGibbsWindow(
          {
            createChain: createChainFactory(sampler, priors),
            start,
            diagnosedCount: listDrawNames(sampler).length,
            maxRHat,
            predict,
          },
          lengths,
          random.split('chains'),
        );
        const expected = plain.computeObservedMeans(space.convertToValues(feasible));
        const layout = new EquationLayout(design, priors);
        const convertToTargets = createTargetConverter(mappings, window, maxHorizon);
        return {
          predictions: mappings.map((mapping, i) =>
            request.horizons.map((horizon, h) => mapForecast(mapping, forecasts[i][h], window, horizon)),
          ),
          drawCount: points.length,
          toStateSpace: (draw) => ({
            model: convertToTargets(
              createForecastModel(sampler, decodePoint(sampler, layout, points[draw]), maxHorizon),
            ),
            state: snapshots[draw].state,
          }),
          shockNames: model.shocks.map(({ name }) => name),
          extremePeriods: volatility.extremePeriods,
          choices,
          warnings: [
            ...warnings,
            ...listAnchorWarnings(design, computeMeanCommonShares(snapshots)),
            ...listMeasurementErrorWarnings(design),
            ...listDsgeInputWarnings(
              model,
              sample,
              expected,
              plain.computeObservedMeans(space.convertToValues(centre)),
            ),
          ],
        };
      },
    };
  },
});
