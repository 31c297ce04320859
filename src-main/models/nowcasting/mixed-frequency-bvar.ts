import { z } from 'zod';
import { warnIf } from '../../contract/conditional-warnings.ts';
import { advanced, distinct, numericColumnName, option } from '../../contract/options.ts';
import type { Table } from '../../contract/result.ts';
import { classifyConvergence } from '../../econometrics/mcmc/convergence.ts';
import { sampleMixedVar, type MixedVarEstimate } from '../../econometrics/nowcasting/mixed-var/sampler.ts';
import { prepareVarSmoother } from '../../econometrics/nowcasting/mixed-var/smoother.ts';
import { formatCount } from '../../presentation/text.ts';
import { createModelOptions } from '../definition.ts';
import { nonRegressionStructure } from '../structure.ts';
import { createIntervalOption, defineNowcastModel, outliersOption } from './definition.ts';
import type { Nowcaster } from './nowcaster.ts';
import { describeIndicators, prepareSmallSample, resolveSeries } from './samples.ts';

const selectionCount = 5;

const describeEstimates: Nowcaster<MixedVarEstimate>['describeEstimates'] = (
  { drawCount, diagnostics },
  { series },
) => {
  const table: Table = {
    id: 'sampler-diagnostics',
    title: 'Convergence of the Gibbs sampler',
    columns: [
      { label: 'Draws', format: 'integer' },
      { label: 'R-hat', decimals: 3 },
      { label: 'Effective sample size', format: 'integer' },
    ],
    rows: [[drawCount, diagnostics.rHat, diagnostics.ess]],
    note: `Of the nowcast at each draw's parameters, in two chains. The VAR has the series ${series.map(({ name }) => name).join(', ')}.`,
  };
  return { values: { drawCount, ...diagnostics, convergence: classifyConvergence(diagnostics) }, tables: [table] };
};

export const mixedFrequencyBvarModel = defineNowcastModel({
  options: createModelOptions(
    {
      type: 'mixed-frequency-bvar',
      title: 'Mixed-frequency BVAR',
      description: 'A monthly Bayesian VAR in which the months of quarterly series are latent.',
    },
    {
      series: option(
        distinct(numericColumnName).min(1).max(30).optional(),
        'Series',
        `Monthly or quarterly. The target is always added. Default: the ${selectionCount} monthly series that fit it best, by forward selection.`,
      ),
      lags: option(z.int().min(1).max(13).default(4), 'Lags', 'In months.'),
      tightness: option(
        z.number().min(0.001).max(10).default(0.2),
        'Tightness',
        'The prior standard deviation of an own first lag: smaller shrinks more.',
      ),
      maxDraws: option(
        z.int().min(500).max(100_000).default(20_000),
        'Maximum draws',
        'The chains run until the nowcast has converged, or until they have this many draws together.',
        advanced,
      ),
      outliers: outliersOption,
      reestimateEvery: createIntervalOption(12),
    },
  ),
  references: [
    'Schorfheide, F. and D. Song (2015). Real-time forecasting with a mixed-frequency VAR. Journal of Business and Economic Statistics 33, 366–380.',
  ],
  label: () => 'Mixed-frequency BVAR',
  getStructure: () => nonRegressionStructure,
  createNowcaster: (options, context): Nowcaster<MixedVarEstimate> => ({
    series: resolveSeries(options.series, context),
    description: `A monthly VAR in the target and ${describeIndicators(options.series, selectionCount)}, with ${formatCount(options.lags, 'lag')} and a Minnesota prior of tightness ${options.tightness}. The nowcast is that at the posterior mean of the parameters.`,
    uncertainty: 'the data still to come and parameter uncertainty',
    estimation: {
      intervalMonths: options.reestimateEvery,
      cost: 5 * (options.lags * ((options.series?.length ?? selectionCount) + 1)) ** 2,
    },
    estimate({ panel, random }) {
      const { estimation, exclusions } = prepareSmallSample(
        panel,
        context,
        options.series ? undefined : selectionCount,
      );
      const model = sampleMixedVar(estimation, options, random);
      const { rHat, ess } = model.diagnostics;
      const warnings = warnIf(
        classifyConvergence(model.diagnostics) !== 'converged',
        'not-converged',
        `The Gibbs sampler stopped at maxDraws=${options.maxDraws} with R-hat ${rHat.toFixed(3)} and an effective sample size of ${Math.round(ess)}. Raise maxDraws, or use fewer series.`,
      );
      return {
        series: estimation.series.map(({ name }) => name),
        model,
        exclusions,
        warnings,
        choices: { Draws: model.drawCount },
      };
    },
    createSmoother: (model, panel) => prepareVarSmoother(model, panel)(model.posteriorMean),
    createDrawSmoothers: (model, panel) => model.draws.values().map(prepareVarSmoother(model, panel)),
    describeEstimates,
  }),
});
