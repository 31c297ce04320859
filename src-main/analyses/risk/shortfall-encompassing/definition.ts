import { defineAnalysis } from '../../definition.ts';
import { encompassingTasks } from '../encompassing/comparison.ts';
import { isTournament, prepareEncompassingSample } from '../encompassing/inputs.ts';
import { shortfallEncompassingOptions } from '../encompassing/options.ts';
import { encompassingExampleOptions, encompassingExamplePreset } from '../encompassing/presets.ts';
import { isTestable, runEncompassing } from '../encompassing/result.ts';
import { estimateEncompassingWorkload } from '../encompassing/workload.ts';
import { buildTournamentResult } from './result.ts';

const buildModelOptions = (...names: string[]): object[] =>
  names.map((name) => ({ name, valueAtRisk: `${name}_VaR`, shortfall: `${name}_ES` }));

export const shortfallEncompassing = defineAnalysis({
  id: 'shortfall-encompassing',
  title: 'Expected-shortfall encompassing',
  group: 'risk',
  help: "Do one model's value at risk and expected shortfall make another's redundant, or should the two be combined? With more than two models, every pair is tested. Takes columns of forecasts, such as those of a risk backtest.",
  references: [
    'Liu, X. (2020). Conditional encompassing test for expected shortfall forecasts: a GMM approach. Working paper.',
    'Dimitriadis, T. and J. Schnaitmann (2020). Forecast encompassing tests for the expected shortfall. International Journal of Forecasting.',
  ],
  needs: { data: 'required', model: 'none' },
  options: shortfallEncompassingOptions,
  presets: [
    {
      id: 'simulated',
      title: 'GJR against historical simulation',
      ...encompassingExamplePreset,
      options: { ...encompassingExampleOptions, models: buildModelOptions('GJR', 'HS') },
    },
    {
      id: 'tournament',
      title: 'A tournament of three',
      ...encompassingExamplePreset,
      options: { ...encompassingExampleOptions, models: buildModelOptions('GJR', 'RiskMetrics', 'HS') },
    },
  ],
  prepare: (options, context) => prepareEncompassingSample(options, context.data()),
  estimateWorkload: estimateEncompassingWorkload,
  tasks: encompassingTasks,
  run: (sample, runner) =>
    isTournament(sample) && isTestable(sample)
      ? buildTournamentResult(sample, runner)
      : runEncompassing(sample, runner),
});
