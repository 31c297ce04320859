import { sum } from '../../../numerics/statistics.ts';
import { defineAnalysis } from '../../definition.ts';
import { prepareRiskBacktestInputs } from './inputs.ts';
import { backtestOptions } from './options.ts';
import { liuModels, bauerKazakModels } from './presets.ts';
import { buildRiskBacktestResult } from './result.ts';
import { riskForecastTask, runRiskForecasts } from './tasks.ts';

const data = ['example:us-treasury-daily'];
const bondHolder = { series: 'DGS10', holds: 'levels', position: 'short' };
const position = 'A holder of ten-year Treasuries, whose loss is the daily rise in the yield in percentage points.';

export const riskBacktest = defineAnalysis({
  id: 'risk-backtest',
  title: 'Risk backtest',
  group: 'risk',
  help: "Would these forecasts of value at risk and expected shortfall have held? Makes one-day forecasts from rolling windows, or reads a bank's own, then counts and tests the exceedances and scores the two measures together.",
  references: [
    'Kupiec, P. H. (1995). Techniques for verifying the accuracy of risk measurement models. Journal of Derivatives.',
    'Christoffersen, P. F. (1998). Evaluating interval forecasts. International Economic Review.',
    'Patton, A. J., J. F. Ziegel and R. Chen (2019). Dynamic semiparametric models for expected shortfall (and Value-at-Risk). Journal of Econometrics.',
  ],
  needs: { data: 'required', model: 'none' },
  options: backtestOptions,
  presets: [
    {
      id: 'treasury',
      title: 'Four models of Treasury risk',
      description: `${position} The 1% tail over the last 500 days.`,
      data,
      options: {
        ...bondHolder,
        tail: 0.01,
        from: 9075,
        models: [
          { type: 'garch' },
          { type: 'riskmetrics' },
          { type: 'historical' },
          { type: 'filtered-historical', filter: 'riskmetrics' },
        ].map((model) => ({ ...model, window: 500 })),
      },
    },
    {
      id: 'twenty-candidates',
      title: "Bauer and Kazak's twenty candidates",
      description: `${position} Ten models, each on 500 and 1,000 days, over the last 1,000 days.`,
      data,
      options: { ...bondHolder, from: 8575, models: bauerKazakModels },
    },
    {
      id: 'twelve-models',
      title: "Liu's twelve models",
      description: `${position} Each model is estimated once, on 2,000 days, and then forecasts the last 3,000.`,
      data,
      options: { ...bondHolder, from: 6575, scheme: 'fixed', models: liuModels },
    },
  ],
  prepare: (options, context) => prepareRiskBacktestInputs(options, context.data()),
  estimateWorkload: ({ days }, { models, scheme, refitEvery }) => ({
    optionPaths: ['refitEvery', 'models'],
    cpuSeconds:
      1e-6 *
      (scheme === 'fixed' ? 1 : days.length / refitEvery) *
      sum(models.map((model) => ('window' in model ? model.window : 0))),
    isLongJob: true,
  }),
  tasks: [riskForecastTask],
  run: async (inputs, runner) => buildRiskBacktestResult(inputs, await runRiskForecasts(inputs, runner)),
});
