import { z } from 'zod';
import { AnalysisError } from '../../../contract/errors.ts';
import { advanced, option } from '../../../contract/options.ts';
import { getFileValues } from '../../../econometrics/dsge/estimation/parameter-space.ts';
import { findFeasibleStart } from '../../../econometrics/dsge/estimation/posterior-mode.ts';
import { readModel } from '../../../econometrics/dsge/model/read-model.ts';
import { requirePathsAvoidKinks } from '../../../econometrics/dsge/policy/kinks.ts';
import { countChainSteps } from '../../../econometrics/mcmc/adaptive/settings.ts';
import { estimateLikelihoodCost } from '../../../models/dsge/chain-assessment.ts';
import { createMaxDrawsOption, drawsOption } from '../../../models/dsge/gibbs-options.ts';
import { durbinKoopmanReference } from '../../../models/dsge/references.ts';
import { resolveObservedColumns, prepareSample, sampleOptions } from '../../../models/dsge/sample.ts';
import { revisionOptions, samplerOptions } from '../../../models/release/options.ts';
import { galvaoReference } from '../../../models/release/references.ts';
import {
  createReleaseSetup,
  estimateReleaseSamplingCost,
  listReleaseParameterNames,
} from '../../../models/release/setup.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { Random } from '../../../numerics/random/random.ts';
import { listNumericNames, formatRowPeriod } from '../../../series/frame.ts';
import { defineAnalysis } from '../../definition.ts';
import { prepareGapRequest, buildReleaseInputsAtOrigin, type ReleaseEstimation } from './inputs.ts';
import { gapOption } from './options.ts';
import { releasePresets } from './presets.ts';
import { runReleaseAnalysis } from './result.ts';
import { releaseEstimationTasks, gapTask } from './tasks.ts';

export const releaseDsge = defineAnalysis({
  id: 'release-dsge',
  title: 'Estimate a DSGE model on data that get revised',
  group: 'revisions',
  help:
    'What will the latest figures turn out to be, and how should the forecast allow for that? Estimates a Dynare model ' +
    'together with a model of the revisions, on every release of the data, and gives one fan for the recent past and the future.',
  references: [galvaoReference, durbinKoopmanReference],
  needs: { data: 'required', model: 'required' },
  options: z.strictObject({
    ...revisionOptions,
    horizon: option(z.int().min(1).max(200).default(8), 'Forecast horizon', 'How many periods are forecast.'),
    draws: drawsOption,
    maxDraws: createMaxDrawsOption(300_000),
    ...samplerOptions,
    gap: gapOption,
    decompositionHorizon: option(
      z.int().min(1).max(1000).default(40),
      'Horizon of the variance decomposition',
      'The horizon of the forecast error whose variance is decomposed.',
      advanced,
    ),
    ...sampleOptions,
    to: option(
      sampleOptions.to,
      'Last period',
      'The last period used, and so the origin: nothing published after its first release is used. Default: the end of the data.',
    ),
    ...volatilityOptions,
  }),
  presets: releasePresets,
  prepare(options, resources): ReleaseEstimation {
    const [model, data] = [readModel(resources.model()), resources.data()];
    const columns = resolveObservedColumns(model, options.observables, listNumericNames(data));
    const design = createReleaseSetup(model, { data, columns }, options, 'parameters');
    const { frame } = prepareSample(model, data, options);
    const preparation = { transforms: options.transforms, from: formatRowPeriod(frame, 0) };
    const { sample, volatility, posterior } = buildReleaseInputsAtOrigin(
      { design, data, preparation },
      frame.periods[frame.periods.length - 1],
    );
    if (listReleaseParameterNames(posterior).length === 0) {
      throw new AnalysisError({
        code: 'nothing-to-estimate',
        message: `The model has no estimated parameters, and no earlier release differs from finalRelease=${options.finalRelease}.`,
        remedy: 'Add an estimated_params block, or choose a later final release.',
        place: { file: model.file },
      });
    }
    const initial = getFileValues(model.estimation);
    const start = findFeasibleStart(posterior.conventional, initial, new Random(0));
    posterior.requireConventionalLikelihood(start);
    requirePathsAvoidKinks(
      { model, sample, scales: volatility, draws: [posterior.conventional.space.convertToValues(start)] },
      options.horizon,
    );
    const { horizon, decompositionHorizon } = options;
    const estimation = {
      design,
      data,
      preparation,
      sample,
      volatility,
      posterior,
      initial,
      horizon,
      decompositionHorizon,
    };
    return { ...estimation, gap: options.gap && prepareGapRequest(estimation, options.gap) };
  },
  estimateWorkload({ design, gap }) {
    const gapCost = gap ? gap.origins.length * estimateReleaseSamplingCost(design, gap.settings) : 0;
    const cost = estimateReleaseSamplingCost(design, design.settings) + gapCost;
    return {
      optionPaths: ['draws', 'chains', 'burnIn', 'proposals', 'gap.draws'],
      cpuSeconds: (cost * estimateLikelihoodCost(design.model)) / 1000,
      stepCount: Math.max(...[design, gap ?? design].map(({ settings }) => countChainSteps(settings.lengths))),
      isLongJob: true,
    };
  },
  tasks: [...releaseEstimationTasks, gapTask],
  run: runReleaseAnalysis,
});
