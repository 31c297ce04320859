import { warnIf } from '../../../contract/conditional-warnings.ts';
import { defineAnalysis } from '../../definition.ts';
import { heEtAl } from '../references.ts';
import { prepareQuantileRegressionInputs } from './inputs.ts';
import { buildLevelResult } from './levels.ts';
import { quantileRegressionOptions } from './options.ts';
import { buildQuantileRegressionResult } from './result.ts';
import { quantileBootstrapTask, quantileFitTask, processTask, sensitivityTask, runBootstrapDraws } from './tasks.ts';

export const quantileRegression = defineAnalysis({
  id: 'quantile-regression',
  title: 'Quantile regression',
  group: 'quantile',
  help:
    'Estimates how a quantile of the response, such as its median or its 10% quantile, moves with the predictors. ' +
    'The fit is exact, or smoothed for large data. The result has bootstrap or sandwich intervals, and charts the ' +
    'coefficients across quantiles. Rows that lack only the response get predictions.',
  references: [heEtAl],
  needs: { data: 'required', model: 'none' },
  options: quantileRegressionOptions,
  presets: [
    {
      id: 'okun',
      title: "Okun's law in good and bad quarters",
      description: 'The 90% quantile of the change in US unemployment, given output growth, 1959 to 2022.',
      data: ['example:us-quarterly'],
      options: {
        response: 'UNRATE',
        predictors: ['GDPC1', 'GS10TB3M'],
        tau: 0.9,
        method: 'smoothed',
        transforms: { GDPC1: 'log-diff' },
      },
    },
    {
      id: 'consumption',
      title: 'Consumption and output at five quantiles',
      description: 'Exact fits, with intervals that allow for serial dependence.',
      data: ['example:sw-observables'],
      options: { response: 'dc', predictors: ['dy', 'pinfobs'], tau: [0.1, 0.25, 0.5, 0.75, 0.9] },
    },
  ],
  prepare: (options, resources) => prepareQuantileRegressionInputs(options, resources.data()),
  estimateWorkload({ problem: { x }, levels, intervals }, { draws, method }) {
    const fitCount = levels.length * (intervals === 'sandwich' || intervals === 'small-sample' ? 1 : draws);
    return {
      optionPaths: ['draws', 'tau'],
      cpuSeconds: fitCount * x.rows * x.columns * (method === 'exact' ? 2e-7 : 5e-8),
      bytes: 8 * fitCount * x.columns,
    };
  },
  tasks: [quantileFitTask, quantileBootstrapTask, processTask, sensitivityTask],
  async run(inputs, runner) {
    const levels = await Promise.all(
      inputs.levels.map(async (tau) => {
        const fitted = await runner.perform(quantileFitTask, { key: `fit ${tau}`, input: { tau }, stage: 'Fitting' });
        return buildLevelResult(inputs, fitted, await runBootstrapDraws(inputs, fitted.fit, runner));
      }),
    );
    const [{ tau, smoothed }] = levels.map(({ fit }) => fit);
    const process = inputs.withProcess
      ? await runner.attempt(processTask, {
          key: 'process',
          input: { bandwidth: smoothed?.bandwidth },
          cost: 19,
          stage: 'All quantiles',
        })
      : undefined;
    const alternatives = inputs.options.sensitivity
      ? await runner.perform(sensitivityTask, {
          key: 'sensitivity',
          input: { tau },
          cost: 7,
          stage: 'Other estimators',
        })
      : [];
    const output = buildQuantileRegressionResult(inputs, {
      levels,
      process: process?.ok ? process.output : [],
      alternatives,
    });
    const failure = process?.ok === false ? process.failure.message : undefined;
    const processWarnings = warnIf(
      failure !== undefined,
      'process-failed',
      `The chart of all quantiles is left out. ${failure}`,
    );
    return { ...output, warnings: [...(output.warnings ?? []), ...processWarnings] };
  },
});
