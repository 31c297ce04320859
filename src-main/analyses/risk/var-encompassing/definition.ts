import { defineAnalysis } from '../../definition.ts';
import { encompassingTasks } from '../encompassing/comparison.ts';
import { prepareEncompassingSample } from '../encompassing/inputs.ts';
import { varEncompassingOptions } from '../encompassing/options.ts';
import { encompassingExampleOptions, encompassingExamplePreset } from '../encompassing/presets.ts';
import { runEncompassing } from '../encompassing/result.ts';
import { estimateEncompassingWorkload } from '../encompassing/workload.ts';

export const varEncompassing = defineAnalysis({
  id: 'var-encompassing',
  title: 'Value-at-risk encompassing',
  group: 'risk',
  help: 'Does one forecast of value at risk, or of any lower quantile, contain all the information in its rivals? If none does, how should they be combined? Takes columns of forecasts, such as those of a risk backtest.',
  references: [
    'Giacomini, R. and I. Komunjer (2005). Evaluation and combination of conditional quantile forecasts. Journal of Business and Economic Statistics.',
  ],
  needs: { data: 'required', model: 'none' },
  options: varEncompassingOptions,
  presets: [
    {
      id: 'simulated',
      title: 'GJR against historical simulation',
      ...encompassingExamplePreset,
      options: { ...encompassingExampleOptions, forecasts: ['GJR_VaR', 'HS_VaR'] },
    },
  ],
  prepare: (options, context) => prepareEncompassingSample(options, context.data()),
  estimateWorkload: estimateEncompassingWorkload,
  tasks: encompassingTasks,
  run: runEncompassing,
});
