import { defineAnalysis } from '../../definition.ts';
import { createLossBootstrap } from '../interval-estimates.ts';
import { buildTailFitResult } from './result.ts';
import { computeProfileEstimates } from './intervals.ts';
import { computeTailStatistics, prepareTailFitInputs } from './inputs.ts';
import { tailFitOptions } from './options.ts';

const bootstrap = createLossBootstrap(computeTailStatistics);

export const tailFit = defineAnalysis({
  id: 'tail-fit',
  title: 'Extreme losses',
  group: 'risk',
  help: "How large is a loss too rare to read off the sample? Fits a generalised Pareto distribution and Hill and Weissman's power law to the largest losses, gives value at risk and expected shortfall with intervals, and plots what is needed to choose the threshold.",
  references: [
    'Hill, B. M. (1975). A simple general approach to inference about the tail of a distribution. Annals of Statistics.',
    'Weissman, I. (1978). Estimation of parameters and large quantiles based on the k largest observations. Journal of the American Statistical Association.',
    'Davison, A. C. and R. L. Smith (1990). Models for exceedances over high thresholds. Journal of the Royal Statistical Society B.',
  ],
  needs: { data: 'required', model: 'none' },
  options: tailFitOptions,
  presets: [
    {
      id: 'treasury',
      title: "Tomorrow's extreme rise in the ten-year yield",
      description:
        "A holder of ten-year Treasuries: the last 2,500 daily changes, rescaled to the next day's volatility.",
      data: ['example:us-treasury-daily'],
      options: { series: 'DGS10', holds: 'levels', position: 'short', filter: 'garch', from: 7074 },
    },
  ],
  prepare: (options, context) => prepareTailFitInputs(options, context.data()),
  estimateWorkload: ({ sample }, { inference, draws }) => ({
    optionPaths: ['draws'],
    cpuSeconds: inference === 'published' ? 3e-7 * draws * sample.losses.length : 0,
  }),
  tasks: [bootstrap.task],
  async run(inputs, runner) {
    const { estimates, note } =
      inputs.options.inference === 'published'
        ? await bootstrap.estimate(inputs, runner)
        : computeProfileEstimates(inputs);
    return buildTailFitResult(inputs, estimates, note);
  },
});
