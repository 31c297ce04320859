import { inoueJinRossiReference, prepareCommonSample } from '../../../models/selection/common.ts';
import { defineAnalysis } from '../../definition.ts';
import { appendExtremePeriods } from '../../dynamics/context.ts';
import { createScaledProblem, listReplayOrigins, type WindowSelectionInputs } from './inputs.ts';
import { windowOptions } from './options.ts';
import { replayWindowRules } from './replay.ts';
import { buildLastOriginOutput } from './result.ts';
import { originTask } from './tasks.ts';

export const windowSelection = defineAnalysis({
  id: 'window-selection',
  title: 'Choice of the estimation window',
  group: 'forecasting',
  help:
    "How many recent periods should a regression use for today's forecast, if its coefficients drift or break? Gives the " +
    'window of Inoue, Jin and Rossi beside the rival rules, and can replay them all. For stationary series and squared loss.',
  references: [inoueJinRossiReference],
  needs: { data: 'required', model: 'none' },
  options: windowOptions,
  presets: [
    {
      id: 'inflation',
      title: 'How far back should an inflation forecast look?',
      description: 'An autoregression of US inflation since 1960.',
      data: ['example:sw-observables'],
      options: { target: 'pinfobs', from: '1960Q1' },
    },
    {
      id: 'growth',
      title: 'The rules against a ten-year window',
      description: "The paper's autoregression of US growth, replayed from 1984 to 2014.",
      data: ['example:us-quarterly'],
      options: {
        target: 'GDPC1',
        transforms: { GDPC1: 'log-diff' },
        from: '1960Q1',
        to: '2014Q3',
        firstOrigin: '1983Q4',
        benchmarkWindow: 40,
        volatility: 'constant',
        inference: 'asymptotic',
        rules: ['optimal', 'cross-validation', 'robust-weights', 'average-window'],
      },
    },
  ],
  prepare(options, resources): WindowSelectionInputs {
    const inputs = {
      options,
      frame: prepareCommonSample(resources.data(), [options.target, ...options.predictors], options),
    };
    createScaledProblem(inputs);
    listReplayOrigins(inputs);
    return inputs;
  },
  tasks: [originTask],
  async run(inputs, runner) {
    const { extremePeriods, ...problem } = createScaledProblem(inputs);
    const latest = buildLastOriginOutput(inputs, problem);
    const history = await replayWindowRules(inputs, runner, extremePeriods);
    const output = history && {
      summary: latest.summary + history.summary,
      values: { ...latest.values, history: history.values },
      sections: [...latest.sections, ...history.sections],
      warnings: [latest, history].flatMap(({ warnings }) => warnings ?? []),
    };
    return appendExtremePeriods(output ?? latest, extremePeriods, inputs.frame.frequency);
  },
});
