import { defineAnalysis } from '../../definition.ts';
import { prepareExpectileInputs } from './inputs.ts';
import { expectileBootstrap, computeAsymptoticInference, runBootstrapInference } from './intervals.ts';
import { expectileOptions } from './options.ts';
import { buildExpectileResult } from './result.ts';
import { runRollingExpectiles, rollingExpectileTask } from './tasks.ts';

export const extremeExpectiles = defineAnalysis({
  id: 'extreme-expectiles',
  title: 'Extreme expectiles',
  group: 'risk',
  help: 'If an expectile or another Lp-quantile replaces value at risk, which level keeps the capital the same, and how large is the new measure far in the tail? Estimates the multiplier between the levels, and extrapolates with it. The method assumes a heavy tail.',
  references: [
    'Zhong, Q. and Y. Hou. Tail risk equivalent level transition and its application for estimating extreme Lp-quantiles. Statistica Sinica.',
    'Li, H. and R. Wang (2023). PELVE: probability equivalent level of VaR and ES. Journal of Econometrics.',
  ],
  needs: { data: 'required', model: 'none' },
  options: expectileOptions,
  presets: [
    {
      id: 'treasury',
      title: 'The extreme expectile of the ten-year yield',
      description:
        'A holder of ten-year Treasuries, whose loss is the weekly rise in the yield, in windows of 1,500 weeks.',
      data: ['example:us-treasury-daily'],
      options: { series: 'DGS10', holds: 'levels', position: 'short', weekly: true, window: 1500, draws: 499 },
    },
  ],
  prepare: (options, context) => prepareExpectileInputs(options, context.data()),
  estimateWorkload: ({ sample }, { intervals, draws }) => ({
    optionPaths: ['draws'],
    cpuSeconds: intervals === 'bootstrap' ? 4e-7 * draws * sample.losses.length : 0,
  }),
  tasks: [expectileBootstrap.task, rollingExpectileTask],
  async run(inputs, runner) {
    const [inference, rolling] = await Promise.all([
      inputs.options.intervals === 'bootstrap'
        ? runBootstrapInference(inputs, runner)
        : computeAsymptoticInference(inputs),
      runRollingExpectiles(inputs, runner),
    ]);
    return buildExpectileResult(inputs, inference, rolling);
  },
});
