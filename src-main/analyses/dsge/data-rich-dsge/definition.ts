import { z } from 'zod';
import { equivalentStepsPerSweep } from '../../../econometrics/dsge/data-rich/chain.ts';
import { DataRichSampler } from '../../../econometrics/dsge/data-rich/sampler.ts';
import { findFeasibleStart } from '../../../econometrics/dsge/estimation/posterior-mode.ts';
import { getFileValues } from '../../../econometrics/dsge/estimation/parameter-space.ts';
import { Posterior } from '../../../econometrics/dsge/estimation/posterior.ts';
import { getObservedNames } from '../../../econometrics/dsge/model/model.ts';
import { countChainSteps } from '../../../econometrics/mcmc/adaptive/settings.ts';
import { evaluationsPerSweep } from '../../../models/data-rich/data-rich-dsge.ts';
import { readModel } from '../../../econometrics/dsge/model/read-model.ts';
import { requirePathsAvoidKinks } from '../../../econometrics/dsge/policy/kinks.ts';
import { planSweeps } from '../../../econometrics/mcmc/gibbs/lengths.ts';
import { estimateLikelihoodCost } from '../../../models/dsge/chain-assessment.ts';
import { estimateShockScales } from '../../../models/dsge/shock-scales.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { Random } from '../../../numerics/random/random.ts';
import { listNumericNames, formatRowPeriod } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { defineAnalysis } from '../../definition.ts';
import { createMaxDrawsOption, drawsOption } from '../../../models/dsge/gibbs-options.ts';
import { keyByNames } from '../../key-by-names.ts';
import { advanced, option } from '../../../contract/options.ts';
import { prepareSample, sampleOptions } from '../../../models/dsge/sample.ts';
import { buildDataRichResult } from './result.ts';
import {
  listIndicatorNames,
  createIndicatorSample,
  indicatorOptions,
  readIndicatorMapping,
} from '../../../models/data-rich/mapping.ts';
import { boivinGiannoniReference } from '../../../models/dsge/references.ts';
import { dataRichTasks, sampleDataRichPosterior, type DataRichEstimation } from './tasks.ts';
import { usIndicators, usTransforms } from './us-indicators.ts';

const example = { data: ['example:sw-observables', 'example:us-quarterly'], model: 'example:smets-wouters' };

export const dataRichDsge = defineAnalysis({
  id: 'data-rich-dsge',
  title: 'Estimate a data-rich DSGE model',
  group: 'dsge',
  help:
    'Estimates a Dynare model on many imperfect indicators, in place of one exact series for each observed variable. ' +
    'Shows how much of each indicator the model explains, what the variables themselves were, and forecasts them.',
  references: [boivinGiannoniReference],
  needs: { data: 'required', model: 'required' },
  options: z.strictObject({
    ...indicatorOptions,
    draws: drawsOption,
    maxDraws: createMaxDrawsOption(75_000),
    chains: option(
      z.int().min(1).max(32).default(2),
      'Chains',
      'The chains run in parallel, and convergence is judged by comparing them.',
    ),
    burnIn: option(
      z.int().min(0).max(100_000_000).optional(),
      'Burn-in',
      'Sweeps at the start of each chain that tune the proposal and are discarded. Default: a quarter of the draws if their number is set; otherwise the sampler chooses.',
      advanced,
    ),
    horizon: option(
      z.int().min(1).max(200).default(12),
      'Forecast horizon',
      'How many periods after the sample are forecast.',
    ),
    ...sampleOptions,
    ...volatilityOptions,
  }),
  presets: [
    {
      id: 'quick',
      title: 'Four measures of inflation',
      description:
        'Smets–Wouters with three more price indices, on 2005Q1 to 2022Q2. The chains are too short to converge.',
      ...example,
      options: {
        core: { pinfobs: usIndicators.core.pinfobs },
        transforms: Object.fromEntries(usIndicators.core.pinfobs.map((name) => [name, usTransforms[name]])),
        from: '2005Q1',
        to: '2022Q2',
        draws: 100,
      },
    },
    {
      id: 'palmegiani',
      title: 'Smets–Wouters on 28 indicators',
      description:
        '21 core and 7 non-core indicators, on 1965Q1 to 2004Q4. The chains run until they have converged, which takes several minutes.',
      ...example,
      options: { ...usIndicators, transforms: usTransforms, from: '1965Q1', to: '2004Q4' },
    },
  ],
  prepare(options, resources): DataRichEstimation {
    const { horizon, transforms } = options;
    const [model, data] = [readModel(resources.model()), resources.data()];
    const design = readIndicatorMapping(model, options, listNumericNames(data));
    const names = listIndicatorNames(design);
    const observables = keyByNames(getObservedNames(model), names);
    const sample = prepareSample(model, data, { ...options, observables });
    const [from, to] = [0, sample.frame.periods.length - 1].map((row) => formatRowPeriod(sample.frame, row));
    const { frame, series } = createIndicatorSample(design, prepareSeries(data, names, { transforms, from, to }));
    const volatility = estimateShockScales(model, sample, options, horizon);
    const posterior = new Posterior(model, sample.data, undefined, volatility);
    const start = findFeasibleStart(posterior, getFileValues(model.estimation), new Random(0));
    requirePathsAvoidKinks(
      { model, sample, scales: volatility, draws: [posterior.space.convertToValues(start)] },
      horizon,
    );
    return {
      sampler: new DataRichSampler(design, posterior.space, series, volatility.scales),
      frame,
      plain: { sample, posterior },
      lengths: planSweeps('parameters', start.length, equivalentStepsPerSweep, options),
      horizon,
      extremePeriods: volatility.extremePeriods,
    };
  },
  estimateWorkload({ sampler, lengths }) {
    const stepCount = countChainSteps(lengths);
    return {
      optionPaths: ['draws', 'chains', 'burnIn'],
      cpuSeconds: (evaluationsPerSweep * stepCount * estimateLikelihoodCost(sampler.design.model)) / 1000,
      stepCount,
      isLongJob: true,
    };
  },
  tasks: dataRichTasks,
  run: async (estimation, runner) => buildDataRichResult(estimation, await sampleDataRichPosterior(estimation, runner)),
});
