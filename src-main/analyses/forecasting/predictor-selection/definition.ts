import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { hiranoWrightReference, prepareCommonSample } from '../../../models/selection/common.ts';
import {
  checkPredictorOptions,
  createPredictorProblem,
  formatStrategyTitle,
} from '../../../models/selection/predictor-rules.ts';
import { scaleWindow } from '../../../models/selection/scaled-window.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { defineAnalysis } from '../../definition.ts';
import { appendExtremePeriods } from '../../dynamics/context.ts';
import { keyByNames } from '../../key-by-names.ts';
import { buildInclusionChart } from './charts.ts';
import { type SelectionInputs, listStrategies } from './inputs.ts';
import { predictorSelectionOptions } from './options.ts';
import { buildStrategyTables } from './tables.ts';
import { selectTask, selectInBlocks } from './tasks.ts';

export const predictorSelection = defineAnalysis({
  id: 'predictor-selection',
  title: 'Choice of predictors, bagging and shrinkage',
  group: 'forecasting',
  help:
    'Which of several weak predictors should a forecast use? Choosing by past forecast errors or on a split sample adds ' +
    'noise, which bagging removes. Shows the forecast of every rule, and how often each predictor is kept.',
  references: [hiranoWrightReference],
  needs: { data: 'required', model: 'none' },
  options: predictorSelectionOptions,
  presets: [
    {
      id: 'growth',
      title: 'Do wages, inflation or investment help to forecast growth?',
      description: 'US output growth one quarter ahead, since 1985.',
      data: ['example:sw-observables'],
      options: { target: 'dy', predictors: ['dw', 'pinfobs', 'dinve'], from: '1985Q1', resamples: 250 },
    },
  ],
  prepare(given, resources): SelectionInputs {
    checkPredictorOptions(given, [given.target]);
    const frame = prepareCommonSample(resources.data(), [given.target, ...given.always, ...given.predictors], given);
    const window = scaleWindow(frame, given.target, [...given.always, ...given.predictors], given);
    const problem = createPredictorProblem(window, given.target, given.horizon, given);
    return { options: given, frame, extremePeriods: window.extremePeriods, ...problem };
  },
  estimateWorkload: ({ sample: { x }, search }, { resamples }) => ({
    optionPaths: ['resamples', 'predictors'],
    cpuSeconds: resamples * x.rows * (3e-6 + 1e-8 * search.candidates.models.length * x.columns ** 2),
  }),
  tasks: [selectTask],
  async run(inputs, runner) {
    const strategies = listStrategies(inputs);
    const results = await Promise.all(strategies.map((strategy) => selectInBlocks(inputs, strategy, runner)));
    if (results[0] instanceof AnalysisError) throw results[0];
    const found = results.flatMap((each) => (each instanceof AnalysisError ? [] : [each]));
    const firstError = results.find((each) => each instanceof AnalysisError);
    const { names } = inputs.sample;
    const rules = found.map((each) => ({
      rule: each.rule,
      bagging: each.bagging,
      forecast: each.forecast,
      coefficients: keyByNames(names, each.coefficients),
      inclusion: keyByNames(names, each.inclusion),
    }));
    const forecasts = found.map(({ forecast }) => Number(forecast.toPrecision(4)));
    const origin = formatRowPeriod(inputs.frame, inputs.frame.periods.length - 1);
    const redrawn = sum(found.map((each) => each.redrawn));
    const output = {
      summary: `The rule "${formatStrategyTitle(found[0])}" forecasts ${forecasts[0]} for ${inputs.options.target}, from data up to ${origin}. The ${found.length} rules range from ${Math.min(...forecasts)} to ${Math.max(...forecasts)}.`,
      values: { origin, ...rules[0], rules },
      sections: [
        { title: 'Forecasts', items: [...buildStrategyTables(inputs, found), buildInclusionChart(inputs, found)] },
      ],
      warnings: [
        ...inputs.warnings,
        ...listActiveWarnings(
          [redrawn > 0, 'resamples-redrawn', `${redrawn} resamples were collinear, and were drawn again.`],
          [
            firstError !== undefined,
            'rule-refused',
            `${strategies.length - found.length} rules gave no forecast. ${firstError?.message ?? ''}`,
          ],
        ),
      ],
    };
    return appendExtremePeriods(output, inputs.extremePeriods, inputs.frame.frequency);
  },
});
